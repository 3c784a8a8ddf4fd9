#include "relaxations/completion.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include "bcc/context.hpp"
#include "bcc/domain/propagation.hpp"
#include "ipm/engine.hpp"
#include "relaxations/conic/ipm_relaxation.hpp"
#include "relaxations/outer/feasibility_problem.hpp"
#include "relaxations/outer/lp_relaxation.hpp"
#include "relaxations/registry.hpp"

namespace conecut::bcc {
namespace {

constexpr std::int64_t most_active_set_work = 50'000'000;

/// The quadratic objective if it accounts for all cones, and no other engine has been asked for.
const presolve::QuadraticObjective* sole_objective(const Context& context) {
  const ContinuousMethod method = continuous_method(context.settings);
  const bool is_allowed = method == ContinuousMethod::any || method == ContinuousMethod::active_set;
  if (!is_allowed || !has_only_norms(context.problem)) return nullptr;
  const presolve::QuadraticObjective* objective = context.formulation.structure().quadratic_objective();
  return objective != nullptr && objective->epigraphs.size() == context.problem.cones.size() ? objective : nullptr;
}

class Completer final : public Completion {
 public:
  Completer(const Context& context, Stats& stats);

  void add_constraint(SharedCut cut) override { constraints_.add(std::move(cut), Scope::global); }
  bool complete(std::span<const double> columns, Accuracy accuracy) override;
  void complete_by_other_means(std::span<const double> columns) override;
  std::span<const double> complete_for_duals(std::span<const double> columns) override;
  proof::ProvedBound bound() const override { return bound_; }
  Incumbent::Verdict offer(std::span<const double> columns, Leaning leaning) override;
  std::int64_t work() const override;

 private:
  Incumbent::Verdict solve_and_offer(Relaxation& relaxation, Accuracy accuracy);
  bool find_point(Accuracy accuracy, bool needs_duals = false);
  std::optional<bool> find_point_by_active_set(Accuracy accuracy);
  template <class Solve>
  bool with_integers_of(std::span<const double> columns, Solve solve);
  LpRelaxation& linear();

  Context context_;
  Stats& stats_;
  bool is_conic_ = ipm::takes(context_.problem);
  Domain domain_;
  Propagation propagation_;
  ActiveCuts constraints_;
  IpmRelaxation conic_;
  std::unique_ptr<LpRelaxation> linear_, quadratic_;
  const presolve::QuadraticObjective* objective_ = sole_objective(context_);  // until the active set fails on it
  FeasibilityProblem feasibility_;
  std::span<const double> cone_duals_;
  proof::ProvedBound bound_;
  std::optional<double> optimum_;  // for the last integers, as far as a solve could tell; their bound may be weaker
};

Completer::Completer(const Context& context, Stats& stats)
    : context_(context),
      stats_(stats),
      domain_(context.problem),
      propagation_(context.problem, domain_, context.settings.feasibility_tolerance, context.limits.check()),
      conic_(context, constraints_, stats),
      feasibility_(context, stats) {
  context.formulation.logic().impose_on(domain_);
  propagation_.run(infinity);
}

template <class Solve>
bool Completer::with_integers_of(std::span<const double> columns, Solve solve) {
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
  const Logic& logic = context_.formulation.logic();
  bool accepted = false, had_choice = false;
  for (int k = 0; k < logic.size() && propagation_.run(infinity); ++k)
    had_choice = logic.settle(k, domain_, columns) || had_choice;
  try {
    accepted = propagation_.run(infinity) && solve();
  } catch (const Stopped&) {
    cone_duals_ = {};  // the LP was still being set up
  }
  if (had_choice) bound_ = {};  // other points have the same integers
  domain_.backtrack(start);
  return accepted;
}

bool Completer::complete(std::span<const double> columns, Accuracy accuracy) {
  return with_integers_of(columns, [&] { return find_point(accuracy); });
}

Incumbent::Verdict Completer::offer(std::span<const double> columns, Leaning leaning) {
  using Verdict = Incumbent::Verdict;
  Verdict verdict = context_.incumbent.offer_columns(columns, leaning);
  if (verdict != Verdict::doubtful) return verdict;
  const double objective = context_.problem.objective(columns);
  const bool has_improved = complete(columns, Accuracy::normal);
  const bool leans = !optimum_ || objective < *optimum_ - context_.settings.allowed_gain(objective);
  verdict = leans ? Verdict::no_better : context_.incumbent.offer_columns(columns);
  return has_improved ? Verdict::accepted : verdict;
}

void Completer::complete_by_other_means(std::span<const double> columns) {
  with_integers_of(columns, [this] {
    LpRelaxation& relaxation = linear();
    if (is_conic_) relaxation.limit_work(work_for_last_resort(conic_.work()));
    const bool accepted = solve_and_offer(relaxation, Accuracy::high) == Incumbent::Verdict::accepted;
    relaxation.limit_work(std::numeric_limits<std::int64_t>::max());
    return accepted;
  });
}

std::span<const double> Completer::complete_for_duals(std::span<const double> columns) {
  with_integers_of(columns, [this] { return find_point(Accuracy::normal, true); });
  const bool has_duals = std::ranges::any_of(cone_duals_, [](double dual) { return dual != 0.0; });
  return has_duals || context_.problem.num_cones() == 0 ? cone_duals_ : feasibility_.cone_duals(columns);
}

std::int64_t Completer::work() const {
  return conic_.work() + (linear_ ? linear_->work() : 0) + (quadratic_ ? quadratic_->work() : 0) + feasibility_.work() +
         propagation_.work();
}

LpRelaxation& Completer::linear() {
  if (!linear_) linear_ = std::make_unique<LpRelaxation>(context_, constraints_, stats_);
  return *linear_;
}

/// Nothing if that has not settled the integers.
std::optional<bool> Completer::find_point_by_active_set(Accuracy accuracy) {
  if (!quadratic_) quadratic_ = std::make_unique<LpRelaxation>(context_, constraints_, stats_, objective_);
  quadratic_->limit_work(quadratic_->work() + most_active_set_work);
  const Incumbent::Verdict verdict = solve_and_offer(*quadratic_, accuracy);
  if (!optimum_) objective_ = nullptr;
  if (!optimum_ || verdict == Incumbent::Verdict::infeasible) return std::nullopt;
  return verdict == Incumbent::Verdict::accepted;
}

bool Completer::find_point(Accuracy accuracy, bool needs_duals) {
  if (objective_ != nullptr && accuracy != Accuracy::high && !needs_duals) {
    if (const std::optional<bool> accepted = find_point_by_active_set(accuracy)) return *accepted;
  }
  const bool wants_conic = accuracy == Accuracy::high || context_.problem.num_cones() > 0 ||
                           continuous_method(context_.settings) == ContinuousMethod::interior_point;
  Relaxation& relaxation = wants_conic && is_conic_ ? static_cast<Relaxation&>(conic_) : linear();
  const Incumbent::Verdict verdict = solve_and_offer(relaxation, accuracy);
  if (verdict == Incumbent::Verdict::infeasible && accuracy != Accuracy::high) return find_point(Accuracy::high);
  return verdict == Incumbent::Verdict::accepted;
}

Incumbent::Verdict Completer::solve_and_offer(Relaxation& relaxation, Accuracy accuracy) {
  const RelaxedSolution solution = relaxation.solve(domain_, context_.incumbent.objective_limit(), accuracy);
  cone_duals_ = solution.cone_duals;
  bound_ = stronger(bound_, solution.bound);
  if (solution.outcome == Outcome::solved || solution.outcome == Outcome::pruned) {
    optimum_ =
        std::max(bound_.value(), solution.leaning == Leaning::yes ? optimum_.value_or(infinity) : solution.objective);
  }
  if (solution.x.empty()) return Incumbent::Verdict::no_better;
  const Incumbent::Verdict verdict = context_.incumbent.offer_columns(solution.x, solution.leaning);
  return verdict == Incumbent::Verdict::doubtful ? Incumbent::Verdict::infeasible : verdict;
}

}  // namespace

std::unique_ptr<Completion> make_completion(const Context& context, Stats& stats) {
  return std::make_unique<Completer>(context, stats);
}

}  // namespace conecut::bcc
