#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "conecut/model.hpp"
#include "conecut/warm_start.hpp"

namespace conecut {

enum class ContinuousStatus {
  optimal,     ///< x and the duals meet the tolerance, or a hundred times it where progress stalled
  infeasible,  ///< the duals are a Farkas ray
  unbounded,   ///< x is a feasible point, from which `ray` improves without end
  cutoff,      ///< the bound shows that no point is better than the cutoff
  iteration_limit,
  time_limit,
  numerical_trouble,
};

/// The name of the enumerator.
std::string_view to_string(ContinuousStatus status);

struct ContinuousSettings {
  /// On the relative residuals and the relative gap.
  double tolerance = 1e-8;
  /// In the model's sense. The solve ends as soon as it proves that no point is better.
  std::optional<double> cutoff = std::nullopt;
  int iteration_limit = std::numeric_limits<int>::max();
  /// In seconds.
  double time_limit = infinity;
  /// How the solve uses the last one that was optimal.
  WarmStart warm_start = WarmStart::automatic;
};

/// The outcome of a continuous solve, in the model's own sense and order.
///
/// The duals satisfy  costs = rows' row_duals + cone_rows' cone_duals + reduced_costs,  so at an optimum a row dual or
/// reduced cost is the rate at which the objective changes with the side or bound that holds.
/// Norms and power cones join it as cones do.
/// The gradients of a quadratic objective and of quadratic rows join that equation, the latter with no dual reported.
/// A Farkas ray satisfies the same equation with zero costs, and has the signs of a minimisation in either sense.
struct ContinuousResult {
  ContinuousStatus status = ContinuousStatus::numerical_trouble;
  /// Of x; absent when there is no x, and when the model is unbounded.
  std::optional<double> objective;
  /// No feasible point is better than this. Infinite when nothing is proved, and when the model is infeasible.
  double bound = -infinity;
  /// A point that is checked against the model, integrality aside; empty when none was reached.
  std::vector<double> x;
  /// Empty unless the model is unbounded.
  std::vector<double> ray;

  // These are empty unless the status is `optimal`, `infeasible` or `cutoff`.
  std::vector<double> row_duals;
  std::vector<std::vector<double>> cone_duals;  ///< by cone, then by entry
  std::vector<std::vector<double>> norm_duals;  ///< likewise, for the p-norms: the bound first
  std::vector<std::vector<double>> power_cone_duals;
  std::vector<double> reduced_costs;

  StartOutcome start = StartOutcome::cold;
  int iterations = 0;
  double seconds = 0.0;

  /// The value of a variable or an expression at x. Throws Error when x lacks one of its variables.
  double value(const Expression& expression) const;
};

/// The interior-point engine alone. It does no presolve, and ignores integrality, indicators, sets and semi-continuity.
///
///     ContinuousSolver solver(model);
///     const ContinuousResult first = solver.solve();
///     solver.model().set_bounds(x, 0, 1);
///     const ContinuousResult second = solver.solve({.cutoff = 10.0});
class ContinuousSolver {
 public:
  explicit ContinuousSolver(Model model);
  ContinuousSolver(ContinuousSolver&&) noexcept;
  ContinuousSolver& operator=(ContinuousSolver&&) noexcept;
  ~ContinuousSolver();

  /// The solver's own copy. Change it freely between solves: the last optimum, and whatever analysis still fits, are
  /// reused.
  Model& model();
  const Model& model() const;

  /// Throws OptionError for a setting that is out of range, and ModelError for a model that is not convex.
  ContinuousResult solve(const ContinuousSettings& settings = {});

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace conecut
