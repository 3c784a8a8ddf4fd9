target_sources(conecut_presolve PRIVATE basis.cpp integers.cpp projection.cpp reformulation.cpp substitution.cpp)
