conecut_add_tests(proof SOURCES safe_bound_test.cpp USES conecut_proof)
