conecut_add_tests(binary_symmetric SOURCES binary_symmetric_test.cpp USES conecut::conecut conecut_cuts)
