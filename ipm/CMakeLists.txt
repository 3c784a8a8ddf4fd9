conecut_add_library(ipm
  SOURCES
    accuracy.cpp blas.cpp
    direction.cpp dual_bound.cpp engine.cpp equilibration.cpp iterate.cpp path_follower.cpp
    reduction_build.cpp reduction_restore.cpp row_matrix.cpp semidefinite.cpp semidefinite_form.cpp
    starting_point.cpp termination.cpp
    cones/jordan_algebra.cpp cones/layout.cpp cones/matrix_cone.cpp cones/scaling.cpp cones/square_matrix.cpp
    factor/cholmod_cholesky.cpp factor/dissection.cpp factor/minimum_degree.cpp factor/minres.cpp factor/ordering.cpp
    factor/panel.cpp factor/partition.cpp factor/pattern.cpp factor/separator.cpp factor/signed_ldl.cpp
    factor/supernodes.cpp factor/symmetric_solver.cpp
    newton/dense_system.cpp newton/dualized_system.cpp newton/reduced_matrix_structure.cpp
    newton/reduced_matrix_values.cpp newton/refinement.cpp newton/sparse_system.cpp
  USES conecut_proof conecut_suitesparse ${OPENBLAS_LIBRARY} Threads::Threads)
