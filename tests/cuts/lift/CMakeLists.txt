conecut_add_tests(lift
  SOURCES lift_test.cpp semidefinite_test.cpp ../../support/random_model.cpp
  USES conecut::conecut conecut_cuts)
