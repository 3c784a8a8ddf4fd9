#include "bcc/continuous_solve.hpp"

#include <algorithm>

#include "bcc/ipm_driver.hpp"
#include "bcc/outer/lp_relaxation.hpp"
#include "lp/simplex.hpp"

namespace conecut::bcc {
namespace {

/// Returns whether there is nothing left for the other engine to do.
bool solve_by_simplex(const Context& context, Stats& stats, Conclusion& conclusion) {
  const Stopwatch stopwatch;
  lp::Simplex simplex(
      context.problem, [&] { return context.limits.should_stop(); }, context.limits.check());
  const lp::Status status = simplex.solve();
  stats.lp_iterations += simplex.iterations();
  stats.phases["relaxations"] += stopwatch.seconds();
  if (status == lp::Status::failed) return false;
  context.debug.check_bound(Step(), simplex.bound(), "the relaxation");

  conclusion.bound = simplex.bound();
  if (status == lp::Status::infeasible || status == lp::Status::interrupted) return true;
  context.incumbent.offer_columns(simplex.x());
  conclusion.unbounded = status == lp::Status::unbounded && context.incumbent.exists();
  return conclusion.unbounded || context.incumbent.is_proved_by(conclusion.bound);
}

void solve_by_ipm(const Context& context, Stats& stats, Conclusion& conclusion) {
  const Problem& problem = context.problem;
  Incumbent& incumbent = context.incumbent;
  IpmDriver driver(context.settings, context.limits, stats);
  driver.allow_threads(context.settings.threads);
  for (const Accuracy accuracy : {Accuracy::normal, Accuracy::high}) {
    const Stopwatch stopwatch;
    const RelaxedSolution solution = driver.solve(problem, {problem.lower, problem.upper}, {}, infinity, accuracy);
    stats.phases["relaxations"] += stopwatch.seconds();
    context.debug.check_bound(Step(), solution.bound, "the relaxation");

    conclusion.bound = std::max(conclusion.bound, solution.bound);
    if (solution.outcome == Outcome::pruned || solution.outcome == Outcome::interrupted) break;
    incumbent.offer_columns(solution.x);
    conclusion.unbounded = solution.outcome == Outcome::unbounded && incumbent.exists();
    if (conclusion.unbounded || incumbent.is_proved_by(conclusion.bound)) break;
  }
}

void solve_by_cutting_planes(const Context& context, Stats& stats, Conclusion& conclusion) {
  const Stopwatch stopwatch;
  const ActiveCuts no_cuts;
  LpRelaxation relaxation(context, no_cuts, stats);
  const RelaxedSolution solution = relaxation.solve(Domain(context.problem), infinity, Accuracy::high);
  stats.phases["relaxations"] += stopwatch.seconds();
  context.debug.check_bound(Step(), solution.bound, "the relaxation");
  conclusion.bound = solution.bound;
  if (solution.outcome == Outcome::solved) context.incumbent.offer_columns(solution.x);
}

}  // namespace

Conclusion solve_continuous(const Context& context, Stats& stats) {
  Conclusion conclusion;
  const bool suits_simplex = context.problem.num_cones() == 0 && context.settings.engine != Engine::ipm;
  if (!context.norms.empty()) {
    solve_by_cutting_planes(context, stats, conclusion);
  } else if (!suits_simplex || !solve_by_simplex(context, stats, conclusion)) {
    solve_by_ipm(context, stats, conclusion);
  }
  conclusion.limit = context.limits.reached();
  return conclusion;
}

}  // namespace conecut::bcc
