conecut_add_tests(instances SOURCES families_test.cpp optima_test.cpp USES conecut::conecut conecut_instances conecut_io)
target_compile_definitions(instances_tests PRIVATE CONECUT_SAMPLES="${PROJECT_SOURCE_DIR}/instances/samples")
