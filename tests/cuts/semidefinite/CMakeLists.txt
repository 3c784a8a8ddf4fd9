conecut_add_tests(cuts_semidefinite SOURCES cut_test.cpp USES conecut::conecut)
