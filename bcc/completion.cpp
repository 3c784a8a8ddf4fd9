#include "bcc/completion.hpp"

#include <cmath>

#include "bcc/outer/lp_relaxation.hpp"

namespace conecut::bcc {

Completion::Completion(const Context& context, Stats& stats)
    : context_(context),
      stats_(stats),
      domain_(context.problem),
      propagation_(context.problem, domain_, context.settings.feasibility_tolerance, context.limits.check()),
      conic_(context, lazy_rows_, stats),
      feasibility_(context, stats) {
  propagation_.run(infinity);
}

bool Completion::complete(std::span<const double> columns, Accuracy accuracy) {
  bound_ = -infinity;
  cone_duals_ = {};
  const Domain::Mark start = domain_.mark();
  for (const int j : domain_.integers()) {
    if (!std::isfinite(columns[j])) domain_.make_empty();
    domain_.tighten(BoundChange::at_least(j, std::round(columns[j])));
    domain_.tighten(BoundChange::at_most(j, std::round(columns[j])));
  }
  bool accepted = false;
  try {
    accepted = propagation_.run(infinity) && solve_and_offer(accuracy);
  } catch (const Stopped&) {
    cone_duals_ = {};  // the LP was still being set up
  }
  domain_.backtrack(start);
  return accepted;
}

std::span<const double> Completion::complete_for_tangents(std::span<const double> columns) {
  complete(columns);
  const bool has_duals = std::ranges::any_of(cone_duals_, [](double dual) { return dual != 0.0; });
  return has_duals || context_.problem.num_cones() == 0 ? cone_duals_ : feasibility_.cone_duals(columns);
}

std::int64_t Completion::work() const {
  return conic_.work() + (linear_ ? linear_->work() : 0) + feasibility_.work() + propagation_.work();
}

Relaxation& Completion::relaxation(Accuracy accuracy) {
  const bool wants_conic =
      accuracy == Accuracy::high || context_.problem.num_cones() > 0 || context_.settings.engine == Engine::ipm;
  if (wants_conic && context_.norms.empty()) return conic_;
  if (!linear_) linear_ = std::make_unique<LpRelaxation>(context_, lazy_rows_, stats_);
  return *linear_;
}

bool Completion::solve_and_offer(Accuracy accuracy) {
  Incumbent& incumbent = context_.incumbent;
  do {
    for (const SharedCut& row : incumbent.lazy_rows().subspan(lazy_rows_.global().size())) {
      lazy_rows_.add(row, Scope::global);
    }
    const RelaxedSolution solution = relaxation(accuracy).solve(domain_, incumbent.objective_limit(), accuracy);
    cone_duals_ = solution.cone_duals;
    bound_ = std::max(bound_, solution.bound);
    if (solution.x.empty()) return false;
    const Incumbent::Verdict verdict = incumbent.offer_columns(solution.x);
    if (verdict != Incumbent::Verdict::infeasible) return verdict == Incumbent::Verdict::accepted;
  } while (incumbent.lazy_rows().size() > lazy_rows_.global().size());
  return accuracy != Accuracy::high && solve_and_offer(Accuracy::high);
}

}  // namespace conecut::bcc
