conecut_add_library(presolve
  SOURCES cliques.cpp coefficients.cpp columns.cpp cone_reshaping.cpp cone_shrinking.cpp dominated_columns.cpp
    draft.cpp extraction.cpp implied_box.cpp integrality.cpp matrix.cpp parallel_columns.cpp parallel_lines.cpp
    parallel_rows.cpp postsolve.cpp presolve.cpp probing.cpp rows.cpp structure/choices.cpp substitution.cpp units.cpp
  USES conecut_model)
add_subdirectory(lattice)
add_subdirectory(structure/polymatroid)
add_subdirectory(structure/perspective)
add_subdirectory(structure/binary_symmetric)
