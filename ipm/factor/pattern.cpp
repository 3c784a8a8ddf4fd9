#include "ipm/factor/pattern.hpp"

namespace conecut::ipm {

void Graph::assign(const Pattern& pattern, LimitCheck& check) {
  const int size = pattern.size();
  with_repeats_.reset(size);
  for (const auto [row, column] : pattern.coordinates) {
    if (row == column) continue;
    with_repeats_.count(row);
    with_repeats_.count(column);
    check.spend(2);
  }
  with_repeats_.allocate(check);
  for (const auto [row, column] : pattern.coordinates) {
    if (row == column) continue;
    with_repeats_.add(row, column);
    with_repeats_.add(column, row);
    check.spend(8);
  }

  start_.assign(1, 0);
  neighbours_.clear();
  neighbours_.reserve(2 * (pattern.coordinates.size() - size));
  seen_by_.assign(size, -1);
  for (int node = 0; node < size; ++node) {
    for (const int neighbour : with_repeats_[node]) {
      if (seen_by_[neighbour] != node) neighbours_.push_back(neighbour);
      seen_by_[neighbour] = node;
    }
    start_.push_back(static_cast<int>(neighbours_.size()));
    check.spend(4 * with_repeats_[node].size());
  }
}

}  // namespace conecut::ipm
