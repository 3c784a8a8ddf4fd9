#include "bcc/nodes/node_queue.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/assertion.hpp"

namespace conecut::bcc {
namespace {

constexpr std::int64_t saved_start_overhead = 128;

// A saved start lives for as long as either sibling does, so each is charged for most of it.
std::int64_t charge_for(const Node& node) {
  return node.saved_start ? (node.saved_start->bytes() + saved_start_overhead) * 3 / 4 : 0;
}

std::size_t place_above(std::size_t place) { return (place - 1) / 2; }

}  // namespace

double NodeQueue::lowest_bound() const {
  return std::min(heap_.empty() ? infinity : heap_.front().lowest_bound, plunge_ ? plunge_->node.bound : infinity);
}

void NodeQueue::push(RankedNode ranked, std::optional<double> plunge) {
  CONECUT_ASSERT(!std::isnan(ranked.node.bound) && !std::isnan(ranked.key));
  highest_bound_ = std::max(highest_bound_, ranked.node.bound);
  if (!plunge || (plunge_ && plunge_rank_ <= *plunge)) return push_to_heap(std::move(ranked));
  if (plunge_) push_to_heap(std::move(*plunge_));
  plunge_ = std::move(ranked);
  plunge_rank_ = *plunge;
}

RankedNode NodeQueue::pop() { return plunge_ ? *std::exchange(plunge_, std::nullopt) : pop_from_heap(); }

double NodeQueue::prune(double cutoff) {
  if (highest_bound_ < cutoff) return infinity;
  double lowest = infinity;
  highest_bound_ = -infinity;
  const auto survives = [&](const Node& node) {
    if (node.bound >= cutoff) lowest = std::min(lowest, node.bound);
    if (node.bound < cutoff) highest_bound_ = std::max(highest_bound_, node.bound);
    return node.bound < cutoff;
  };
  if (plunge_ && !survives(plunge_->node)) plunge_.reset();
  saved_start_bytes_ = 0;
  for (std::deque<Item> old = std::exchange(heap_, {}); !old.empty(); old.pop_front()) {
    if (survives(old.front().ranked.node)) push_to_heap(std::move(old.front().ranked));
  }
  return lowest;
}

std::vector<RankedNode> NodeQueue::split_off(std::int64_t count) {
  if (count >= size()) return {};
  std::vector<RankedNode> kept;
  for (std::int64_t left = count - (plunge_ ? 1 : 0); left > 0; --left) kept.push_back(pop_from_heap());
  if (count == 0 && plunge_) push_to_heap(pop());
  std::vector<RankedNode> rest = drain_heap();
  for (RankedNode& ranked : kept) push_to_heap(std::move(ranked));
  return rest;
}

void NodeQueue::copy_to(std::vector<RankedNode>& nodes) const {
  if (plunge_) nodes.push_back(*plunge_);
  for (const Item& item : heap_) nodes.push_back(item.ranked);
}

void NodeQueue::push_to_heap(RankedNode ranked) {
  if (static_cast<double>(saved_start_bytes_) >= most_saved_start_bytes_) ranked.node.saved_start = nullptr;
  saved_start_bytes_ += charge_for(ranked.node);
  std::size_t place = heap_.size();
  heap_.emplace_back();
  for (; place > 0 && comes_before(ranked, heap_[place_above(place)].ranked); place = place_above(place)) {
    heap_[place].ranked = std::move(heap_[place_above(place)].ranked);
  }
  heap_[place].ranked = std::move(ranked);
  renew_bounds_above(heap_.size() - 1);
}

RankedNode NodeQueue::pop_from_heap() {
  CONECUT_ASSERT(!heap_.empty());
  RankedNode last = std::move(heap_.back().ranked);
  heap_.pop_back();
  if (heap_.empty()) {
    saved_start_bytes_ = 0;
    return last;
  }
  RankedNode first = std::move(heap_.front().ranked);
  saved_start_bytes_ -= charge_for(first.node);
  std::size_t place = 0;
  for (std::size_t below = 1; below < heap_.size(); below = 2 * place + 1) {
    if (below + 1 < heap_.size() && comes_before(heap_[below + 1].ranked, heap_[below].ranked)) ++below;
    if (!comes_before(heap_[below].ranked, last)) break;
    heap_[place].ranked = std::move(heap_[below].ranked);
    place = below;
  }
  heap_[place].ranked = std::move(last);
  renew_bounds_above(place);
  renew_bounds_above(place_above(heap_.size()));
  return first;
}

std::vector<RankedNode> NodeQueue::drain_heap() {
  std::vector<RankedNode> nodes;
  nodes.reserve(heap_.size());
  for (; !heap_.empty(); heap_.pop_front()) nodes.push_back(std::move(heap_.front().ranked));
  saved_start_bytes_ = 0;
  return nodes;
}

void NodeQueue::renew_bounds_above(std::size_t place) {
  for (;; place = place_above(place)) {
    double lowest = heap_[place].ranked.node.bound;
    for (std::size_t below = 2 * place + 1; below < std::min(2 * place + 3, heap_.size()); ++below) {
      lowest = std::min(lowest, heap_[below].lowest_bound);
    }
    heap_[place].lowest_bound = lowest;
    if (place == 0) return;
  }
}

}  // namespace conecut::bcc
