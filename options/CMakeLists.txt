conecut_add_library(options USES conecut_io fmt::fmt)
