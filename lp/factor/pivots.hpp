#pragma once

#include <vector>

#include "lp/vectors.hpp"

namespace conecut::lp {

/// A column with no larger entry left depends on the earlier ones.
inline constexpr double singular_tolerance = 1e-11;

/// The record of a Gaussian elimination, step by step, in the indices of the matrix.
struct Pivots {
  std::vector<int> row;
  std::vector<int> column;
  std::vector<double> value;
  Lists lower;  ///< the rest of each pivot's column, divided by the pivot
  Lists upper;  ///< the rest of each pivot's row

  int size() const { return static_cast<int>(row.size()); }
  void clear() {
    row.clear();
    column.clear();
    value.clear();
    lower.truncate(0);
    upper.truncate(0);
  }
  /// Ends a step whose entries have been pushed.
  void finish(int pivot_row, int pivot_column, double pivot) {
    row.push_back(pivot_row);
    column.push_back(pivot_column);
    value.push_back(pivot);
    lower.finish();
    upper.finish();
  }
};

}  // namespace conecut::lp
