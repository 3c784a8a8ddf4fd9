conecut_add_library(cuts SOURCES built_in.cpp USES conecut_model conecut_presolve conecut_ipm conecut_lp)
