target_sources(conecut_heuristics PRIVATE exchanges.cpp swaps.cpp thinning.cpp)
