add_library(conecut_lp INTERFACE)
