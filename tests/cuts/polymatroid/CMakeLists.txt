conecut_add_tests(polymatroid SOURCES polymatroid_test.cpp USES conecut::conecut conecut_cuts conecut_presolve)
