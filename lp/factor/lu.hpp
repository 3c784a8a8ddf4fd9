#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lp/factor/pivots.hpp"
#include "lp/factor/triangle.hpp"

namespace conecut::lp {

/// LU factors with Forrest-Tomlin updates, indexed by the steps of the elimination.
///
/// An update only appends. It retires the step of the column that leaves, whose entries stay in place and are ignored,
/// and adds a last step with a row transformation and the entering column (the spike). So undoing updates is a
/// truncation. An update that retires nothing borders the matrix with a new row and column.
class Lu {
 public:
  /// The maps give each row's and column's step, or -1 for those that the elimination left out.
  std::int64_t assign(const Pivots& pivots, std::span<const int> row_steps, std::span<const int> column_steps);

  int num_steps() const { return static_cast<int>(inverse_pivots_.size()); }
  int num_updates() const { return static_cast<int>(retired_.size()); }
  /// The work that the updates have added to solves.
  std::int64_t update_work() const { return update_work_; }

  /// From the steps of rows to those of columns. Each result is yet to be multiplied by its inverse_pivot(). `spike`
  /// gets what update() needs of the first vector.
  std::int64_t solve(Scattered<Pair>& x, Packed<Entry>& spike);
  double inverse_pivot(int step) const { return inverse_pivots_[step]; }
  /// From the steps of columns to those of rows. `transformation` gets what update() needs.
  std::int64_t solve_transposed(Scattered<double>& x, Packed<Entry>& transformation);

  /// `leaving` is a step, or -1 to border.
  void update(int leaving, std::span<const Entry> transformation, std::span<const Entry> spike, double pivot);
  /// Undoes the last update, and returns the step that it had retired, or -1.
  int undo();

 private:
  struct Retired {
    int step = -1;
    double inverse_pivot = 0.0;
  };

  void set_inverse_pivot(int step, double inverse);

  int size_ = 0;  // without updates
  Triangle<Sweep::forward> lower_;
  Triangle<Sweep::backward> lower_transposed_;
  Triangle<Sweep::backward> upper_;  // like its transpose, with each column divided by its pivot
  Triangle<Sweep::forward> upper_transposed_;
  std::vector<double> inverse_pivots_;  // 0 for a retired step
  Lists transformations_;
  Lists spikes_;
  std::vector<Retired> retired_;
  std::int64_t update_work_ = 0;
};

}  // namespace conecut::lp
