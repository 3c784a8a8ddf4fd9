find_package(nlohmann_json REQUIRED)

conecut_add_tests(cli
  SOURCES commands_test.cpp program.cpp solve_test.cpp
  USES conecut_io nlohmann_json::nlohmann_json)
add_dependencies(cli_tests conecut_cli)
target_compile_definitions(cli_tests PRIVATE
  CONECUT_PROGRAM="$<TARGET_FILE:conecut_cli>"
  CONECUT_PROJECT_VERSION="${PROJECT_VERSION}"
  CONECUT_OPTIONS_PAGE="${PROJECT_SOURCE_DIR}/docs/options.md")
