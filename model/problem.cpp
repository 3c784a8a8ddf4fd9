#include "conecut/problem.hpp"

#include <algorithm>
#include <numeric>

namespace conecut {

void normalize(std::vector<Entry>& entries) {
  if (!std::ranges::is_sorted(entries, {}, &Entry::index)) std::ranges::stable_sort(entries, {}, &Entry::index);
  std::size_t kept = 0;
  for (std::size_t next = 0; next < entries.size();) {
    Entry merged = entries[next++];
    while (next < entries.size() && entries[next].index == merged.index) merged.value += entries[next++].value;
    if (merged.value != 0.0) entries[kept++] = merged;
  }
  entries.resize(kept);
}

SparseRows SparseRows::transposed(int columns) const {
  SparseRows result;
  result.start_.assign(columns + 1, 0);
  for (const Entry& entry : entries_) ++result.start_[entry.index + 1];
  std::partial_sum(result.start_.begin(), result.start_.end(), result.start_.begin());
  result.entries_.resize(entries_.size());
  std::vector<int> next(result.start_);
  for (int row = 0; row < size(); ++row) {
    for (const auto& [column, value] : (*this)[row]) result.entries_[next[column]++] = {row, value};
  }
  return result;
}

int Problem::num_integers() const { return static_cast<int>(std::count(integer.begin(), integer.end(), true)); }

int Problem::add_column(double column_cost, double column_lower, double column_upper, bool is_integer) {
  cost.push_back(column_cost);
  lower.push_back(column_lower);
  upper.push_back(column_upper);
  integer.push_back(is_integer);
  return num_columns() - 1;
}

int Problem::add_row(std::span<const Entry> entries, double low, double high) {
  rows.append(entries);
  row_lower.push_back(low);
  row_upper.push_back(high);
  return num_rows() - 1;
}

int Problem::add_cone_row(std::span<const Entry> entries, double offset) {
  cone_rows.append(entries);
  cone_offset.push_back(offset);
  return cone_rows.size() - 1;
}

int Problem::finish_cone(ConeKind kind) {
  const int start = cones.empty() ? 0 : cones.back().start + cones.back().size;
  cones.push_back({kind, start, cone_rows.size() - start});
  return num_cones() - 1;
}

double Problem::objective(std::span<const double> x) const {
  return std::inner_product(cost.begin(), cost.end(), x.begin(), cost_offset);
}

}  // namespace conecut
