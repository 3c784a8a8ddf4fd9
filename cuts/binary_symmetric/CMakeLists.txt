target_sources(conecut_cuts PRIVATE continuous_part.cpp recipes.cpp separator.cpp)
