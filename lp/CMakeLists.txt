conecut_add_library(lp USES conecut_proof)
