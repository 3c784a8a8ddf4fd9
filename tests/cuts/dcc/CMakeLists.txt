conecut_add_tests(dcc SOURCES dcc_test.cpp USES conecut::conecut conecut_cuts)
