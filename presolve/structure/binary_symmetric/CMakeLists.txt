target_sources(conecut_presolve PRIVATE binary_squares.cpp weak_coupling.cpp)
