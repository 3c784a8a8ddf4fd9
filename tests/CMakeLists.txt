find_package(doctest REQUIRED)

add_library(conecut_test_main OBJECT support/main.cpp)
conecut_configure(conecut_test_main)
target_link_libraries(conecut_test_main PUBLIC doctest::doctest)
target_compile_definitions(conecut_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# conecut_add_tests(NAME SOURCES file... USES target...) makes the program NAME_tests and the test NAME.
function(conecut_add_tests name)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES" ${ARGN})
  add_executable(${name}_tests ${ARG_SOURCES})
  conecut_configure(${name}_tests)
  # Tests spend their time in the library; optimising their own code would only slow the build.
  target_compile_options(${name}_tests PRIVATE -O0)
  target_link_libraries(${name}_tests PRIVATE conecut_test_main ${ARG_USES})
  add_test(NAME ${name} COMMAND ${name}_tests)
endfunction()

add_subdirectory(model)
add_subdirectory(io)
add_subdirectory(presolve)
add_subdirectory(ipm)
add_subdirectory(bcc)
add_subdirectory(solver)
add_subdirectory(instances)
add_subdirectory(cli)
add_subdirectory(bench)
