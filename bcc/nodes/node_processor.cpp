#include "bcc/nodes/node_processor.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "bcc/nodes/unbounded_node.hpp"
#include "bcc/plugins/plugin_view.hpp"
#include "model/logic/blocks.hpp"

namespace conecut::bcc {
namespace {

constexpr std::int64_t slow_root_work = 100'000'000;  // a first point should not wait for rounds of cuts this dear
constexpr double share_for_completions = 0.2;         // of the work on nodes, at points that violate the logic
constexpr double least_move = 1e-12;                  // a solution that moves less has not answered a handler's cuts
constexpr double any_violation = -1.0;

bool has_moved(std::span<const double> before, std::span<const double> after) {
  return !std::ranges::equal(before, after, [](double a, double b) { return std::abs(a - b) <= least_move; });
}

/// An engine may leave out what confines a column that it has eliminated. A handler would then branch on the same
/// solution for ever.
bool obeys_node(ActiveNode& node, const Settings& settings) {
  const std::span<const double> x = node.x();
  const double tolerance = settings.feasibility_tolerance;
  if (x.empty()) return true;
  const Domain& domain = node.domain();
  for (int j = 0; j < std::ssize(x); ++j) {
    if (domain.is_imposed(j) && std::max(domain.lower()[j] - x[j], x[j] - domain.upper()[j]) > tolerance) return false;
  }
  return std::ranges::none_of(node.cuts().local(), [&](const SharedCut& cut) {
    return std::holds_alternative<Row>(*cut) && violation(*cut, x) > tolerance;
  });
}

}  // namespace

NodeProcessor::NodeProcessor(const Context& context, PluginSet& plugins, Stats& stats)
    : context_(context),
      plugins_(plugins),
      node_(context, stats),
      cut_loop_(context, node_),
      generator_(context.settings.seed),
      relaxation_seconds_(stats.phases["relaxations"]) {}

double NodeProcessor::process(const Node& node, std::vector<Child>& children) {
  node_.activate(node);
  run_propagators();
  if (is_finished()) return node_.bound();

  std::optional<Split> split;
  do {
    if (!tighten_bounds(split)) return node_.bound();
  } while (!split && node_.reopen_root());

  if (!split) split = ask_branching_rule();
  if (!split && node_.fractional().empty()) split = logic_split(logic_, node_, node_.x(), any_violation);
  if (split && split->children && split->children->empty()) node_.make_empty("a branching");
  if (!split) split = fallback_split(node_);
  const double discarded = use_tried_branchings();
  if (!split || node_.is_pruned()) return std::min(discarded, node_.bound());

  add_children(*split, children);
  if (node_.step()->depth == 0) cut_loop_.review_root();
  node_.leave_root();
  return discarded;
}

/// From below by cuts, and from above by heuristics. Returns whether the node must still be split.
bool NodeProcessor::tighten_bounds(std::optional<Split>& split) {
  solve_and_separate();
  if (is_finished()) return false;
  if (context_.engine.gives_up_at_root && node_.step()->depth == 0 && node_.x().empty()) return false;

  split = urgent_logic_split();
  if (!split && node_.fractional().empty() && settle_integral_node(split)) return false;
  const int improvements = context_.incumbent.improvements();
  run_heuristics();
  if (context_.incumbent.improvements() > improvements && !node_.is_pruned()) node_.fix_by_reduced_costs();
  return !is_finished();
}

double NodeProcessor::scout(bool with_heuristics, std::function<bool()> must_hurry) {
  must_hurry_ = std::move(must_hurry);
  node_.activate({});
  run_propagators();
  do {
    if (!is_finished()) solve_and_separate();
    if (!is_finished() && !node_.x().empty() && node_.fractional().empty()) node_.offer_own_solution();
    if (with_heuristics) run_heuristics();
  } while (node_.reopen_root() && !is_hurried());
  must_hurry_ = {};
  cut_loop_.review_root();
  node_.leave_root();
  return std::min(node_.bound(), context_.incumbent.objective());
}

void NodeProcessor::add_children(const Split& split, std::vector<Child>& children) {
  const Shared<const SavedStart> saved_start = node_.saved_start();
  if (split.children) {
    node_.step()->ensure_extras().children = *split.children;
    for (int place = 0; place < std::ssize(*split.children); ++place)
      children.emplace_back(make_child(node_, place)).node.saved_start = saved_start;
    return;
  }
  if (split.column < 0) node_.step()->ensure_extras().split_terms = split.terms;
  if (!split.further.empty()) node_.step()->ensure_extras().children = split.further;
  for (const Direction direction : {Direction::down, Direction::up}) {
    Node& child = children.emplace_back(make_child(node_, split, direction)).node;
    child.saved_start = saved_start;
    children.back().is_hinted = guidance_.hinted_child(split.column, split.below) == direction;
    context_.debug.check_bound(Step(child.parent, child.branching), child.bound, "strong branching");
  }
}

Problem NodeProcessor::tightened_problem() {
  Problem problem = context_.problem;
  // Each orbit gets the tightest bounds of any of its columns. Cuts would hide the symmetry from the next search.
  const presolve::Symmetry& symmetry = context_.formulation.symmetry();
  for (const int j : node_.domain().integers()) {
    const int first = symmetry.representative_of(j);
    problem.lower[first] = std::max(problem.lower[first], node_.root().lower()[j]);
    problem.upper[first] = std::min(problem.upper[first], node_.root().upper()[j]);
  }
  std::size_t moving = 0, free = 0;
  for (const int j : node_.domain().integers()) {
    problem.lower[j] = problem.lower[symmetry.representative_of(j)];
    problem.upper[j] = problem.upper[symmetry.representative_of(j)];
    free += problem.lower[j] < problem.upper[j] ? 1 : 0;
    moving += problem.lower[j] < problem.upper[j] && !symmetry.moves_of(j).empty() ? 1 : 0;
  }
  if (2 * moving <= free) {
    for (const SharedCut& cut : node_.cuts().global()) append_to(problem, with_room_for_rounding(*cut, problem));
  }
  copy_logic(context_.formulation.problem_with_logic(), problem);
  return problem;
}

void NodeProcessor::run_propagators() {
  const auto run = [this](auto& installed) {
    for (auto& [plugin, account] : installed) {
      if (node_.is_pruned()) return;
      if (!account.defines_constraints && !is_due(account)) continue;
      PluginView view(context_, node_, generator_, account);
      plugin->propagate(view);
    }
  };
  run(plugins_.handlers);
  run(plugins_.propagators);
}

void NodeProcessor::solve_and_separate() {
  const bool lacks_point = node_.step()->depth == 0 && !context_.incumbent.exists();
  if (lacks_point) run_blind_heuristics();
  if (is_finished()) return;
  const int improvements = context_.incumbent.improvements();
  solve(Accuracy::normal);
  if (lacks_point && node_.node_work() > slow_root_work && context_.incumbent.improvements() == improvements)
    run_heuristics();
  while (!is_finished() && cut_loop_.wants_round() && !is_hurried() && run_separators()) solve(Accuracy::normal);
  cut_loop_.finish();
}

void NodeProcessor::solve(Accuracy accuracy) {
  const Stopwatch stopwatch;
  const RelaxedSolution solution = node_.solve(accuracy);
  relaxation_seconds_ += stopwatch.seconds();
  if (node_.is_pruned()) return;
  node_.fix_by_reduced_costs();

  far_point_.clear();
  if (solution.outcome == Outcome::unbounded || (solution.outcome == Outcome::failed && node_.bound() == -infinity))
    look_for_ray(solution);
}

/// The nodes of one tree have much the same rays, so the search for an integer one is repeated ever more rarely. But
/// each way to settle the logic has rays of its own.
void NodeProcessor::look_for_ray(const RelaxedSolution& solution) {
  if (!logic_.empty()) far_point_ = far_point(solution, context_.problem.num_columns());
  if (found_integer_ray_) return;
  const bool is_time = std::has_single_bit(++unbounded_solves_);
  if (logic_.empty()) {
    found_integer_ray_ = is_time && context_.engine.has_integer_ray(context_, solution.ray, node_.stats());
    if (found_integer_ray_ && !context_.incumbent.exists()) offer_any_point(context_.problem, context_, node_);
    return;
  }
  const bool may_be_new = node_.step()->restriction() != nullptr || node_.domain().integers_fixed();
  if (is_time || (may_be_new && !logic_.branch(node_.domain(), {}, any_violation)))
    found_integer_ray_ = is_unbounded_case(context_, node_, far_point_);
}

/// Branching on the logic always comes to an end. So it goes first where branching on integers might not: under an
/// unbounded relaxation, and where a fractional integer lacks a bound.
std::optional<Split> NodeProcessor::urgent_logic_split() {
  if (logic_.empty() || node_.domain().empty()) return std::nullopt;
  if (!far_point_.empty()) return logic_split(logic_, node_, far_point_, any_violation);
  const auto lacks_bound = [&domain = node_.domain()](const Candidate& candidate) {
    return std::isinf(domain.upper()[candidate.column] - domain.lower()[candidate.column]);
  };
  if (std::ranges::none_of(node_.fractional(), lacks_bound)) return std::nullopt;
  return logic_split(logic_, node_, node_.x(), context_.settings.feasibility_tolerance);
}

/// Returns whether the relaxation is worth solving again.
bool NodeProcessor::run_separators() {
  cut_loop_.begin_round();
  for (auto& [separator, account] : plugins_.separators) {
    if (is_finished()) break;
    const bool is_wanted = context_.engine.gains_from_cuts && (account.is_forced || !cut_loop_.is_resting());
    if ((!is_wanted && !account.is_users) || !is_due(account)) continue;
    PluginView view(context_, node_, generator_, account);
    separator->separate(view);
  }
  return cut_loop_.end_round() && !is_finished();
}

void NodeProcessor::run_blind_heuristics() {
  for (auto& [heuristic, account] : plugins_.heuristics) {
    if (account.needs_solution || is_finished()) continue;
    PluginView view(context_, node_, generator_, account);
    heuristic->search(view);
  }
}

void NodeProcessor::run_heuristics() {
  for (auto& [heuristic, account] : plugins_.heuristics) {
    if (node_.fractional().empty() || is_finished() || is_hurried()) return;
    if (!is_due(account)) continue;
    PluginView view(context_, node_, generator_, account);
    heuristic->search(view);
  }
}

/// Returns whether the node is closed. An integral solution alone does not close it: the bound must meet a checked
/// point, which it does not where a big-M row leans on a value that is only almost an integer.
/// A constraint that the solution violates may give the split.
bool NodeProcessor::settle_integral_node(std::optional<Split>& split) {
  std::vector<double> enforced;  // the solution that the handlers last cut off
  for (Accuracy accuracy = Accuracy::normal; node_.fractional().empty(); solve(accuracy)) {
    if (node_.is_pruned()) break;
    if ((split = logic_split(logic_, node_, node_.x(), context_.settings.feasibility_tolerance))) {
      const double budget = share_for_completions * static_cast<double>(node_.node_work());
      if (!node_.x().empty() && static_cast<double>(node_.completion_work()) <= budget) node_.complete(node_.x());
      break;
    }
    if (offer_closes_node() || is_finished()) break;
    const std::int64_t changes = node_.changes();
    const bool is_worth_asking = !plugins_.handlers.empty() && has_moved(enforced, node_.x()) &&
                                 (accuracy == Accuracy::high || obeys_node(node_, context_.settings));
    if (is_worth_asking) split = ask_handlers();
    if (split || node_.is_pruned()) break;
    if (node_.changes() > changes) {
      enforced.assign(node_.x().begin(), node_.x().end());
    } else if (std::exchange(accuracy, Accuracy::high) == Accuracy::high) {
      if (node_.domain().integers_fixed()) node_.solve_leaf_without_cuts();
      break;
    }
  }
  return is_closed();
}

bool NodeProcessor::offer_closes_node() {
  if (node_.x().empty()) return is_closed();
  node_.offer_own_solution();
  // A completion knows nothing of what handlers have demanded of this node alone.
  if (!is_closed() && !plugins_.handlers.empty()) node_.submit(node_.x());
  return is_closed();
}

template <class Choose>
std::optional<Split> NodeProcessor::ask(PluginAccount& account, Choose choose) {
  std::optional<Branching> branching;
  {
    PluginView view(context_, node_, generator_, account);
    branching = choose(view);
    if (branching) view.vet(*branching);
  }
  std::optional<Split> split = branching ? split_for(*branching, node_, context_) : std::nullopt;
  if (split) ++account.stats.found;
  return split;
}

/// A new cut or bound is worth a solve before any other handler branches.
std::optional<Split> NodeProcessor::ask_handlers() {
  const std::int64_t changes = node_.changes();
  for (Installed<ConstraintHandler>& handler : plugins_.handlers) {
    if (node_.x().empty() || node_.is_pruned() || node_.changes() > changes) break;
    if (auto split = ask(handler.account, [&](NodeView& view) { return handler.plugin->enforce(view); })) return split;
  }
  return std::nullopt;
}

std::optional<Split> NodeProcessor::ask_branching_rule() {
  if (node_.fractional().empty()) return std::nullopt;
  node_.narrow_candidates(guidance_);
  for (Installed<BranchingRule>& rule : plugins_.branching_rules) {
    if (!is_due(rule.account)) continue;
    std::optional<Split> split = ask(rule.account, [&](NodeView& view) { return rule.plugin->choose(view); });
    if (!split) continue;
    if (!rule.account.is_users && !node_.is_pruned() && !context_.formulation.symmetry().empty()) {
      if (!orbital_) orbital_.emplace(context_.formulation.symmetry());
      orbital_->extend(*split, node_);
    }
    return split;
  }
  return std::nullopt;
}

/// Takes the bounds and fixings that strong branching proved. Returns a bound on what the fixings leave out.
double NodeProcessor::use_tried_branchings() {
  double discarded = infinity;
  for (const auto& [column, floor, bounds] : node_.tried_branchings()) {
    const double down = node_.bound_of_trial(bounds[0]), up = node_.bound_of_trial(bounds[1]);
    node_.raise_bound(weaker(bounds[0], bounds[1]), "strong branching");
    if (std::max(down, up) < context_.incumbent.cutoff()) continue;
    discarded = std::min(discarded, std::max(down, up));
    node_.tighten(down > up ? BoundChange::at_least(column, floor + 1.0) : BoundChange::at_most(column, floor),
                  "strong branching");
  }
  return discarded;
}

}  // namespace conecut::bcc
