conecut_add_tests(perspective SOURCES perspective_test.cpp shared_columns_test.cpp USES conecut::conecut conecut_cuts)
