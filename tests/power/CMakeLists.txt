conecut_add_tests(power SOURCES approximation_test.cpp methods_test.cpp USES conecut::conecut conecut_instances conecut_relaxations)
