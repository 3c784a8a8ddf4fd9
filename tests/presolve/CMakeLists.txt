conecut_add_tests(presolve
  SOURCES binary_problem.cpp integer_test.cpp optimum_test.cpp p_norm_test.cpp random_problem.cpp random_test.cpp
    reductions_test.cpp structure_test.cpp
  USES conecut_ipm conecut_presolve)
