conecut_add_library(cones)
