#pragma once

#include <span>
#include <vector>

#include "lp/matrix.hpp"

namespace conecut::lp {

/// The caller's problem, and its exact scaled image: minimise cost'v subject to [A, -I] v = 0 and bounds on the
/// variables v, which are the columns and then the values of the rows.
class ScaledProblem {
 public:
  explicit ScaledProblem(const Problem& problem, LimitCheck check = {});

  int num_columns() const { return static_cast<int>(cost_.size()); }
  int num_rows() const { return matrix_.num_rows(); }
  int num_variables() const { return static_cast<int>(unit_.size()); }

  // In the caller's scale.

  std::span<const double> column_lower() const { return column_lower_; }
  std::span<const double> column_upper() const { return column_upper_; }
  double given_lower(int v) const { return v < num_columns() ? column_lower_[v] : row_lower_[v - num_columns()]; }
  double given_upper(int v) const { return v < num_columns() ? column_upper_[v] : row_upper_[v - num_columns()]; }
  std::span<const double> given_cost() const { return given_cost_; }
  std::span<const Entry> given_row(int row) const { return rows_[row]; }
  double cost_offset() const { return cost_offset_; }
  bool bounds_cross(int variable) const;

  void set_bounds(int v, double lower, double upper) {
    (v < num_columns() ? column_lower_[v] : row_lower_[v - num_columns()]) = lower;
    (v < num_columns() ? column_upper_[v] : row_upper_[v - num_columns()]) = upper;
  }
  void set_cost(int column, double cost) { given_cost_[column] = cost; }
  /// Carries the changed costs over to the scaled image.
  void scale_costs();
  void add_row(std::span<const Entry> entries, double lower, double upper);
  void remove_rows(std::span<const int> rows, std::span<const int> new_rows);
  void truncate(int rows);

  // Scaled.

  const Matrix& matrix() const { return matrix_; }
  /// Of the columns.
  std::span<const double> cost() const { return cost_; }
  double lower(int variable) const;
  double upper(int variable) const;
  /// A scaled value times its unit is the caller's.
  std::span<const double> unit() const { return unit_; }
  double cost_unit() const { return cost_unit_; }
  /// The violation of a bound that counts as none.
  double primal_tolerance(int variable) const;
  double dual_tolerance() const { return dual_tolerance_; }

 private:
  std::span<const Entry> record_row(std::span<const Entry> entries, double lower, double upper);

  Lists rows_;
  std::vector<double> column_lower_;  // apart from the rows', so that callers' spans outlive added rows
  std::vector<double> column_upper_;
  std::vector<double> row_lower_;
  std::vector<double> row_upper_;
  std::vector<double> given_cost_;
  double cost_offset_;

  Matrix matrix_;
  std::vector<double> cost_;
  std::vector<double> unit_;
  double cost_unit_ = 1.0;
  double dual_tolerance_ = 0.0;
  std::vector<Entry> scaled_row_;
};

}  // namespace conecut::lp
