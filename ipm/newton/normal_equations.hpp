#pragma once

#include "ipm/engine.hpp"
#include "ipm/newton/dense_system.hpp"
#include "ipm/newton/sparse_system.hpp"

namespace conecut::ipm {

/// The normal equations in either storage, each with the analysis that it keeps between solves.
class NormalEquations {
 public:
  NewtonSystem& choose(const ConicMatrix& matrix, LinearAlgebra wish) {
    if (wish == LinearAlgebra::dense || (wish == LinearAlgebra::automatic && DenseSystem::suits(matrix))) return dense_;
    sparse_.prefer_cholmod(wish == LinearAlgebra::cholmod);
    return sparse_;
  }

 private:
  SparseSystem sparse_{ReducedMatrix::Elimination::where_sparse};
  DenseSystem dense_;
};

}  // namespace conecut::ipm
