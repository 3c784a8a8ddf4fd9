#pragma once

#include <span>
#include <vector>

#include "lp/vectors.hpp"

namespace conecut::lp {

/// A sparse matrix, both by rows and by columns, whose rows come and go.
class Matrix {
 public:
  Matrix() = default;
  Matrix(Lists rows, int num_columns);

  int num_rows() const { return rows_.size(); }
  int num_columns() const { return static_cast<int>(columns_.size()); }
  int nonzeros() const { return rows_.nonzeros(); }
  std::span<const Entry> row(int index) const { return rows_[index]; }
  std::span<const Entry> column(int index) const { return columns_[index]; }

  void add_row(std::span<const Entry> entries);
  /// `new_rows` gives each row's new index, or -1 for those in `rows`.
  void remove_rows(std::span<const int> rows, std::span<const int> new_rows);
  void truncate(int rows);

 private:
  Lists rows_;
  std::vector<std::vector<Entry>> columns_;  // each in the order of the rows
};

}  // namespace conecut::lp
