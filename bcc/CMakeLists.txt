conecut_add_library(bcc
  SOURCES accounts.cpp active_node.cpp activities.cpp completion.cpp cone_intervals.cpp continuous_solve.cpp
    cut_loop.cpp cut_pool.cpp cuts.cpp debug_solution.cpp domain.cpp explorer.cpp herald.cpp incumbent.cpp
    integer_ray.cpp ipm_driver.cpp ipm_relaxation.cpp node_processor.cpp node_queue.cpp
    objective_lattice.cpp path.cpp plugin_view.cpp propagation.cpp reduced_cost_fixing.cpp split.cpp tree.cpp
    variable_map.cpp
    branching/disjunction.cpp branching/reliability.cpp branching/risk.cpp branching/simple_rules.cpp
    outer/approximation.cpp outer/engine_choice.cpp outer/facets.cpp outer/feasibility_problem.cpp
    outer/hybrid_relaxation.cpp outer/iterative.cpp outer/lifted_polyhedron.cpp outer/lp_relaxation.cpp
    outer/node_lp.cpp outer/norm_tangents.cpp outer/product_cone.cpp outer/tangent_cone.cpp
    search/selectors.cpp
  USES conecut_model conecut_options conecut_presolve conecut_ipm conecut_lp conecut_warmstart fmt::fmt Threads::Threads)
add_subdirectory(cardinality)
add_subdirectory(conflicts)
add_subdirectory(parallel)
