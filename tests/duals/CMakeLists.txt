conecut_add_tests(duals
  SOURCES concurrency_test.cpp duals_test.cpp ../support/random_model.cpp
  USES conecut::conecut conecut_instances Threads::Threads ${OPENBLAS_LIBRARY})
