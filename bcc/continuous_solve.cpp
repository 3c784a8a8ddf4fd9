#include "bcc/continuous_solve.hpp"

#include <algorithm>

#include "bcc/ipm_driver.hpp"

namespace conecut::bcc {

Conclusion solve_continuous(const Context& context, Stats& stats) {
  const Problem& problem = context.problem;
  Incumbent& incumbent = context.incumbent;
  IpmDriver driver(context.settings, context.limits, stats);
  Conclusion conclusion;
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
  conclusion.limit = context.limits.reached();
  return conclusion;
}

}  // namespace conecut::bcc
