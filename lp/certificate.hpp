#pragma once

#include <span>
#include <vector>

#include "lp/basis.hpp"

namespace conecut::lp {

/// What multipliers y of the rows prove, worked out from the true costs, rows and bounds and from nothing else.
///
/// Every feasible point has c'x = y'(Ax) + z'x with z = c - A'y, and each term has a least value within its bounds.
/// A multiplier that would need an infinite side is replaced by zero first.
class Certificate {
 public:
  Certificate(const ScaledProblem& problem, const Basis& basis) : problem_(problem), basis_(basis) {}

  /// The scaled bound that the vertex's duals prove.
  double prove_bound();
  /// Whether `sign` times the basis's inverse_row() proves the problem infeasible.
  bool prove_infeasible(double sign);
  /// Makes y and z zero.
  void clear();

  /// The nonzeros of y.
  const Packed<Entry>& duals() const { return duals_; }
  std::span<const double> reduced_costs() const { return reduced_costs_; }

 private:
  struct Sum {
    double value = 0.0;
    double magnitude = 0.0;  // of the terms, which bounds the rounding error
    double largest_dual = 0.0;
  };

  void offer_dual(int row, double dual);
  Sum add_rows();
  void add_columns(Sum& sum);

  const ScaledProblem& problem_;
  const Basis& basis_;
  Packed<Entry> duals_;
  std::vector<double> reduced_costs_;
  Packed<Entry> dropped_;  // the reduced costs that would need an infinite bound
};

}  // namespace conecut::lp
