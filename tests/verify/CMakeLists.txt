conecut_add_tests(verify SOURCES arithmetic_test.cpp claims_test.cpp rules_test.cpp USES conecut_verify)
target_compile_definitions(verify_tests PRIVATE CONECUT_CERTIFICATE_SEEDS="${PROJECT_SOURCE_DIR}/fuzz/seeds/certificate")

add_executable(damage_certificates damage.cpp main.cpp small_problem.cpp)
conecut_configure(damage_certificates)
target_compile_options(damage_certificates PRIVATE -O0)
target_link_libraries(damage_certificates PRIVATE conecut::conecut fmt::fmt)
add_test(NAME damage_certificates COMMAND damage_certificates 0 1500)
