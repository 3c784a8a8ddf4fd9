conecut_add_library(solver USES conecut_relaxations conecut_certify conecut_checkpoint conecut_cuts conecut_heuristics conecut_io fmt::fmt)
set_source_files_properties(version.cpp PROPERTIES COMPILE_DEFINITIONS CONECUT_VERSION="${PROJECT_VERSION}")
