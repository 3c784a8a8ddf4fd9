#pragma once

#include <vector>

#include "ipm/ordering/ordering.hpp"
#include "ipm/simd.hpp"

namespace conecut::ipm {

/// A factorisation of a sparse quasi-definite matrix in a fixed order.
class Factor {
 public:
  virtual ~Factor() = default;

  /// Plans the storage, and says where in values() each coordinate of the pattern lies.
  virtual void analyze(const Pattern& pattern, const Graph& graph, const EliminationTree& tree,
                       std::vector<int>& positions, LimitCheck& check) = 0;
  /// To be filled with the matrix before each factorisation.
  virtual Out values() = 0;
  virtual bool factorize(LimitCheck& check) = 0;
  virtual void solve(Out x, LimitCheck& check) = 0;
};

}  // namespace conecut::ipm
