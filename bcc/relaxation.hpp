#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "bcc/domain/domain.hpp"
#include "bcc/incumbent/incumbent.hpp"
#include "bcc/nodes/node.hpp"
#include "conecut/result.hpp"
#include "proof/safe_bound.hpp"

namespace conecut::bcc {

enum class Accuracy {
  rough,   ///< enough to compare branchings
  normal,  ///< enough to branch and to prune
  high,    ///< for a point that failed the check, or a gap that would not close
};

enum class Outcome {
  solved,
  pruned,     ///< infeasible, or the bound reached the cutoff
  unbounded,  ///< x is some feasible point, and there is a ray
  failed,     ///< x may be empty, or no more than a guess
  interrupted,
};

/// Its spans are valid until the next solve.
struct RelaxedSolution {
  Outcome outcome = Outcome::failed;
  proof::ProvedBound bound = {};  ///< under every outcome
  double objective = -infinity;
  std::span<const double> x = {};
  /// When solved: moving a column off the bound that its sign points to raises `bound` at least at this rate.
  std::span<const double> reduced_costs = {};
  std::span<const double> ray = {};
  /// Of a conic solve: a solution, a certificate or the last iterate. Any of them gives valid tangents.
  std::span<const double> cone_duals = {};
  /// Whether x is a basic solution that is integral within the tolerance and satisfies the cones.
  bool is_feasible_vertex = false;
  Leaning leaning = Leaning::unknown;
  int suggested_column = -1;  ///< to branch on, for a rule that cares to know
};

/// For a solve that has a bound and no point.
inline RelaxedSolution bound_alone(Outcome outcome, proof::ProvedBound bound) {
  return {outcome, bound, bound.value()};
}

/// Returns the value of a bound that the search is about to rely on.
inline double rely_on(proof::ProvedBound bound, Stats& stats) {
  stats.assumed_bounds += static_cast<int>(bound.assumes_reach());
  return bound.value();
}

inline bool is_integral(const Domain& domain, std::span<const double> x, double tolerance) {
  return std::ranges::all_of(domain.integers(), [&](int j) { return std::abs(x[j] - std::rint(x[j])) <= tolerance; });
}

/// What a pruned solve proved for the whole tree: every feasible point has constant + terms'x <= its objective, or
/// <= 0 when the proof does not use the objective.
struct Proof {
  std::vector<Entry> terms;
  double constant = 0.0;
  bool uses_objective = false;
};

/// A convex relaxation of the problem and the active cuts.
class Relaxation {
 public:
  virtual ~Relaxation() = default;

  virtual RelaxedSolution solve(const Domain& domain, double cutoff, Accuracy accuracy) = 0;

  /// Around the solves of trials, which nest inside one such pair.
  virtual void begin_trials() {}
  virtual void end_trials() {}

  /// Called before the root is split. Returns whether it now has a dearer method, which further cuts would repay.
  virtual bool reopen_root() { return false; }
  /// The engine that a free choice has found at some cost, which subproblems need not find again. Often none.
  virtual std::string_view settled_engine() const { return {}; }
  /// Says that all further solves are of nodes below the root.
  virtual void leave_root() {}
  /// Of the last solve outside trials. May be null.
  virtual Shared<const SavedStart> saved_start() { return nullptr; }
  /// Prepares to solve a child of the node that gave `start`, when other nodes were solved in between.
  virtual void resume(const SavedStart& /*start*/) {}

  /// Why the last solve pruned. Returns false when that has no proof for the whole tree.
  virtual bool explain(Proof& /*proof*/) { return false; }
  /// The active cuts that had no part in the bound of the last solve, as far as the engine knows.
  virtual std::vector<const Cut*> idle_cuts() const { return {}; }
  /// The linear program of the last solve, if it was one.
  virtual LinearRelaxation* linear() { return nullptr; }

  /// Of all solves so far; a unit is roughly a nanosecond.
  virtual std::int64_t work() const = 0;
};

}  // namespace conecut::bcc
