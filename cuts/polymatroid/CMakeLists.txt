target_sources(conecut_cuts PRIVATE recipes.cpp)
