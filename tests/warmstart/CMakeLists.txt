conecut_add_tests(warmstart
  SOURCES continuous_solver_test.cpp rounding_test.cpp ../ipm/certificates.cpp ../ipm/random_problem.cpp
  USES conecut_warmstart)
