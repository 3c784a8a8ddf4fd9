conecut_add_library(heuristics
  SOURCES built_in.cpp dive.cpp fix_and_solve.cpp lock_rounding.cpp
  USES conecut_model conecut_ipm conecut_lp)
