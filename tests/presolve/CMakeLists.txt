conecut_add_tests(presolve
  SOURCES random_problem.cpp random_test.cpp reductions_test.cpp
  USES conecut_presolve)
