target_sources(conecut_heuristics PRIVATE conic_rounding.cpp disaggregation.cpp frame_pool.cpp problems.cpp rounds.cpp)
