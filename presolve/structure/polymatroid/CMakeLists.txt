target_sources(conecut_presolve PRIVATE switched_norms.cpp switches.cpp)
