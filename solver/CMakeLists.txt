conecut_add_library(solver
  SOURCES built_in_plugins.cpp checkpoints.cpp core_options.cpp cores.cpp debug_solution.cpp
    duals.cpp duals_check.cpp duals_form.cpp
    far_sides.cpp history.cpp recession.cpp unboundedness.cpp lazy_constraints.cpp log.cpp pipeline.cpp plugin_catalog.cpp solver.cpp start.cpp subproblem.cpp
    unit.cpp verdict.cpp version.cpp
  USES conecut_bcc conecut_checkpoint conecut_cuts conecut_heuristics conecut_io fmt::fmt)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS CONECUT_VERSION="${PROJECT_VERSION}")

add_library(conecut::conecut ALIAS conecut_solver)
