target_sources(conecut_cuts PRIVATE anchors.cpp certificate.cpp cut.cpp lifted_set.cpp recipes.cpp separator.cpp)
