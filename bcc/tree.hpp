#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "bcc/context.hpp"
#include "bcc/node_processor.hpp"
#include "bcc/node_queue.hpp"
#include "bcc/plugin_set.hpp"

namespace conecut::bcc {

/// Branch and cut.
class Tree {
 public:
  /// `observer` gets the same events as the listeners.
  Tree(const Context& context, PluginSet& plugins, Stats& stats, std::function<void(const Event&)> observer);
  Tree(const Tree&) = delete;
  Tree& operator=(const Tree&) = delete;
  ~Tree();

  /// Goes on from what the searches before a restart concluded.
  Conclusion search(const Conclusion& earlier = {}, bool may_restart = false);
  std::int64_t work() const { return processor_.work(); }

 private:
  double iterate_outer_approximation();
  Event::Node process(const Node& node);
  void enqueue(Child child);
  std::optional<Status> limit_reached() const;
  bool is_unbounded() const { return processor_.found_integer_ray() && context_.incumbent.exists(); }
  bool is_decided() const { return is_unbounded() || context_.incumbent.is_proved_by(context_.settings.known_bound); }
  bool restart_pays(std::int64_t own_nodes);
  double bound() const;
  void announce(Event::Kind kind, std::optional<Event::Node> node = std::nullopt);

  Context context_;
  PluginSet& plugins_;
  Stats& stats_;
  std::function<void(const Event&)> observer_;
  NodeProcessor processor_;
  NodeQueue queue_;
  std::vector<Child> children_;
  double active_bound_ = -infinity;  // of the node being processed; before the search, of the whole problem
  double closed_bound_ = infinity;   // of all that was pruned within the gap, or given up
  std::int64_t processed_ = 0;
  std::int64_t created_ = 0;
};

}  // namespace conecut::bcc
