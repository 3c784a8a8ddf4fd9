#pragma once

#include <span>

#include "lp/basis.hpp"
#include "proof/safe_bound.hpp"

namespace conecut::lp {

/// Hands the multipliers of a basis to the proof. It works on the scaled problem, which is exactly the caller's.
class Certificate {
 public:
  Certificate(const ScaledProblem& problem, const Basis& basis) : problem_(problem), basis_(basis) {}

  /// The scaled bound that the vertex's duals prove.
  proof::ProvedBound prove_bound(double largest_error);
  /// Whether `sign` times the basis's inverse_row() proves the problem infeasible.
  bool prove_infeasible(double sign);
  /// For bounds or sides that cross. It makes the multipliers zero.
  void note_crossing();

  /// The last that was proved.
  proof::ProvedBound bound() const { return bound_; }
  /// The nonzero multipliers of the rows.
  const Packed<Entry>& duals() const { return duals_; }
  std::span<const double> reduced_costs() const { return lagrangian_.reduced_costs(); }

 private:
  void offer_dual(int row, double dual);
  void prove(double largest_error);

  const ScaledProblem& problem_;
  const Basis& basis_;
  Packed<Entry> duals_;
  proof::Lagrangian lagrangian_;
  proof::ProvedBound bound_;
};

}  // namespace conecut::lp
