#include "bcc/tree.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bcc/outer/iterative.hpp"
#include "conecut/error.hpp"

namespace conecut::bcc {
namespace {

// A restart repeats the root and throws the tree away, so it takes a good share of fixed integers, and a small tree.
constexpr double fixed_share_at_root = 0.2;
constexpr double fixed_share_in_tree = 0.4;
constexpr std::int64_t last_node_for_restart = 200;

}  // namespace

Tree::Tree(const Context& context, PluginSet& plugins, Stats& stats, std::function<void(const Event&)> observer)
    : context_(context),
      plugins_(plugins),
      stats_(stats),
      observer_(std::move(observer)),
      processor_(context, plugins, stats) {
  context_.incumbent.on_improvement([this] { announce(Event::Kind::incumbent); });
}

Tree::~Tree() { context_.incumbent.on_improvement(nullptr); }

Conclusion Tree::search(const Conclusion& earlier, bool may_restart) {
  processed_ = earlier.nodes;
  const bool iterates =
      context_.settings.engine == Engine::iterative && context_.problem.num_cones() > 0 && earlier.nodes == 0;
  queue_.push({std::make_shared<Step>(), iterates ? iterate_outer_approximation() : earlier.bound}, {});
  closed_bound_ = std::min(earlier.closed_bound, queue_.prune(context_.incumbent.cutoff()));
  active_bound_ = infinity;
  std::optional<Problem> restart;
  for (std::int64_t own_nodes = 1; !queue_.empty() && !is_decided() && !limit_reached() && !restart; ++own_nodes) {
    const Event::Node done = process(queue_.pop());
    closed_bound_ = std::min(closed_bound_, queue_.prune(context_.incumbent.cutoff()));
    if (own_nodes == 1) stats_.root_bound = context_.variables.model().objective_sign() * bound();
    announce(Event::Kind::node_done, done);
    if (may_restart && restart_pays(own_nodes)) restart = processor_.tightened_problem();
  }
  return {bound(), is_unbounded(), limit_reached(), processed_, closed_bound_, std::move(restart)};
}

bool Tree::restart_pays(std::int64_t own_nodes) {
  if (queue_.empty() || own_nodes > last_node_for_restart || is_unbounded() || limit_reached()) return false;
  return processor_.share_of_fixed_integers() >= (own_nodes == 1 ? fixed_share_at_root : fixed_share_in_tree);
}

double Tree::iterate_outer_approximation() {
  const auto report = [this](const Conclusion& so_far) {
    active_bound_ = so_far.bound;
    processed_ = so_far.nodes;
    if (!stats_.root_bound) stats_.root_bound = context_.variables.model().objective_sign() * bound();
    announce(Event::Kind::node_done);
  };
  return solve_iteratively(context_, plugins_, stats_, report).bound;
}

Event::Node Tree::process(const Node& node) {
  const std::int64_t work_before = work();
  node.step->number = ++processed_;
  active_bound_ = node.bound;
  children_.clear();
  closed_bound_ = std::min(closed_bound_, processor_.process(node, children_));
  for (Child& child : children_) enqueue(std::move(child));
  active_bound_ = infinity;
  return {node.step->parent ? node.step->parent->number : 0, node.step->depth, static_cast<int>(children_.size()),
          context_.variables.model().objective_sign() * processor_.node_bound(), work() - work_before};
}

void Tree::enqueue(Child child) {
  if (child.node.bound >= context_.incumbent.cutoff()) {
    closed_bound_ = std::min(closed_bound_, child.node.bound);
    return;
  }
  auto& [selector, account] = plugins_.node_selector;
  child.summary.number = ++created_;
  const SearchState state{std::min(queue_.lowest_bound(), child.node.bound), context_.incumbent.objective(),
                          processed_};
  const Stopwatch stopwatch;
  const Rank rank = selector->rank(child.summary, state);
  account.stats = {account.stats.calls + 1, account.stats.found + 1, account.stats.seconds + stopwatch.seconds()};
  if (std::isnan(rank.key)) throw Error(account.name + " gave a node a rank that is not a number");
  queue_.push(std::move(child.node), rank);
}

std::optional<Status> Tree::limit_reached() const {
  if (const auto limit = context_.limits.reached()) return limit;
  if (!queue_.empty() && static_cast<double>(processed_) >= context_.settings.node_limit) return Status::node_limit;
  return std::nullopt;
}

double Tree::bound() const {
  const double own = std::min({queue_.lowest_bound(), active_bound_, closed_bound_});
  return std::min(std::max(own, context_.settings.known_bound), context_.incumbent.objective());
}

void Tree::announce(Event::Kind kind, std::optional<Event::Node> node) {
  const Incumbent& incumbent = context_.incumbent;
  const double sign = context_.variables.model().objective_sign();
  const auto objective = incumbent.exists() ? std::optional(sign * incumbent.objective()) : std::nullopt;
  const Event event{
      kind, processed_, queue_.size(), objective, sign * bound(), incumbent.x(), context_.limits.seconds(), node};
  observer_(event);
  for (auto& [listener, account] : plugins_.listeners) {
    const Stopwatch stopwatch;
    listener->notify(event);
    account.stats.calls += 1;
    account.stats.seconds += stopwatch.seconds();
  }
}

}  // namespace conecut::bcc
