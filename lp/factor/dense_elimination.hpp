#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "lp/factor/pivots.hpp"

namespace conecut::lp {

/// Gaussian elimination with partial pivoting on a full rectangular block. It passes over dependent columns.
class DenseElimination {
 public:
  /// Starts a block of zeros on these rows and columns of the matrix.
  void reset(std::span<const int> rows, std::span<const int> columns);
  double& at(int row, int column) { return values_[static_cast<std::size_t>(column) * rows_.size() + row]; }

  /// Returns its work.
  std::int64_t run(Pivots& pivots, const std::function<bool()>& should_stop);

 private:
  int height() const { return static_cast<int>(rows_.size()); }
  int width() const { return static_cast<int>(columns_.size()); }
  std::int64_t apply_steps(int first_step, int column);
  void choose_pivot(int column);
  void record(Pivots& pivots);

  std::vector<int> rows_;
  std::vector<int> columns_;
  std::vector<int> pivot_columns_;
  std::vector<double> values_;  // by columns
};

}  // namespace conecut::lp
