#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "lp/basis.hpp"

namespace conecut::lp {

/// Chooses the leaving variable. Where thousands are violated and a step changes few, it keeps the best of them in a
/// list, so that a step need not look at all.
class Shortlist {
 public:
  void clear() { members_.clear(); }

  /// The violated variable with the steepest edge, or nearly so. There must be one. `is_alone` tells if it is the only.
  int best(const Basis& basis, bool& is_alone) {
    const Vertex& vertex = basis.vertex();
    Entry best{-1, -1.0};
    const auto consider = [&](int v) {
      const double violation = vertex.violation(v);
      if (violation * violation > best.value * vertex.weight[v] || best.index < 0)
        best = {v, violation * violation / vertex.weight[v]};
    };
    is_alone = false;
    if (!members_.empty()) {
      basis.add_work(3 * std::ssize(members_));
      std::erase_if(members_, [&vertex](int v) { return !vertex.violated.contains(v); });
      std::ranges::for_each(members_, consider);
      if (best.value >= threshold_) return best.index;
    }
    int count = 0;
    vertex.violated.for_each([&](int v) {
      consider(v);
      ++count;
    });
    basis.add_work(2 * count + vertex.violated.num_words());
    is_alone = count == 1;
    members_.clear();
    if (count > fewest_for_list && violated_per_change * basis.column().size() < count) renew(basis, count);
    return best.index;
  }

  /// Takes in what the last step has made attractive.
  void follow(const Basis& basis, int entered) {
    if (members_.empty()) return;
    const Vertex& vertex = basis.vertex();
    const auto visit = [&](int v) {
      if (vertex.violated.contains(v) && score_of(vertex, v) > 2.0 * threshold_) members_.push_back(v);
    };
    for (const PairEntry& entry : basis.column()) visit(entry.index);
    visit(entered);
    if (members_.size() > 4 * length_) members_.clear();
  }

 private:
  static constexpr int fewest_for_list = 1000, violated_per_change = 20;

  static double score_of(const Vertex& vertex, int v) { return std::pow(vertex.violation(v), 2) / vertex.weight[v]; }

  void renew(const Basis& basis, int count) {
    const Vertex& vertex = basis.vertex();
    scores_.clear();
    vertex.violated.for_each([&](int v) { scores_.push_back({v, score_of(vertex, v)}); });
    length_ = static_cast<std::size_t>(2.0 * std::sqrt(count));
    const auto end = scores_.begin() + static_cast<std::ptrdiff_t>(length_);
    std::ranges::nth_element(scores_, end, std::greater(), &Entry::value);
    threshold_ = 0.5 * end->value;
    for (auto entry = scores_.begin(); entry != end; ++entry) members_.push_back(entry->index);
    basis.add_work(8 * count);
  }

  std::vector<int> members_;
  std::vector<Entry> scores_;
  std::size_t length_ = 0;
  double threshold_ = 0.0;
};

}  // namespace conecut::lp
