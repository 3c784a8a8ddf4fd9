conecut_add_tests(heuristics
  SOURCES heuristics_test.cpp subproblem_test.cpp ../support/random_model.cpp
  USES conecut::conecut)
