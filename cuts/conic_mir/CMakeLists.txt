target_sources(conecut_cuts PRIVATE absolute_rounding.cpp conic_mir.cpp recipes.cpp)
