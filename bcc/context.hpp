#pragma once

#include <functional>

#include "bcc/debug_solution.hpp"
#include "bcc/incumbent/incumbent.hpp"
#include "bcc/limits.hpp"
#include "bcc/plugins/variable_map.hpp"
#include "bcc/settings.hpp"

namespace conecut::bcc {

/// Adds the engines' counts and the work that it takes to its last two arguments. Empty within a subproblem.
using SubproblemSolver =
    std::function<SubproblemResult(const Problem&, const SubproblemRequest&, const Limits&, Stats&, std::int64_t&)>;

/// What one search is given. The incumbent is all that it may change.
struct Context {
  const Problem& problem;
  const Settings& settings;
  const Limits& limits;
  const VariableMap& variables;
  const DebugSolution& debug;
  const SubproblemSolver& solve_subproblem;
  Incumbent& incumbent;
  const std::function<void(std::string_view)>* log = nullptr;
  /// Constraints beyond the problem, which only an LP's cutting planes enforce.
  std::span<const power::OrderCone> norms = {};
};

/// What a search proved, besides the incumbent.
struct Conclusion {
  double bound = -infinity;
  bool unbounded = false;
  std::optional<Status> limit;
  std::int64_t nodes = 0;
  /// Of all that was pruned within the gap, or given up.
  double closed_bound = infinity;
  /// When the search stopped in order to start over: a problem that holds every other point better than the incumbent.
  std::optional<Problem> restart = std::nullopt;
};

}  // namespace conecut::bcc
