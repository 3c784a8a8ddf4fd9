conecut_add_library(cuts
  SOURCES budget.cpp built_in.cpp cleaning.cpp clique.cpp cmir.cpp conflict_graph.cpp cover.cpp flow_cover.cpp
    gomory.cpp implied_bound.cpp linear_separator.cpp probing.cpp round.cpp zero_half.cpp
    rounding/knapsack_cover.cpp rounding/mir.cpp rounding/mixed_cover.cpp rounding/rounder.cpp rounding/snapshot.cpp
    rounding/substitution.cpp
  USES conecut_model conecut_options conecut_presolve conecut_ipm conecut_lp)
add_subdirectory(dcc)
add_subdirectory(conic_mir)
add_subdirectory(lift)
add_subdirectory(semidefinite)
add_subdirectory(polymatroid)
add_subdirectory(perspective)
add_subdirectory(binary_symmetric)
