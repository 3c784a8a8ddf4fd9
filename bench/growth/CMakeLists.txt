add_executable(bench_growth EXCLUDE_FROM_ALL main.cpp)
conecut_configure(bench_growth)
target_link_libraries(bench_growth PRIVATE conecut_solver fmt::fmt)
set_target_properties(bench_growth PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
