#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "bcc/nodes/node.hpp"

namespace conecut::bcc {

/// The open nodes, in the order of their ranks.
class NodeQueue {
 public:
  /// A node loses its saved start when those in the queue already take this much.
  explicit NodeQueue(double saved_start_megabytes) : most_saved_start_bytes_(1e6 * saved_start_megabytes) {}

  bool empty() const { return heap_.empty() && !plunge_; }
  std::int64_t size() const { return std::ssize(heap_) + (plunge_ ? 1 : 0); }
  double lowest_bound() const;
  bool is_plunging() const { return plunge_.has_value(); }

  /// Of the nodes that ask to plunge, the one with the lowest such rank comes before all others.
  void push(RankedNode ranked, std::optional<double> plunge = std::nullopt);
  RankedNode pop();
  /// Removes the nodes whose bound is at least `cutoff`. Returns the lowest of those bounds.
  double prune(double cutoff);
  /// Removes and returns all but the first `count` nodes.
  std::vector<RankedNode> split_off(std::int64_t count);
  void copy_to(std::vector<RankedNode>& nodes) const;

 private:
  struct Item {
    RankedNode ranked;
    double lowest_bound;  // of this place and those below it
  };

  void push_to_heap(RankedNode ranked);
  RankedNode pop_from_heap();
  std::vector<RankedNode> drain_heap();
  void renew_bounds_above(std::size_t place);

  std::deque<Item> heap_;  // which, unlike a vector, never needs room for two copies
  std::optional<RankedNode> plunge_;
  double plunge_rank_ = 0.0;
  double highest_bound_ = -infinity;  // no node's is higher
  double most_saved_start_bytes_;
  std::int64_t saved_start_bytes_ = 0;
};

}  // namespace conecut::bcc
