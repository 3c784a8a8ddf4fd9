target_sources(conecut_cuts PRIVATE order.cpp recipes.cpp separator.cpp source.cpp split_cuts.cpp)
