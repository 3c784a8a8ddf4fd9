target_sources(conecut_cuts PRIVATE conic_cover.cpp inequalities.cpp priced_cut.cpp recipes.cpp separator.cpp)
