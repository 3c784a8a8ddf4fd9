target_sources(conecut_heuristics PRIVATE conic_rounding.cpp frame_pool.cpp problems.cpp rounds.cpp)
