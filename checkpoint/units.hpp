#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "checkpoint/checkpoint.hpp"

namespace conecut::checkpoint {

/// Deals the open nodes of a checkpoint out as units, and takes back what became of them. A unit is a checkpoint with
/// some of the nodes and without the reduction.
class Dealer {
 public:
  /// The checkpoint must have a tree whose root is done.
  Dealer(Checkpoint checkpoint, int pool_size);

  /// The checkpoint without nodes, which a worker needs once in order to read units.
  std::string base() const;
  /// Gives the new unit's number and its bytes. It has every `stride`-th of the best nodes that wait.
  std::pair<int, std::string> deal(int stride);
  void collect(int number, std::string_view outcome);

  std::int64_t waiting_nodes() const { return std::ssize(state_.frontier.open); }
  std::int64_t nodes_done() const { return state_.frontier.progress.nodes; }
  /// With the nodes of the units that are still out.
  Checkpoint whole() const;

 private:
  Checkpoint without_nodes() const;
  void take_points(std::vector<Solution> points);

  Checkpoint state_;
  int pool_size_;
  std::int64_t unit_size_;
  std::map<int, std::vector<bcc::RankedNode>> out_;
  int dealt_ = 0;
};

}  // namespace conecut::checkpoint
