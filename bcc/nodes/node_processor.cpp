#include "bcc/nodes/node_processor.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "bcc/plugins/plugin_view.hpp"

namespace conecut::bcc {
namespace {

constexpr std::int64_t slow_root_work = 100'000'000;  // a first point should not wait for rounds of cuts this dear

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

  solve_and_separate();
  if (is_finished()) return node_.bound();
  if (context_.engine.gives_up_at_root && node_.step()->depth == 0 && node_.x().empty()) return node_.bound();

  if (node_.fractional().empty() && settle_integral_node()) return node_.bound();
  const int improvements = context_.incumbent.improvements();
  run_heuristics();
  if (context_.incumbent.improvements() > improvements && !node_.is_pruned()) node_.fix_by_reduced_costs();
  if (is_finished()) return node_.bound();

  std::optional<Split> split = ask_branching_rule();
  if (!split) split = fallback_split(node_);
  const double discarded = use_tried_branchings();
  if (!split || node_.is_pruned()) return std::min(discarded, node_.bound());

  add_children(*split, children);
  if (node_.step()->depth == 0) cut_loop_.review_root();
  node_.leave_root();
  return discarded;
}

double NodeProcessor::scout(bool with_heuristics, std::function<bool()> must_hurry) {
  must_hurry_ = std::move(must_hurry);
  node_.activate({});
  run_propagators();
  if (!is_finished()) solve_and_separate();
  if (!is_finished() && !node_.x().empty() && node_.fractional().empty()) node_.offer_own_solution();
  if (with_heuristics) run_heuristics();
  must_hurry_ = {};
  cut_loop_.review_root();
  node_.leave_root();
  return std::min(node_.bound(), context_.incumbent.objective());
}

void NodeProcessor::add_children(const Split& split, std::vector<Child>& children) {
  if (split.column < 0) node_.step()->ensure_extras().split_terms = split.terms;
  const std::shared_ptr<const SavedStart> saved_start = node_.saved_start();
  for (const Direction direction : {Direction::down, Direction::up}) {
    Node& child = children.emplace_back(make_child(node_, split, direction)).node;
    child.saved_start = saved_start;
    context_.debug.check_bound(Step(child.parent, child.branching), child.bound, "strong branching");
  }
}

Problem NodeProcessor::tightened_problem() {
  Problem problem = context_.problem;
  for (const int j : node_.domain().integers()) {
    problem.lower[j] = node_.root().lower()[j];
    problem.upper[j] = node_.root().upper()[j];
  }
  for (const SharedCut& cut : node_.cuts().global()) append_to(problem, *cut);
  return problem;
}

void NodeProcessor::run_propagators() {
  for (auto& [propagator, account] : plugins_.propagators) {
    if (node_.is_pruned()) return;
    PluginView view(context_, node_, generator_, account);
    propagator->propagate(view);
  }
}

void NodeProcessor::solve_and_separate() {
  solve(Accuracy::normal);
  if (node_.step()->depth == 0 && node_.node_work() > slow_root_work && !context_.incumbent.exists()) run_heuristics();
  while (!is_finished() && cut_loop_.wants_round() && !is_hurried() && run_separators()) solve(Accuracy::normal);
  if (!is_finished()) cut_loop_.finish();
}

void NodeProcessor::solve(Accuracy accuracy) {
  const Stopwatch stopwatch;
  RelaxedSolution solution = node_.solve(accuracy);
  while (!is_finished() && node_.enforce_lazy_rows()) solution = node_.solve(accuracy);
  relaxation_seconds_ += stopwatch.seconds();
  if (node_.is_pruned()) return;
  node_.fix_by_reduced_costs();

  // The nodes of one tree have much the same rays, so the search for an integer one is repeated ever more rarely.
  const bool may_be_unbounded =
      solution.outcome == Outcome::unbounded || (solution.outcome == Outcome::failed && node_.bound() == -infinity);
  if (may_be_unbounded && !found_integer_ray_ && std::has_single_bit(++unbounded_solves_)) {
    found_integer_ray_ = context_.engine.has_integer_ray(context_, solution.ray, node_.stats());
  }
}

/// Returns whether the relaxation is worth solving again.
bool NodeProcessor::run_separators() {
  cut_loop_.begin_round();
  for (auto& [separator, account] : plugins_.separators) {
    if (is_finished()) break;
    if (!context_.engine.takes_cuts && !account.is_users) continue;
    PluginView view(context_, node_, generator_, account);
    separator->separate(view);
  }
  return cut_loop_.end_round() && !is_finished();
}

void NodeProcessor::run_heuristics() {
  for (auto& [heuristic, account] : plugins_.heuristics) {
    if (node_.fractional().empty() || is_finished() || is_hurried()) return;
    PluginView view(context_, node_, generator_, account);
    heuristic->search(view);
  }
}

/// Returns whether the node is closed. An integral solution alone does not close it: the bound must meet a checked
/// point, which it does not where a big-M row leans on a value that is only almost an integer.
bool NodeProcessor::settle_integral_node() {
  const auto is_closed = [this] { return node_.is_pruned() || context_.incumbent.is_proved_by(node_.bound()); };
  const auto offer_closes_node = [&] {
    if (!node_.x().empty() && node_.fractional().empty()) node_.offer_own_solution();
    return is_closed();
  };
  while (!offer_closes_node() && !is_finished() && node_.enforce_lazy_rows()) {
    solve(Accuracy::normal);
    if (!node_.fractional().empty()) return false;
  }
  if (is_closed()) return true;
  solve(Accuracy::high);
  if (offer_closes_node()) return true;
  if (node_.domain().integers_fixed()) node_.solve_leaf_without_cuts();
  return is_closed();
}

std::optional<Split> NodeProcessor::ask_branching_rule() {
  if (node_.fractional().empty()) return std::nullopt;
  for (auto& [rule, account] : plugins_.branching_rules) {
    std::optional<Branching> branching;
    {
      PluginView view(context_, node_, generator_, account);
      branching = rule->choose(view);
      if (const auto* expression = branching ? std::get_if<Expression>(&branching->subject) : nullptr)
        view.image_of(*expression);
    }
    if (std::optional<Split> split = branching ? split_for(*branching, node_, context_) : std::nullopt) {
      ++account.stats.found;
      return split;
    }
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
