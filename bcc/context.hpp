#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

#include "bcc/debug_solution.hpp"
#include "bcc/formulation.hpp"
#include "bcc/incumbent/incumbent.hpp"
#include "bcc/limits.hpp"
#include "bcc/nodes/guidance.hpp"
#include "conecut/result.hpp"

namespace conecut::bcc {

struct Engine;

/// What a search can ask of its caller, from any thread. Each may be empty, and in a subproblem all are.
struct Services {
  /// Adds the engines' counts and the work that it takes to its last two arguments.
  std::function<SubproblemResult(const Problem&, const SubproblemRequest&, const Limits&, Stats&, std::int64_t&)>
      solve_subproblem = {};
  /// Is told what a user's plugin has turned out to need. The search then ends by an exception.
  std::function<void(Needs)> demand = {};
  /// For tests. A simplex solve, or an interior-point iteration, breaks down when this returns true.
  std::function<bool()> fault = {};
  Advice advice = {};
  /// Is shown each global linear cut of a user's plugin, with the plugin's name.
  std::function<void(const Row&, std::string_view)> on_plugin_cut = {};
};

/// What one thread of a search is given. The incumbent is all that it may change.
struct Context {
  const Formulation& formulation;
  const Engine& engine;
  const Services& services;
  const Settings& settings;
  const Limits& limits;
  Incumbent& incumbent;
  const DebugSolution& debug;
  const std::function<void(std::string_view)>* log = nullptr;
  int thread = 0;
  /// An engine may strengthen it by cuts for its own use.
  const Problem& problem = formulation.problem();
};

/// What a search proved, besides the incumbent.
struct Conclusion {
  double bound = -infinity;
  bool unbounded = false;
  std::optional<Status> limit = std::nullopt;
  std::int64_t nodes = 0;
  /// Of all that was pruned within the gap, or given up.
  double closed_bound = infinity;
  /// When the search stopped in order to start over: a problem that holds every other point better than the incumbent.
  std::optional<Problem> restart = std::nullopt;
};

}  // namespace conecut::bcc
