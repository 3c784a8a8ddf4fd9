#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "lp/factor/inverse.hpp"
#include "lp/scaled_problem.hpp"
#include "lp/vertex.hpp"

namespace conecut::lp {

/// A vertex with the inverse of its basis: the linear algebra that the primal and the dual simplex share.
class Basis {
 public:
  /// Starts with every row basic. Its values and reduced costs are yet to be computed.
  Basis(const ScaledProblem& problem, const std::function<bool()>& should_stop, LimitCheck set_up = {});

  Vertex& vertex() { return vertex_; }
  const Vertex& vertex() const { return vertex_; }
  Inverse& inverse() { return inverse_; }

  /// Returns false if it had to swap variables in or out to get a basis. It computes no values.
  bool factorize();
  /// Factorises, and removes the errors that updates have left in the values and the reduced costs.
  void refresh();
  /// Removes the residuals of the rows. Returns false if there were none to speak of.
  bool correct_values();
  void recompute_values();
  /// Whether enough has happened since the last correction to pay for a look at the residuals.
  bool may_have_drifted() const;
  void correct_reduced_costs();

  /// Takes the variable's bounds from the problem. A nonbasic variable must then be placed.
  void load_bounds(int variable);
  /// Puts a nonbasic variable on a bound. The basic ones follow at the next settle(). Returns the length of the move.
  double place(int variable, bool wish_upper);
  void settle();

  /// Changes the cost of a nonbasic variable, until restore_costs().
  void shift_cost(int variable, double shift);
  bool has_shifted_costs() const { return has_shifted_costs_; }
  /// Takes the problem's costs. The reduced costs must then be corrected.
  void restore_costs();
  double cost(int variable) const { return cost_[variable]; }
  double objective() const;

  /// The row of the tableau: the basic variable plus row()'v is zero, over the nonbasic variables v.
  void compute_row(int basic);
  const Packed<Entry>& row() const { return row_; }
  const Packed<Entry>& inverse_row() const { return inverse_row_; }
  void compute_inverse_row(int basic) { inverse_.row_of(basic, inverse_row_); }
  /// Finishes the row from the inverse_row().
  void price();
  /// The column of the tableau in the first values. With `for_weights` the second are the solve for inverse_row().
  void compute_column(int nonbasic, bool for_weights);
  const Packed<PairEntry>& column() const { return column_; }
  double column_entry(int basic) const;

  /// Moves the entering variable by `step` along column().
  void step_values(int entering, double step);
  /// Swaps the two in the basis, and updates the reduced costs along row(). Both vectors must be at hand.
  void exchange(int entering, int leaving, double pivot, bool leaves_at_upper);

  /// Follows the problem, once it has the new row.
  void add_row();
  /// Follows the problem.
  void remove_rows(std::span<const int> rows, std::span<const int> new_rows);
  /// The costs must not be shifted.
  void assign(const Vertex& vertex);

  void add_work(std::int64_t work) const { work_ += work; }
  std::int64_t work() const { return work_ + inverse_.work(); }

 private:
  void apply_solution();
  void price_by_rows(int entries);

  const ScaledProblem& problem_;
  const Matrix& matrix_;
  Vertex vertex_;
  Inverse inverse_;
  std::vector<double> cost_;
  bool has_shifted_costs_ = false;
  bool has_moves_ = false;
  double largest_move_ = 0.0;  // since the last correction of the values
  std::int64_t corrected_at_ = 0;

  Packed<Entry> inverse_row_;
  Packed<Entry> row_;
  Packed<PairEntry> column_;
  Packed<PairEntry> correction_;
  Packed<Entry> residuals_;
  Scattered<double> products_;
  mutable std::int64_t work_ = 0;
};

}  // namespace conecut::lp
