conecut_add_tests(conflicts SOURCES conflicts_test.cpp ../presolve/binary_problem.cpp USES conecut_bcc)
