#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "cuts/linear/linear_separator.hpp"
#include "cuts/sums.hpp"

namespace conecut::cuts {

/// A column, or the value of a row, with bounds that hold in the whole tree.
struct Quantity {
  double distance_to_bounds() const { return std::min(value - lower, upper - value); }
  bool is_fractional() const { return integer && std::abs(value - std::rint(value)) > point_tolerance; }

  double lower = -infinity;
  double upper = infinity;
  double value = 0.0;
  bool integer = false;
};

/// The bound `constant + slope * x[column]` on a continuous column, where x[column] is an integer.
struct VariableBound {
  int column = -1;
  double slope = 0.0;
  double constant = 0.0;
  double distance = infinity;  ///< from the bounded column's value; infinite if there is no such bound
};

/// The linear rows at the point to be cut off, as equations `terms'x - value of the row = 0`. The quantities are the
/// columns, followed by the values of the rows.
class Snapshot {
 public:
  /// Takes the rows of the linear relaxation, or the problem's own if there is none.
  void take(Round& round);

  int num_columns() const { return static_cast<int>(variable_lower_.size()); }
  int num_rows() const { return static_cast<int>(rows_.size()); }
  int num_quantities() const { return static_cast<int>(quantities_.size()); }
  const Quantity& operator[](int quantity) const { return quantities_[quantity]; }
  int quantity_of_row(int row) const { return num_columns() + row; }

  std::span<const Entry> terms(int row) const { return rows_[row].terms; }
  /// The distance of the row's value from its nearer side.
  double slack(int row) const { return quantities_[quantity_of_row(row)].distance_to_bounds(); }
  /// Whether the row has just one continuous and one integer column.
  bool is_variable_bound(int row) const;
  /// Whether the row has a fractional column, or one whose variable bound has.
  bool touches_fractional(int row) const;

  /// The variable bounds nearest to the point.
  const VariableBound& variable_lower(int column) const { return variable_lower_[column]; }
  const VariableBound& variable_upper(int column) const { return variable_upper_[column]; }
  /// From the nearest bound, simple or variable.
  double distance_to_any_bound(int column) const {
    return std::min(
        {quantities_[column].distance_to_bounds(), variable_lower_[column].distance, variable_upper_[column].distance});
  }

 private:
  void add_row(const RelaxationRow& row);
  void note_variable_bounds(const RelaxationRow& row);

  std::vector<Quantity> quantities_;
  std::vector<RelaxationRow> rows_;
  std::vector<VariableBound> variable_lower_;
  std::vector<VariableBound> variable_upper_;
};

/// A weighted sum of a snapshot's rows: an equation `terms'quantities = 0`, whatever the weights are.
class Aggregation {
 public:
  explicit Aggregation(const Snapshot& snapshot) : snapshot_(snapshot) {}

  void clear() { sum_.reset(snapshot_.num_quantities()); }
  void add(int row, double weight, Round& round) {
    sum_.add(snapshot_.terms(row), weight);
    sum_.add(snapshot_.quantity_of_row(row), -weight);
    round.charge(work_per_term * (std::ssize(snapshot_.terms(row)) + 1));
  }

  /// Valid until the next call.
  std::span<const Entry> terms() {
    sum_.collect(terms_);
    return terms_;
  }

 private:
  static constexpr std::int64_t work_per_term = 5;

  const Snapshot& snapshot_;
  SparseSum sum_;
  std::vector<Entry> terms_;
};

}  // namespace conecut::cuts
