conecut_add_tests(certify SOURCES certify_test.cpp ../support/random_model.cpp USES conecut::conecut conecut_instances)
