#include "bcc/nodes/active_node.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/assertion.hpp"

namespace conecut::bcc {
namespace {

constexpr double exactly_integral = 1e-10;

bool is_tighter(BoundChange change, const Domain& domain) {
  const auto [column, side, value] = change;
  return side == Side::lower ? value > domain.lower()[column] : value < domain.upper()[column];
}

}  // namespace

ActiveNode::ActiveNode(const Context& context, Stats& stats)
    : context_(context),
      stats_(stats),
      path_(context.formulation.problem_with_logic(), context.settings.feasibility_tolerance,
            context.settings.learn_conflicts, context.limits.check()),
      pool_(path_.cuts(), context.problem.num_columns()),
      completion_(context.engine.make_completion(context, stats)),
      relaxation_(context.engine.make_relaxation(context, path_.cuts(), *completion_, stats)),
      pseudocosts_(context.problem.num_columns()) {
  context.formulation.logic().impose_on(path_.domain());
}

void ActiveNode::activate(const Node& node) {
  CONECUT_ASSERT(trials_.empty() && !in_round_);
  const std::int64_t work_before = total_work();
  follow_root();
  must_resume_ = node.saved_start && node.parent != step();
  node_ = node;
  step_ = Shared<Step>::make(node.parent, node.branching);
  separation_round_ = 0;
  objective_ = node.bound;
  x_.clear();
  cone_duals_.clear();
  fractional_.clear();
  suggested_ = -1;
  tried_.clear();
  ++node_count_;
  path_.switch_to(step_, context_.incumbent.objective_limit());
  apply_root_fixings();
  context_.debug.check_domain(*step(), domain(), "propagation");
  node_work_ += total_work() - work_before;
}

RelaxedSolution ActiveNode::solve(Accuracy accuracy) {
  const std::int64_t work_before = total_work();
  if (std::exchange(must_resume_, false)) relaxation_->resume(*node_.saved_start);
  const RelaxedSolution solution = solve_and_learn(accuracy);
  node_work_ += total_work() - work_before;

  raise_bound(solution.bound, "the relaxation");
  learn_from_branching(solution);
  objective_ = solution.objective;
  x_.assign(solution.x.begin(), solution.x.end());
  cone_duals_.assign(solution.cone_duals.begin(), solution.cone_duals.end());
  x_is_feasible_vertex_ = solution.is_feasible_vertex;
  x_leaning_ = solution.leaning;
  own_costs_.take(solution, domain());
  if (step()->depth == 0) root_costs_ = own_costs_;
  collect_fractional();
  suggested_ =
      solution.suggested_column >= 0 && is_fractional(x_[solution.suggested_column]) ? solution.suggested_column : -1;
  return solution;
}

RelaxedSolution ActiveNode::solve_and_learn(Accuracy accuracy) {
  CONECUT_ASSERT(!domain().empty());
  const RelaxedSolution solution = relaxation_->solve(domain(), context_.incumbent.cutoff(), accuracy);
  CONECUT_ASSERT(solution.outcome != Outcome::pruned || solution.bound.value() >= context_.incumbent.cutoff());
  CONECUT_ASSERT(solution.x.empty() || std::ssize(solution.x) == context_.problem.num_columns());
  if (solution.outcome == Outcome::pruned && path_.wants_proof() && relaxation_->explain(proof_)) {
    path_.learn(proof_, context_.incumbent.objective_limit());
  }
  return solution;
}

void ActiveNode::raise_bound(proof::ProvedBound bound, std::string_view culprit) {
  CONECUT_ASSERT(!std::isnan(bound.value()));
  if (bound.value() > node_.bound) node_.bound = rely_on(bound, stats_);
  node_.bound = context_.incumbent.round_up(node_.bound);
  context_.debug.check_bound(*step(), node_.bound, culprit);
}

bool ActiveNode::tighten(BoundChange change, std::string_view culprit, const std::vector<BoundChange>* reason) {
  if (domain().empty() || !is_tighter(change, domain())) return !domain().empty();
  const double limit = context_.incumbent.objective_limit();
  if (!trials_.empty()) return path_.assume(change, limit, reason);

  ++changes_;
  path_.deduce(change, limit, reason);
  context_.debug.check_domain(*step(), domain(), culprit);
  return !domain().empty();
}

void ActiveNode::make_empty(std::string_view culprit) {
  path_.domain().make_empty();
  if (trials_.empty()) context_.debug.check_domain(*step(), domain(), culprit);
}

void ActiveNode::add_cut(Cut cut, Scope scope, std::string_view culprit) {
  context_.debug.check_cut(*step(), cut, scope, culprit);
  ++changes_;
  if (step()->depth == 0) scope = Scope::global;
  if (in_round_) {
    pool_.propose(std::move(cut), scope, x_);
  } else if (scope == Scope::global) {
    pool_.enforce(std::move(cut));
  } else {
    path_.add_local_cut(std::move(cut));
  }
}

void ActiveNode::add_constraint(Cut cut, std::string_view culprit) {
  context_.debug.check_cut(*step(), cut, Scope::global, culprit);
  ++changes_;
  const SharedCut shared = std::make_shared<const Cut>(std::move(cut));
  pool_.enforce(shared);
  completion_->add_constraint(shared);
}

int ActiveNode::end_round(int limit) {
  in_round_ = false;
  ++separation_round_;
  std::vector<Cut> local;
  const int count = pool_.select(limit, local);
  for (Cut& cut : local) path_.add_local_cut(std::move(cut));
  return count;
}

// Rounding an almost-integer value can pass the check and still gain from the tolerance, so unless the integers
// were fixed in the solve, they are fixed now and the rest is solved again.
void ActiveNode::offer_integral(const RelaxedSolution& solution) {
  const std::span<const double> x = solution.x;
  const bool is_exact =
      domain().integers_fixed() || (solution.is_feasible_vertex && is_integral(domain(), x, exactly_integral));
  // A cut may take over the multiplier of a constraint, whose violation then seems to be worth nothing.
  const bool has_cuts = !cuts().global().empty() || !cuts().local().empty();
  const Leaning leaning = has_cuts && solution.leaning == Leaning::no ? Leaning::unknown : solution.leaning;
  if (is_exact && completion_->offer(x, leaning) != Incumbent::Verdict::infeasible) return;
  completion_->complete(x, Accuracy::normal);
}

// Once the integers are fixed, the cuts are all tight or implied, and only spoil the accuracy of a conic solve.
void ActiveNode::solve_leaf_without_cuts() {
  completion_->complete(domain().lower(), Accuracy::high);
  raise_bound(completion_->bound(), "the relaxation");
  if (is_pruned() || context_.incumbent.is_proved_by(bound())) return;
  completion_->complete_by_other_means(domain().lower());
  raise_bound(completion_->bound(), "the relaxation");
}

const RootDomain& ActiveNode::root() {
  follow_root();
  return root_;
}

void ActiveNode::follow_root() {
  if (step() && step()->depth == 0 && trials_.empty()) root_.follow(domain());
}

void ActiveNode::apply_root_fixings() {
  const double limit = context_.incumbent.objective_limit();
  if (std::exchange(root_fixings_limit_, limit) > limit) {
    root_costs_.fix(limit, [this](BoundChange change) {
      const int j = change.column;
      const bool crosses = change.value < root_.lower()[j] || change.value > root_.upper()[j];
      if (crosses || root_.tighten(change)) root_fixings_.push_back(change);
    });
  }
  for (const BoundChange& change : root_fixings_) {
    if (is_tighter(change, domain()) && !path_.assume(change, limit)) return;
  }
}

void ActiveNode::fix_by_reduced_costs() {
  own_costs_.fix(context_.incumbent.objective_limit(),
                 [this](BoundChange change) { tighten(change, "reduced-cost fixing"); });
}

void ActiveNode::begin_trial() {
  follow_root();
  if (trials_.empty()) relaxation_->begin_trials();
  trials_.push_back(domain().mark());
}

void ActiveNode::end_trial() {
  CONECUT_ASSERT(!trials_.empty());
  path_.domain().backtrack(trials_.back());
  trials_.pop_back();
  if (trials_.empty()) relaxation_->end_trials();
}

RelaxedSolution ActiveNode::solve_trial(Accuracy accuracy) {
  if (domain().empty()) return bound_alone(Outcome::pruned, proof::ProvedBound::of_empty_box());
  const bool is_bare = trials_.empty();
  if (is_bare) begin_trial();
  RelaxedSolution solution = solve_and_learn(accuracy);
  if (solution.bound.value() > node_.bound) rely_on(solution.bound, stats_);
  if (!solution.x.empty() && is_integral(domain(), solution.x, context_.settings.integrality_tolerance)) {
    offer_integral(solution);
  }
  if (is_bare) {
    trial_x_.assign(solution.x.begin(), solution.x.end());
    solution.x = trial_x_;
    end_trial();
  }
  return solution;
}

double ActiveNode::try_branch(const Candidate& candidate, Direction direction) {
  const int column = candidate.column;
  const double floor = std::floor(candidate.value);
  const BoundChange change =
      direction == Direction::down ? BoundChange::at_most(column, floor) : BoundChange::at_least(column, floor + 1.0);
  begin_trial();
  tighten(change, {});
  const RelaxedSolution solution = solve_trial(Accuracy::rough);
  end_trial();

  const double gain = gain_of(solution, objective_);
  if (trials_.empty()) {  // inside another trial, the result is not about this node
    observe(column, direction, gain, std::abs(change.value - candidate.value));
    if (tried_.empty() || tried_.back().column != column || tried_.back().floor != floor) {
      tried_.push_back({column, floor});
    }
    tried_.back().bounds[static_cast<int>(direction)] = solution.bound;
  }
  if (bound_of_trial(solution.bound) >= context_.incumbent.cutoff()) return infinity;
  return std::isfinite(gain) ? std::max(gain, 0.0) : 0.0;
}

Knowledge ActiveNode::knowledge() const {
  return {path_.root(), {cuts().global().begin(), cuts().global().end()}, pseudocosts_};
}

void ActiveNode::adopt(const Knowledge& knowledge) {
  step_ = nullptr;
  path_.switch_to(knowledge.root, context_.incumbent.objective_limit());
  root_ = {};
  root_.follow(domain());
  root_fixings_.clear();
  root_fixings_limit_ = infinity;
  pool_.replace_in_force(knowledge.cuts);
  pseudocosts_ = knowledge.pseudocosts;
}

void ActiveNode::share_to(News& news) {
  news_ = &news;
  pool_.share_to(news.cuts);
  if (Conflicts* conflicts = path_.conflicts()) conflicts->share_to(news.clauses);
}

void ActiveNode::adopt(const News& news) {
  for (const Solution& point : news.points) context_.incumbent.adopt(point);
  for (const Pseudocosts::Observation& seen : news.gains) pseudocosts_.add(seen);
  for (const SharedCut& cut : news.cuts) pool_.adopt(cut);
  if (Conflicts* conflicts = path_.conflicts()) {
    for (const std::vector<BoundChange>& clause : news.clauses) conflicts->adopt(clause);
  }
}

void ActiveNode::observe(int column, Direction direction, double gain, double distance) {
  const auto seen = Pseudocosts::observation(column, direction, gain, distance);
  if (!seen) return;
  pseudocosts_.add(*seen);
  if (news_ != nullptr) news_->gains.push_back(*seen);
}

bool ActiveNode::is_fractional(double value) const {
  return std::abs(value - std::rint(value)) > context_.settings.integrality_tolerance;
}

void ActiveNode::narrow_candidates(const Guidance& guidance) {
  guidance.keep_most_urgent(fractional_);
  if (suggested_ >= 0 && std::ranges::count(fractional_, suggested_, &Candidate::column) == 0) suggested_ = -1;
}

void ActiveNode::collect_fractional() {
  fractional_.clear();
  if (x_.empty()) return;
  for (const int j : domain().integers()) {
    x_[j] = std::clamp(x_[j], domain().lower()[j], domain().upper()[j]);
    if (!is_fractional(x_[j])) continue;
    fractional_.push_back(
        {j, context_.formulation.variables().variable_of(j), x_[j], std::abs(x_[j] - std::round(x_[j]))});
  }
}

void ActiveNode::learn_from_branching(const RelaxedSolution& solution) {
  const double distance = std::exchange(node_.distance, 0.0);
  if (distance == 0.0) return;
  const BoundChange& branching = step()->branching;
  const Direction direction = branching.side == Side::upper ? Direction::down : Direction::up;
  observe(branching.column, direction, gain_of(solution, node_.parent_objective), distance);
  if (Conflicts* conflicts = path_.conflicts(); conflicts != nullptr && solution.outcome == Outcome::solved)
    conflicts->weights().add_branching(node_.parent_objective, solution.objective);
}

double ActiveNode::conflict_weight(int column) {
  return path_.conflicts() != nullptr ? path_.conflicts()->weights().of(column) : 1.0;
}

/// Not finite when there is nothing to learn. A pruned child gained at least the way to the cutoff.
double ActiveNode::gain_of(const RelaxedSolution& solution, double parent_objective) const {
  if (solution.outcome == Outcome::solved) return solution.objective - parent_objective;
  if (solution.outcome != Outcome::pruned) return infinity;
  const double bound = solution.bound.value();
  return (std::isfinite(bound) ? bound : context_.incumbent.cutoff()) - parent_objective;
}

}  // namespace conecut::bcc
