#include "relaxations/completion.hpp"

#include <cmath>
#include <limits>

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

template <class Solve>
bool Completion::with_integers_of(std::span<const double> columns, Solve solve) {
  bound_ = {};
  optimum_.reset();
  cone_duals_ = {};
  if (context_.limits.check().must_stop_after(20 * columns.size())) return false;
  const Domain::Mark start = domain_.mark();
  for (const int j : domain_.integers()) {
    if (!std::isfinite(columns[j])) domain_.make_empty();
    domain_.tighten(BoundChange::at_least(j, std::round(columns[j])));
    domain_.tighten(BoundChange::at_most(j, std::round(columns[j])));
  }
  bool accepted = false;
  try {
    accepted = propagation_.run(infinity) && solve();
  } catch (const Stopped&) {
    cone_duals_ = {};  // the LP was still being set up
  }
  domain_.backtrack(start);
  return accepted;
}

bool Completion::complete(std::span<const double> columns, Accuracy accuracy) {
  return with_integers_of(columns, [&] { return find_point(accuracy); });
}

Incumbent::Verdict Completion::offer(std::span<const double> columns, Leaning leaning) {
  using Verdict = Incumbent::Verdict;
  Verdict verdict = context_.incumbent.offer_columns(columns, leaning);
  if (verdict != Verdict::doubtful) return verdict;
  const double objective = context_.problem.objective(columns);
  const bool has_improved = complete(columns);
  const bool leans = !optimum_ || objective < *optimum_ - context_.settings.allowed_gain(objective);
  verdict = leans ? Verdict::no_better : context_.incumbent.offer_columns(columns);
  return has_improved ? Verdict::accepted : verdict;
}

void Completion::complete_by_cutting_planes(std::span<const double> columns) {
  with_integers_of(columns, [this] {
    LpRelaxation& relaxation = linear();
    if (context_.norms.empty()) relaxation.limit_work(work_for_last_resort(conic_.work()));
    const bool accepted = solve_and_offer(relaxation, Accuracy::high) == Incumbent::Verdict::accepted;
    relaxation.limit_work(std::numeric_limits<std::int64_t>::max());
    return accepted;
  });
}

std::span<const double> Completion::complete_for_tangents(std::span<const double> columns) {
  complete(columns);
  const bool has_duals = std::ranges::any_of(cone_duals_, [](double dual) { return dual != 0.0; });
  return has_duals || context_.problem.num_cones() == 0 ? cone_duals_ : feasibility_.cone_duals(columns);
}

std::int64_t Completion::work() const {
  return conic_.work() + (linear_ ? linear_->work() : 0) + feasibility_.work() + propagation_.work();
}

LpRelaxation& Completion::linear() {
  if (!linear_) linear_ = std::make_unique<LpRelaxation>(context_, lazy_rows_, stats_);
  return *linear_;
}

bool Completion::find_point(Accuracy accuracy) {
  const bool wants_conic =
      accuracy == Accuracy::high || context_.problem.num_cones() > 0 || context_.settings.engine == Engine::ipm;
  Relaxation& relaxation = wants_conic && context_.norms.empty() ? static_cast<Relaxation&>(conic_) : linear();
  const Incumbent::Verdict verdict = solve_and_offer(relaxation, accuracy);
  if (verdict == Incumbent::Verdict::infeasible && accuracy != Accuracy::high) return find_point(Accuracy::high);
  return verdict == Incumbent::Verdict::accepted;
}

Incumbent::Verdict Completion::solve_and_offer(Relaxation& relaxation, Accuracy accuracy) {
  Incumbent& incumbent = context_.incumbent;
  do {
    for (const SharedCut& row : incumbent.lazy_rows().subspan(lazy_rows_.global().size())) {
      lazy_rows_.add(row, Scope::global);
    }
    const RelaxedSolution solution = relaxation.solve(domain_, incumbent.objective_limit(), accuracy);
    cone_duals_ = solution.cone_duals;
    bound_ = stronger(bound_, solution.bound);
    if (solution.outcome == Outcome::solved || solution.outcome == Outcome::pruned) {
      optimum_ =
          std::max(bound_.value(), solution.leaning == Leaning::yes ? optimum_.value_or(infinity) : solution.objective);
    }
    if (solution.x.empty()) return Incumbent::Verdict::no_better;
    const Incumbent::Verdict verdict = incumbent.offer_columns(solution.x, solution.leaning);
    if (verdict == Incumbent::Verdict::doubtful) break;
    if (verdict != Incumbent::Verdict::infeasible) return verdict;
  } while (incumbent.lazy_rows().size() > lazy_rows_.global().size());
  return Incumbent::Verdict::infeasible;
}

}  // namespace conecut::bcc
