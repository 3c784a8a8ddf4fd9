conecut_add_tests(cardinality SOURCES envelope_test.cpp search_test.cpp trimmings_test.cpp USES conecut::conecut)
