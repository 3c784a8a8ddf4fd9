conecut_add_library(model USES conecut_cones fmt::fmt)
