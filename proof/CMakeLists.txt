conecut_add_library(proof SOURCES lagrangian.cpp safe_bound.cpp USES conecut_model)
