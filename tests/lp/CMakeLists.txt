conecut_add_tests(lp SOURCES active_set_test.cpp audit.cpp simplex_test.cpp USES conecut_lp)
