conecut_add_library(lp
  SOURCES
    basis.cpp certificate.cpp driver.cpp dual_simplex.cpp engine.cpp matrix.cpp primal_simplex.cpp ratio_test.cpp
    scaled_problem.cpp scaling.cpp simplex.cpp vectors.cpp vertex.cpp
    factor/dense_elimination.cpp factor/elimination.cpp factor/inverse.cpp factor/lu.cpp factor/markowitz.cpp
  USES conecut_proof)
