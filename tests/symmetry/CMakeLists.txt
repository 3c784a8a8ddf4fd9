conecut_add_tests(symmetry SOURCES symmetric_problem.cpp symmetry_test.cpp USES conecut::conecut)
