#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conecut/expression.hpp"
#include "conecut/warm_start.hpp"

namespace conecut {

enum class Status {
  optimal,  ///< x is checked, and objective and bound are within the requested gap
  infeasible,
  unbounded,  ///< x is a feasible point, from which a ray improves without end
  time_limit,
  node_limit,
  memory_limit,
  interrupted,
  numerical_trouble,  ///< the gap could not be closed; x, if there is one, and the bound are still valid
  cutoff,             ///< no point is better than the option `cutoff`
  target,             ///< x is at least as good as the option `target`, and not proved optimal
};

/// The name of the enumerator.
constexpr std::string_view to_string(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::infeasible:
      return "infeasible";
    case Status::unbounded:
      return "unbounded";
    case Status::time_limit:
      return "time_limit";
    case Status::node_limit:
      return "node_limit";
    case Status::memory_limit:
      return "memory_limit";
    case Status::interrupted:
      return "interrupted";
    case Status::cutoff:
      return "cutoff";
    case Status::target:
      return "target";
    case Status::numerical_trouble:
      break;
  }
  return "numerical_trouble";
}

struct PluginStats {
  std::int64_t calls = 0;
  std::int64_t found = 0;  ///< cuts, incumbents, tightened bounds, branchings or selected nodes
  double seconds = 0.0;
  std::int64_t subproblems = 0;  ///< that it had solved
};

/// The shares are of the time of all threads together, over the whole solve.
struct ThreadStats {
  int count = 1;                       ///< 1 unless a search was large enough to start the others
  double idle_share = 0.0;             ///< without a node to work on
  double synchronisation_share = 0.0;  ///< exchanging nodes and news, or waiting for a turn to do so
};

struct Stats {
  /// The bound after the root node, in the model's sense.
  std::optional<double> root_bound;
  std::int64_t ipm_solves = 0;
  std::int64_t ipm_iterations = 0;
  std::int64_t lp_iterations = 0;
  WarmStartStats warm_starts;
  ThreadStats threads;
  std::map<std::string, PluginStats> plugins;
  /// Seconds of the calling thread, by phase. The phases do not overlap.
  std::map<std::string, double> phases;
  /// The worst violation of the model by x, as Model::violation measures it; absent without an x.
  std::optional<double> violation = std::nullopt;
  /// How many of the bounds that the search used assume a reach for variables without bounds.
  /// See docs/reference/numerics.md.
  std::int64_t assumed_bounds = 0;
  /// By name, for each of presolve's reductions that found any: the rows and columns that it removed or changed.
  std::map<std::string, std::int64_t> reductions = {};
};

/// A checked point.
struct Solution {
  double objective = 0.0;
  std::vector<double> x;
};

/// Multipliers of the model's own constraints, in its own sense. They satisfy
///
///     the objective's gradient = the sum of each constraint's gradient times its dual, plus the reduced costs,
///
/// so the dual of a row or a bound is the rate at which the optimum changes with the side that holds.
struct Duals {
  std::vector<double> rows;
  std::vector<double> quadratic_rows;
  std::vector<double> indicators;          ///< zero for those that are off
  std::vector<std::vector<double>> cones;  ///< by cone, then by entry
  std::vector<std::vector<double>> norms;
  std::vector<std::vector<double>> power_cones;
  std::vector<double> reduced_costs;
};

/// The outcome of a solve, in the model's own sense and variable order.
struct Result {
  Status status = Status::numerical_trouble;
  /// Of x; absent when there is no x, and when the model is unbounded.
  std::optional<double> objective;
  /// No feasible point is better than this. Infinite when nothing is proved, and when the model is infeasible.
  double bound = -infinity;
  /// |objective - bound| / |objective|; infinite without an objective.
  double gap = infinity;
  std::int64_t nodes = 0;
  double seconds = 0.0;
  /// The best point, checked against the model; empty when none was found.
  std::vector<double> x;
  Stats stats;
  /// The best points that were found, best first, no two with the same integers. `pool_size` limits their number.
  std::vector<Solution> pool;
  /// With `duals=on`: of the problem with its integers fixed at x, or a Farkas ray of an infeasible continuous one.
  std::optional<Duals> duals;
  /// Why the last checkpoint could not be written. That does not stop a solve.
  std::optional<std::string> checkpoint_error;
  /// With `pool=best`: no point whose integers differ from all of the pool's is better than this.
  std::optional<double> pool_bound = std::nullopt;

  /// The value of a variable or an expression at x. Throws Error when x lacks one of its variables.
  double value(const Expression& expression) const;
};

}  // namespace conecut
