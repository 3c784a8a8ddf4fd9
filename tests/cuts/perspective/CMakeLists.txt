conecut_add_tests(perspective SOURCES perspective_test.cpp USES conecut::conecut conecut_cuts)
