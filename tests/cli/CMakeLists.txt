find_package(nlohmann_json REQUIRED)

conecut_add_tests(cli
  SOURCES ampl_test.cpp certificate_test.cpp checkpoint_test.cpp commands_test.cpp compare_test.cpp plugin_test.cpp
    program.cpp report_test.cpp solve_test.cpp
  USES conecut::conecut conecut_report nlohmann_json::nlohmann_json)
add_dependencies(cli_tests conecut_cli costly overfull reach)
target_compile_definitions(cli_tests PRIVATE
  CONECUT_PROGRAM="$<TARGET_FILE:conecut_cli>"
  CONECUT_PROJECT_VERSION="${PROJECT_VERSION}"
  CONECUT_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}"
  CONECUT_COSTLY="$<TARGET_FILE:costly>"
  CONECUT_OVERFULL="$<TARGET_FILE:overfull>"
  CONECUT_REACH="$<TARGET_FILE:reach>"
  CONECUT_UNFIT_FOLDER="$<TARGET_FILE_DIR:unfit_no_entry>")

foreach(fault crashing no_entry other_layout other_version throwing unresolved)
  conecut_add_plugin(unfit_${fault} unfit_plugin.cpp)
  string(TOUPPER ${fault} definition)
  target_compile_definitions(unfit_${fault} PRIVATE ${definition})
  add_dependencies(cli_tests unfit_${fault})
endforeach()
