#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <vector>

#include "bcc/node.hpp"

namespace conecut::bcc {

/// The open nodes, in the order of their ranks.
class NodeQueue {
 public:
  bool empty() const { return bounds_.empty(); }
  std::int64_t size() const { return std::ssize(bounds_); }
  double lowest_bound() const { return empty() ? infinity : *bounds_.begin(); }

  void push(Node node, Rank rank);
  Node pop();
  /// Removes the nodes whose bound is at least `cutoff`. Returns the lowest of those bounds.
  double prune(double cutoff);

 private:
  struct Item {
    Node node;
    double key = 0.0;
    std::int64_t number = 0;
  };
  static bool comes_later(const Item& a, const Item& b);
  void push_to_heap(Item item);

  std::vector<Item> heap_;
  std::optional<Item> plunge_;
  double plunge_rank_ = 0.0;
  std::multiset<double> bounds_;
  std::int64_t pushed_ = 0;
};

}  // namespace conecut::bcc
