conecut_add_tests(cuts
  SOURCES enumerated_problem.cpp mir_test.cpp separators_test.cpp ../support/random_model.cpp
  USES conecut::conecut conecut_cuts)
add_subdirectory(dcc)
add_subdirectory(conic_mir)
add_subdirectory(lift)
add_subdirectory(polymatroid)
add_subdirectory(perspective)
add_subdirectory(binary_symmetric)
