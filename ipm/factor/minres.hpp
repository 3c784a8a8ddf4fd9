#pragma once

#include <span>
#include <vector>

#include "ipm/factor/pattern.hpp"
#include "ipm/simd.hpp"

namespace conecut::ipm {

/// Solves with a symmetric quasi-definite matrix by Paige and Saunders' MINRES, which needs no factor: only the
/// matrix itself and a few vectors. Its steps grow in number with the condition, so towards the end of a solve.
class Minres {
 public:
  /// Plans the storage, and says where in values() each coordinate of the pattern lies.
  void analyze(const Pattern& pattern, const Graph& graph, std::vector<int>& positions, LimitCheck& check);
  /// To be filled with the matrix before each call of precondition().
  Out values() { return values_; }
  bool precondition(LimitCheck& check);
  /// Replaces `x` by the solution, or by the best within `most_steps`. Returns the steps that it took.
  int solve(Out x, int most_steps, LimitCheck& check);

  static double work_of_step(const Graph& graph);

 private:
  /// y += A x, for the scaled matrix.
  void add_product(In x, Out y) const;

  double work_of_step_ = 0.0;
  std::vector<int> start_, columns_;  // the lower triangle by rows, each with its diagonal last
  Vector values_, scale_;
  Vector basis_, last_basis_, direction_, last_direction_;
};

}  // namespace conecut::ipm
