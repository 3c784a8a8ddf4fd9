conecut_add_library(heuristics
  SOURCES dive.cpp fix_and_solve.cpp lock_rounding.cpp
  USES conecut_model)
