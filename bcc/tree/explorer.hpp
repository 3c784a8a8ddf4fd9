#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bcc/nodes/node_processor.hpp"
#include "bcc/nodes/node_queue.hpp"
#include "bcc/tree/frontier.hpp"

namespace conecut::bcc {

/// A processed node.
struct DoneNode {
  Shared<Step> step;
  int children = 0;
  double bound = -infinity;
  std::int64_t work = 0;
};

/// One thread's open nodes, and its way through them.
class Explorer {
 public:
  Explorer(const Context& context, PluginSet& plugins, Stats& stats);

  NodeProcessor& processor() { return processor_; }
  NodeQueue& queue() { return queue_; }
  Progress& progress() { return progress_; }
  std::int64_t work() const { return processor_.work(); }
  /// Of the queue and of the node being processed.
  double open_bound() const { return std::min(queue_.lowest_bound(), active_bound_); }

  /// Replaces the first node by its children. One that a limit interrupts stays open.
  DoneNode process_next();
  /// Takes nodes from elsewhere, and drops all that the incumbent has overtaken.
  void receive(std::vector<RankedNode> nodes);
  /// Tells the node selector of the search beyond this thread.
  void set_surroundings(std::int64_t nodes_done, double open_bound);
  /// The problem to start over with, if that pays after so many nodes of this tree.
  std::optional<Problem> restart_after(std::int64_t nodes);

 private:
  void enqueue(Child child);
  void close(double bound) { progress_.closed_bound = std::min(progress_.closed_bound, bound); }

  Context context_;
  PluginSet& plugins_;
  NodeProcessor processor_;
  NodeQueue queue_;
  Progress progress_;
  std::vector<Child> children_;
  double active_bound_ = infinity;
  double bound_elsewhere_ = infinity;
  std::int64_t nodes_elsewhere_ = 0;
  std::int64_t created_ = 0;
};

}  // namespace conecut::bcc
