conecut_add_tests(heuristics
  SOURCES conic_rounding_test.cpp heuristics_test.cpp mean_risk_test.cpp subproblem_test.cpp swaps_test.cpp
    ../support/random_model.cpp
  USES conecut::conecut conecut_heuristics conecut_instances)
