conecut_add_tests(presolve
  SOURCES optimum_test.cpp random_problem.cpp random_test.cpp reductions_test.cpp
  USES conecut_ipm conecut_presolve)
