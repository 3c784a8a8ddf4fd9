conecut_add_library(lp
  SOURCES
    basis.cpp certificate.cpp driver.cpp dual_simplex.cpp engine.cpp matrix.cpp primal_simplex.cpp ratio_test.cpp
    scaled_problem.cpp scaling.cpp simplex.cpp vectors.cpp vertex.cpp
    factor/dense_elimination.cpp factor/elimination.cpp factor/inverse.cpp factor/lu.cpp factor/markowitz.cpp
  USES conecut_model)
# An iteration is many short calls across these files, and one translation unit lets the compiler inline them.
set_target_properties(conecut_lp PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
# The benchmark links its own build of this file.
set_source_files_properties(simplex.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
