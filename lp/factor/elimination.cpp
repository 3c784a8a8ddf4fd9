#include "lp/factor/elimination.hpp"

namespace conecut::lp {
namespace {

void count_entries(const Lists& lists, std::vector<int>& counts) {
  counts.resize(lists.size());
  for (int list = 0; list < lists.size(); ++list) counts[list] = lists.start[list + 1] - lists.start[list];
}

void list_singletons(const std::vector<int>& counts, std::vector<int>& singletons) {
  singletons.clear();
  for (int index = 0; index < std::ssize(counts); ++index) {
    if (counts[index] == 1) singletons.push_back(index);
  }
}

Entry remaining_entry(std::span<const Entry> entries, const std::vector<int>& counts) {
  return *std::ranges::find_if(entries, [&](const Entry& entry) { return counts[entry.index] > 0; });
}

}  // namespace

std::int64_t Elimination::run(const Lists& rows, int num_columns, double threshold, Pivots& pivots) {
  pivots.clear();
  columns_.assign_transposed(rows, num_columns);
  count_entries(rows, row_counts_);
  count_entries(columns_, column_counts_);
  take_column_singletons(rows, pivots);
  take_row_singletons(rows, pivots);
  const std::int64_t work = 5 * rows.nonzeros() + 20 * rows.size();
  if (pivots.size() == std::min(rows.size(), num_columns)) return work;
  return work + markowitz_.run(columns_, row_counts_, column_counts_, threshold, pivots, should_stop_);
}

void Elimination::take_column_singletons(const Lists& rows, Pivots& pivots) {
  list_singletons(column_counts_, queue_);
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const int column = queue_[next];
    if (column_counts_[column] != 1) continue;
    const auto [row, pivot] = remaining_entry(columns_[column], row_counts_);
    if (std::abs(pivot) < singular_tolerance) continue;
    row_counts_[row] = column_counts_[column] = 0;
    for (const auto& [other, value] : rows[row]) {
      if (column_counts_[other] == 0) continue;
      pivots.upper.push(other, value);
      if (--column_counts_[other] == 1) queue_.push_back(other);
    }
    pivots.finish(row, column, pivot);
  }
}

void Elimination::take_row_singletons(const Lists& rows, Pivots& pivots) {
  list_singletons(row_counts_, queue_);
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const int row = queue_[next];
    if (row_counts_[row] != 1) continue;
    const auto [column, pivot] = remaining_entry(rows[row], column_counts_);
    if (std::abs(pivot) < singular_tolerance) continue;
    row_counts_[row] = column_counts_[column] = 0;
    for (const auto& [other, value] : columns_[column]) {
      if (row_counts_[other] == 0) continue;
      pivots.lower.push(other, value / pivot);
      if (--row_counts_[other] == 1) queue_.push_back(other);
    }
    pivots.finish(row, column, pivot);
  }
}

}  // namespace conecut::lp
