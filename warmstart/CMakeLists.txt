conecut_add_library(warmstart
  SOURCES continuous_solver.cpp frames.cpp resolver.cpp rounding.cpp
  USES conecut_ipm conecut_lp)
