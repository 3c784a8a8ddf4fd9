cmake_minimum_required(VERSION 3.25)
project(conecut VERSION 0.1.0 LANGUAGES CXX)

option(CONECUT_BUILD_TESTS "Build the tests and the examples" ${PROJECT_IS_TOP_LEVEL})
option(CONECUT_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)

include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

# Each folder uses only those above it.
add_subdirectory(model)
add_subdirectory(io)
add_subdirectory(presolve)
add_subdirectory(ipm)
add_subdirectory(lp)
add_subdirectory(bcc)
add_subdirectory(cuts)
add_subdirectory(heuristics)
add_subdirectory(solver)
add_subdirectory(instances)
add_subdirectory(cli)

if(CONECUT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
  add_subdirectory(bench/resolves)
endif()
