conecut_add_tests(conic_mir SOURCES conic_mir_test.cpp USES conecut::conecut conecut_cuts)
