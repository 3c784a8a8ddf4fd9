#include "bcc/completion.hpp"

#include <cmath>

namespace conecut::bcc {

Completion::Completion(const Context& context, Stats& stats)
    : incumbent_(context.incumbent),
      domain_(context.problem),
      propagation_(context.problem, domain_, context.settings.feasibility_tolerance),
      relaxation_(context.problem, no_cuts_, IpmDriver(context.settings, context.limits, stats)) {
  propagation_.run(infinity);
}

bool Completion::complete(std::span<const double> columns) {
  const Domain::Mark start = domain_.mark();
  for (const int j : domain_.integers()) {
    if (!std::isfinite(columns[j])) domain_.make_empty();
    domain_.tighten(BoundChange::at_least(j, std::round(columns[j])));
    domain_.tighten(BoundChange::at_most(j, std::round(columns[j])));
  }
  const bool accepted = propagation_.run(infinity) && solve_and_offer();
  domain_.backtrack(start);
  return accepted;
}

bool Completion::solve_and_offer() {
  for (const Accuracy accuracy : {Accuracy::normal, Accuracy::high}) {
    const RelaxedSolution solution = relaxation_.solve(domain_, incumbent_.objective_limit(), accuracy);
    if (solution.x.empty()) return false;
    const Incumbent::Verdict verdict = incumbent_.offer_columns(solution.x);
    if (verdict != Incumbent::Verdict::infeasible) return verdict == Incumbent::Verdict::accepted;
  }
  return false;
}

}  // namespace conecut::bcc
