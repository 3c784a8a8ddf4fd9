conecut_add_tests(lp SOURCES audit.cpp simplex_test.cpp USES conecut_lp)
