find_package(nlohmann_json REQUIRED)

set(release ${CMAKE_CURRENT_SOURCE_DIR}/0.1.0)
conecut_add_tests(released
  SOURCES examples_test.cpp files_test.cpp ../cli/program.cpp
  USES conecut::conecut nlohmann_json::nlohmann_json)
# As system headers, the examples are safe from warnings that are newer than they.
target_include_directories(released_tests SYSTEM PRIVATE ${release})
target_compile_definitions(released_tests PRIVATE
  CONECUT_PROGRAM="$<TARGET_FILE:conecut_cli>"
  CONECUT_RELEASED="${release}"
  CONECUT_RELEASED_PLUGINS="$<TARGET_FILE_DIR:released_costly>")
add_dependencies(released_tests conecut_cli)

foreach(name costly overfull)
  conecut_add_plugin(released_${name} ${release}/examples/plugins/${name}.cpp)
  target_compile_options(released_${name} PRIVATE -O0)
  add_dependencies(released_tests released_${name})
endforeach()
