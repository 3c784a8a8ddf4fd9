conecut_add_library(presolve
  SOURCES columns.cpp cone_reshaping.cpp cone_shrinking.cpp draft.cpp extraction.cpp matrix.cpp parallel_columns.cpp
    parallel_lines.cpp parallel_rows.cpp postsolve.cpp presolve.cpp propagation.cpp rows.cpp substitution.cpp
  USES conecut_model)
