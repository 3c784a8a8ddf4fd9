# The headers beyond the public API that the built-in plugins use. They are installed under include/conecut/toolkit.
# The test package_toolkit fails when one is missing, and docs/reference/toolkit.md describes them.
set(CONECUT_TOOLKIT_HEADERS
  algebra/square_matrix.hpp
  algebra/vectors.hpp
  cones/cone_type.hpp
  cones/norm_view.hpp
  cones/semidefinite.hpp
  cuts/budget.hpp
  cuts/cleaning.hpp
  heuristics/budget.hpp
  ipm/engine.hpp
  ipm/simd.hpp
  limits/limit_check.hpp
  limits/memory_gauge.hpp
  lp/simplex.hpp
  lp/solver.hpp
  model/affine.hpp
  model/disjoint_sets.hpp
  model/epigraph.hpp
  model/interval.hpp
  model/size.hpp
  model/validation.hpp
  presolve/structure/assets.hpp
  presolve/structure/binary_symmetric/binary_squares.hpp
  presolve/structure/binary_symmetric/product_columns.hpp
  presolve/structure/binary_symmetric/weak_coupling.hpp
  presolve/structure/conflict_graph.hpp
  presolve/structure/perspective/hidden_squares.hpp
  presolve/structure/perspective/hull.hpp
  presolve/structure/quadratic_objective.hpp
  presolve/structure/quadric.hpp
  presolve/structure/structure.hpp
  presolve/structure/switched_norms.hpp
  presolve/structure/switches.hpp
  proof/lagrangian.hpp
  proof/safe_bound.hpp
  warmstart/frames.hpp)

# Plugins in the build tree see these alone too.
foreach(header IN LISTS CONECUT_TOOLKIT_HEADERS)
  cmake_path(GET header PARENT_PATH folder)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/toolkit/${folder})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${header} ${PROJECT_BINARY_DIR}/toolkit/${header} SYMBOLIC COPY_ON_ERROR)
endforeach()

add_library(conecut_toolkit INTERFACE)
add_library(conecut::toolkit ALIAS conecut_toolkit)
target_link_libraries(conecut_toolkit INTERFACE conecut_headers)
target_include_directories(conecut_toolkit INTERFACE $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/toolkit>)
