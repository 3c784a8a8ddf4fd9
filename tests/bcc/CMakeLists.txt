conecut_add_tests(bcc SOURCES nodes_test.cpp outer_test.cpp product_cone_test.cpp propagation_test.cpp structure_test.cpp USES conecut_relaxations)
