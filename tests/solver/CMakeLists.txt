conecut_add_tests(solver
  SOURCES enumeration_test.cpp limits_test.cpp options_test.cpp plugins_test.cpp risk_test.cpp traps_test.cpp
    worked_examples_test.cpp ../support/random_model.cpp
  USES conecut::conecut)
