#include "lp/matrix.hpp"

namespace conecut::lp {
namespace {

/// A shorter run does not pay for the call.
constexpr int shortest_row_run = 16;

}  // namespace

Matrix::Matrix(Lists rows, int num_columns, LimitCheck check) : rows_(std::move(rows)) {
  check.assign(columns_, num_columns);
  check.will_allocate(static_cast<double>(sizeof(Entry) * rows_.nonzeros()));
  Lists transposed;
  transposed.assign_transposed(rows_, num_columns);
  for (int j = 0; j < num_columns; ++j) {
    columns_[j].assign(transposed[j].begin(), transposed[j].end());
    check.spend(50 + 4 * transposed[j].size());
  }
  for (int i = 0; i < num_rows(); ++i) find_run(rows_[i]);
}

void Matrix::find_run(std::span<const Entry> entries) {
  Run best{.start = static_cast<int>(run_values_.size())};
  for (int k = 0, length = 0; k < std::ssize(entries); ++k) {
    length = k > 0 && entries[k].index == entries[k - 1].index + 1 ? length + 1 : 1;
    if (length >= shortest_row_run && length > best.length) best = {k + 1 - length, length, best.start};
  }
  for (const Entry& entry : entries.subspan(best.offset, best.length)) run_values_.push_back(entry.value);
  runs_.push_back(best);
}

void Matrix::add_row(std::span<const Entry> entries) {
  for (const auto& [column, value] : entries) columns_[column].push_back({num_rows(), value});
  rows_.append(entries);
}

void Matrix::remove_rows(std::span<const int> rows, std::span<const int> new_rows) {
  // Only the rows after the first removed one move, and they are at the ends of the columns.
  for (int k = rows_.start[rows.front()]; k < rows_.nonzeros(); ++k) columns_[rows_.entries[k].index].pop_back();
  for (int index = rows.front(); index < num_rows(); ++index) {
    if (new_rows[index] < 0) continue;
    for (const auto& [column, value] : rows_[index]) {
      Entry& entry = columns_[column].emplace_back();
      entry.index = new_rows[index];
      entry.value = value;
    }
  }
  rows_.remove(rows);
  if (rows.front() < std::ssize(runs_)) runs_.resize(rows.front());
}

void Matrix::truncate(int rows) {
  for (int k = rows_.start[rows]; k < rows_.nonzeros(); ++k) columns_[rows_.entries[k].index].pop_back();
  rows_.truncate(rows);
  if (rows < std::ssize(runs_)) runs_.resize(rows);
}

}  // namespace conecut::lp
