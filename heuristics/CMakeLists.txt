conecut_add_library(heuristics
  SOURCES budget.cpp built_in.cpp dive.cpp dive_rules.cpp feasibility_pump.cpp fix_and_solve.cpp lock_rounding.cpp
    locks.cpp neighbourhood_search.cpp projection.cpp rens.cpp rins.cpp
  USES conecut_model conecut_options conecut_ipm conecut_lp conecut_presolve conecut_warmstart)
add_subdirectory(improvement)
add_subdirectory(mean_risk)
add_subdirectory(rounding)
