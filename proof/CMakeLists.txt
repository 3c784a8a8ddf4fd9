conecut_add_library(proof USES conecut_model)
