target_sources(conecut_cuts PRIVATE continuous_part.cpp decomposition.cpp projection.cpp recipes.cpp separator.cpp)
