#include "lp/matrix.hpp"

namespace conecut::lp {

Matrix::Matrix(Lists rows, int num_columns) : rows_(std::move(rows)), columns_(num_columns) {
  Lists transposed;
  transposed.assign_transposed(rows_, num_columns);
  for (int j = 0; j < num_columns; ++j) columns_[j].assign(transposed[j].begin(), transposed[j].end());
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
}

void Matrix::truncate(int rows) {
  for (int k = rows_.start[rows]; k < rows_.nonzeros(); ++k) columns_[rows_.entries[k].index].pop_back();
  rows_.truncate(rows);
}

}  // namespace conecut::lp
