#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "lp/factor/elimination.hpp"
#include "lp/factor/lu.hpp"
#include "lp/matrix.hpp"
#include "lp/simplex.hpp"

namespace conecut::lp {

/// Solves with a basis of [A, -I], whose variables are the columns and then the values of the rows.
///
/// Only the kernel is factorised: the basic columns on the nonbasic rows. The other rows are outer rows, whose values
/// follow from A itself, so that adding or removing one costs the factors nothing. An outer row joins the kernel when
/// it leaves the basis.
class Inverse {
 public:
  Inverse(const Matrix& matrix, const std::function<bool()>& should_stop);

  /// Factorises a largest nonsingular part of the kernel that the positions give. is_basic() tells what is left.
  void factorize(std::span<const Position> positions);
  bool is_basic(int variable) const;
  /// Trades sparsity for accuracy from the next factorisation on.
  void tighten();
  int num_updates() const { return kernel_.lu.num_updates(); }
  /// Whether the updates have cost `share` of what a new factorisation would.
  bool is_worn(double share = 1.0) const;

  /// Adds to the right-hand sides of the next solve().
  void add_to_row(int row, Pair value);
  void add_column(int variable, Pair factor);
  /// Adds to the second alone.
  void add_second(std::span<const Entry> rows);
  /// Gives the basic variables at which the first solution is nonzero.
  void solve(Packed<PairEntry>& result);

  /// The row of the inverse for a basic variable, by rows of the matrix.
  void row_of(int variable, Packed<Entry>& result);
  /// Sums those rows for the basic columns among the entries.
  void combine_rows(std::span<const Entry> columns, Packed<Entry>& result);

  /// The last row_of() must have been for `leaving`, and the first vector of the last solve() for `entering`.
  void update(int entering, int leaving, double pivot);

  /// Follows the matrix, once it has the new row.
  void add_row();
  /// Follows the matrix. The removed rows, whose new index is -1, must be basic.
  void renumber_rows(std::span<const int> new_rows);

  void save();
  /// Call it once the matrix is back to the saved rows.
  void restore();
  void discard() { saved_updates_ = -1; }

  std::int64_t work() const { return work_; }

 private:
  struct Kernel {
    Lu lu;
    std::vector<int> rows;       // of each step, or -1
    std::vector<int> variables;  // of each step; -1 for the value of a removed row
    std::int64_t build_work = 0;
  };

  void load_kernel(std::span<const Position> positions);
  void index_steps();
  void solve_outer_rows_of_first(Packed<PairEntry>& result);
  void solve_outer_rows_by_columns(int column_work, Packed<PairEntry>& result);
  void solve_outer_rows_by_rows(Packed<PairEntry>& result);
  void finish_transposed(Packed<Entry>& result);

  const Matrix& matrix_;
  Kernel kernel_;
  std::vector<int> row_steps_;       // -1 for an outer row
  std::vector<int> variable_steps_;  // -1 outside the kernel
  Bitset outer_rows_;
  int outer_work_ = 0;  // of a pass over the outer rows
  double threshold_;

  Kernel saved_kernel_;  // in use once a factorisation has displaced the saved one
  int saved_updates_ = -1;
  bool is_displaced_ = false;

  Elimination elimination_;
  Pivots pivots_;
  Lists kernel_rows_;
  std::vector<int> row_list_;
  std::vector<int> column_list_;
  std::vector<int> local_rows_;
  std::vector<int> local_columns_;

  Scattered<Pair> forward_;
  Scattered<Pair> outer_;
  Scattered<double> backward_;
  std::vector<Pair> column_values_;
  Packed<PairEntry> solved_columns_;
  Packed<Entry> spike_;
  Packed<Entry> transformation_;
  std::int64_t work_ = 0;
};

}  // namespace conecut::lp
