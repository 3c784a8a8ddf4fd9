#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "lp/basis.hpp"
#include "lp/certificate.hpp"
#include "lp/pivoting/dual_simplex.hpp"
#include "lp/pivoting/primal_simplex.hpp"
#include "lp/pivoting/progress.hpp"

namespace conecut::lp {

/// What changes to the problem have left for the next solve to do.
struct Backlog {
  std::vector<int> touched;  ///< the variables whose bounds changed
  bool factors = true;
  bool values = true;
  bool reduced_costs = true;
  bool costs = false;
  bool dual_infeasible = false;  ///< possibly
  bool cold = true;
};

/// Takes a basis to a checked answer: it catches up with the changes, runs the dual and the primal simplex in turn,
/// and lets the certificate decide when it is done.
class Driver {
 public:
  Driver(ScaledProblem& problem, Basis& basis, const std::function<bool()>& should_stop);

  Backlog& backlog() { return backlog_; }
  /// Computes the factors, values and reduced costs that the backlog asks for.
  void catch_up();
  /// Pivots a row into the basis so that it can be removed, or else leaves that to the next factorisation.
  void release_row(int row);

  Status solve(const Limits& limits);
  /// In the caller's scale.
  proof::ProvedBound bound() const { return bound_; }
  const Certificate& certificate() const { return certificate_; }
  std::span<const double> ray() const { return primal_.ray(); }
  std::int64_t iterations() const { return progress_.iterations(); }

 private:
  Status alternate(double cutoff);
  std::optional<Status> reach_dual_feasibility(bool may_use_phase_one);
  Status run_phase_one();
  bool confirm_optimum();
  bool is_dual_feasible() const;
  void remove_shifts();
  void prove_bound();
  void start_afresh();
  void place_by_reduced_cost(int variable);
  double to_scaled(double objective) const { return (objective - problem_.cost_offset()) / problem_.cost_unit(); }

  ScaledProblem& problem_;
  Basis& basis_;
  Vertex& vertex_;
  Progress progress_;
  Certificate certificate_;
  DualSimplex dual_;
  PrimalSimplex primal_;
  Backlog backlog_;
  proof::ProvedBound bound_;
  double dual_tolerance_ = 0.0;
  bool prefers_primal_ = false;
  int doubts_ = 0;  // of this solve's optimum
};

}  // namespace conecut::lp
