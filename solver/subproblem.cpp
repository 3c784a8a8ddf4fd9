#include "solver/subproblem.hpp"

#include <algorithm>
#include <cmath>

#include "bcc/tree/tree.hpp"
#include "conecut/error.hpp"
#include "presolve/presolve.hpp"
#include "relaxations/continuous_solve.hpp"
#include "solver/core_options.hpp"
#include "solver/plugin_catalog.hpp"

namespace conecut {
namespace {

// Neither presolve nor a lone continuous solve reports its work, so both are estimated.
constexpr std::int64_t set_up_work = 200'000;
constexpr std::int64_t set_up_work_per_nonzero = 400;
constexpr std::int64_t iteration_work_per_nonzero = 50;

std::int64_t size_of(const Problem& problem) {
  return problem.rows.nonzeros() + problem.cone_rows.nonzeros() + problem.num_columns();
}

void validate(const SubproblemRequest& request) {
  if (std::isnan(request.cutoff)) throw Error("the cutoff of a subproblem is not a number");
  if (std::isnan(request.gap) || request.gap < 0.0 || request.gap > 1.0) {
    throw Error("the gap of a subproblem must be from 0 to 1");
  }
}

bcc::Conclusion search_within(const bcc::Context& context, const Options& options, bcc::Limits& limits,
                              std::int64_t work_limit, Stats& stats, std::int64_t& work) {
  bcc::PluginSet plugins = PluginCatalog().instantiate(suited_to_engine(options, context));
  limits.limit_work(work_limit);
  bcc::Tree tree(context, plugins, stats);
  bcc::Conclusion conclusion = tree.search();
  work += tree.work();
  return conclusion;
}

SubproblemResult set_up_and_solve(const Problem& problem, const SubproblemRequest& request, const Options& options,
                                  const bcc::Limits& outer_limits, Stats& stats, std::int64_t& work) {
  outer_limits.check().will_copy(problem);
  const Model model(problem);
  bcc::Limits limits = outer_limits.nested();
  bcc::Settings settings = search_settings(options);
  settings.node_limit = static_cast<double>(request.nodes);
  settings.gap = request.gap;

  presolve::Settings reduction;
  reduction.enabled = options.text("presolve") == "on";
  reduction.feasibility_tolerance = settings.feasibility_tolerance;
  reduction.should_stop = [&limits] { return limits.should_stop(); };
  reduction.check = limits.check();
  const presolve::Result presolved = presolve::run(model.problem(), reduction);
  const std::int64_t work_on_set_up = set_up_work + set_up_work_per_nonzero * size_of(problem);
  work += work_on_set_up;
  if (presolved.infeasible) return {.finished = true, .bound = request.cutoff};

  bcc::Incumbent incumbent(model.problem(), presolved.problem, presolved.postsolve, settings);
  incumbent.require_below(request.cutoff);
  if (!request.start.empty()) incumbent.offer_variables({request.start.begin(), request.start.end()});
  const bcc::VariableMap variables(model, presolved.postsolve);
  const bcc::DebugSolution no_debug;
  const bcc::SubproblemSolver none;
  const bcc::Context context{presolved.problem, settings, limits, variables, no_debug, none, incumbent};

  Stats own;
  const bool has_integers = presolved.problem.num_integers() > 0;
  const std::int64_t work_left = std::max(request.work, work_on_set_up) - work_on_set_up;
  const bcc::Conclusion conclusion = has_integers ? search_within(context, options, limits, work_left, own, work)
                                                  : bcc::solve_continuous(context, own);
  if (!has_integers) work += iteration_work_per_nonzero * size_of(presolved.problem) * own.ipm_iterations;
  stats.ipm_solves += own.ipm_solves;
  stats.ipm_iterations += own.ipm_iterations;
  stats.lp_iterations += own.lp_iterations;
  stats.assumed_bounds += own.assumed_bounds;

  const double bound = std::min({conclusion.bound, incumbent.objective(), request.cutoff});
  if (conclusion.unbounded) return {.x = incumbent.x(), .nodes = conclusion.nodes};
  return {incumbent.is_proved_by(bound) || bound >= request.cutoff, bound, incumbent.x(), conclusion.nodes};
}

}  // namespace

SubproblemResult solve_subproblem(const Problem& problem, const SubproblemRequest& request, const Options& options,
                                  const bcc::Limits& outer_limits, Stats& stats, std::int64_t& work) {
  validate(request);
  try {
    return set_up_and_solve(problem, request, options, outer_limits, stats, work);
  } catch (const Stopped&) {
    return {};
  }
}

bcc::SubproblemSolver subproblem_solver(const Options& outer) {
  return [&outer](const Problem& problem, const SubproblemRequest& request, const bcc::Limits& limits, Stats& stats,
                  std::int64_t& work) {
    return solve_subproblem(problem, request, subproblem_options(outer), limits, stats, work);
  };
}

Options subproblem_options(const Options& outer) {
  Options options;
  options.set("threads", 1);
  for (const char* name : {"absolute_gap", "feasibility_tolerance", "integrality_tolerance", "seed", "engine",
                           "cardinality", "ipm.tolerance", "ipm.linear_algebra"}) {
    options.set(name, outer.text(name));
  }
  if (outer.text("engine") == "iterative") options.set("engine", "auto");  // it would need subproblems of its own
  return options;
}

}  // namespace conecut
