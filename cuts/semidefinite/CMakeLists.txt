target_sources(conecut_cuts PRIVATE certificate.cpp cut.cpp enclosure.cpp lifted_set.cpp)
