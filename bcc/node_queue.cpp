#include "bcc/node_queue.hpp"

#include <algorithm>
#include <utility>

namespace conecut::bcc {

bool NodeQueue::comes_later(const Item& a, const Item& b) {
  if (a.key != b.key) return a.key > b.key;
  // Under unbounded relaxations the newest first could descend for ever.
  return a.key == -infinity ? a.number > b.number : a.number < b.number;
}

void NodeQueue::push_to_heap(Item item) {
  heap_.push_back(std::move(item));
  std::ranges::push_heap(heap_, comes_later);
}

void NodeQueue::push(Node node, Rank rank) {
  bounds_.insert(node.bound);
  Item item{std::move(node), rank.key, pushed_++};
  if (!rank.plunge || (plunge_ && plunge_rank_ <= *rank.plunge)) return push_to_heap(std::move(item));
  if (plunge_) push_to_heap(std::move(*plunge_));
  plunge_ = std::move(item);
  plunge_rank_ = *rank.plunge;
}

Node NodeQueue::pop() {
  Node node;
  if (plunge_) {
    node = std::move(plunge_->node);
    plunge_.reset();
  } else {
    std::ranges::pop_heap(heap_, comes_later);
    node = std::move(heap_.back().node);
    heap_.pop_back();
  }
  bounds_.erase(bounds_.find(node.bound));
  return node;
}

double NodeQueue::prune(double cutoff) {
  if (empty() || *bounds_.rbegin() < cutoff) return infinity;
  const auto first = bounds_.lower_bound(cutoff);
  const double lowest = *first;
  bounds_.erase(first, bounds_.end());
  if (plunge_ && plunge_->node.bound >= cutoff) plunge_.reset();
  std::erase_if(heap_, [cutoff](const Item& item) { return item.node.bound >= cutoff; });
  std::ranges::make_heap(heap_, comes_later);
  return lowest;
}

}  // namespace conecut::bcc
