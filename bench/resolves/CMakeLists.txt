# Only this program links Clp, and only a request for its target builds it.
find_path(CLP_INCLUDE_DIR OsiClpSolverInterface.hpp PATH_SUFFIXES coin coin-or)
find_package(CLI11 REQUIRED)
if(NOT CLP_INCLUDE_DIR)
  return()
endif()

# The program's own build of the simplex's front takes the place of the library's.
add_library(conecut_recording OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/lp/simplex.cpp)
target_include_directories(conecut_recording PRIVATE recording)
conecut_configure(conecut_recording)

add_executable(bench_resolves EXCLUDE_FROM_ALL clp_player.cpp main.cpp recorder.cpp trace.cpp)
conecut_configure(bench_resolves)
target_include_directories(bench_resolves SYSTEM PRIVATE ${CLP_INCLUDE_DIR})
target_link_libraries(bench_resolves PRIVATE conecut_recording conecut_solver CLI11::CLI11 OsiClp Clp Osi CoinUtils)
set_target_properties(bench_resolves PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
