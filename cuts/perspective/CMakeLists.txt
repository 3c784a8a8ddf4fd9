target_sources(conecut_cuts PRIVATE recipes.cpp separator.cpp tangents.cpp)
