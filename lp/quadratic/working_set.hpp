#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "lp/factor/elimination.hpp"
#include "lp/factor/lu.hpp"
#include "lp/matrix.hpp"

namespace conecut::lp {

/// A change of the values and duals of all variables: the columns, and then the values of the rows.
struct Direction {
  std::vector<double> primal;
  std::vector<double> dual;
  /// Its dual rises by 1 if it is basic, and otherwise its value does. The other basic duals and nonbasic values stay.
  int variable = -1;
  /// dx'P dx, or exactly 0. It is also the change in the other half of that variable's pair.
  double curvature = 0.0;
};

/// Solves with the KKT matrix  K = [P, A'; A, 0]  on the working set: the basic columns and the nonbasic rows.
///
/// The set differs from a base, which has sparse factors, in some toggled variables, whose Schur complement has an
/// explicit inverse. With an empty base, as for a small set, all of it is dense and nothing is ever factorised.
class WorkingSet {
 public:
  /// What a pivot changes.
  struct State {
    int base = 0;
    std::vector<char> is_basic;
    std::vector<int> toggled;
    std::vector<int> slots;       // by variable: its place among the toggled, or -1
    std::vector<double> inverse;  // by rows, `stride` apart
    int stride = 0;
    int size = 0;  // of the working set
    int updates = 0;
    std::int64_t extra_work = 0;  // that the toggled variables have cost
  };

  /// It starts with all rows basic, and no column.
  WorkingSet(const Matrix& rows, const Matrix& hessian, const std::function<bool()>& should_stop);

  bool is_basic(int v) const { return state_.is_basic[v] != 0; }
  int updates() const { return state_.updates; }

  void find_direction(int variable, Direction& direction);
  /// The change that moves basic duals and nonbasic rows' values by these amounts.
  void find_correction(std::span<const Entry> amounts, Direction& direction);

  /// Makes the direction's variable basic or nonbasic. It must have curvature.
  void toggle(const Direction& direction);
  /// The same for a basic and a nonbasic variable at once, where either alone may leave K singular.
  void toggle(const Direction& first, const Direction& second);
  /// Comes as near to these basic variables as a nonsingular K allows. `afresh` leaves no old rounding errors.
  void move_to(std::span<const char> is_basic, bool afresh);
  /// Makes the present set the base, if the toggled variables have come to cost more than that would.
  void renew_if_worn(double share = 1.0);

  /// Follows the matrix, once it has the new row.
  void add_row();
  /// Follows the matrix. `new_rows` has -1 for a removed row.
  void remove_rows(std::span<const int> rows, std::span<const int> new_rows);

  void save();
  /// Call it once the matrix is back to the saved rows.
  void restore();
  void discard() { saved_.base = -1; }

  std::int64_t work() const { return work_; }

 private:
  struct Base {
    Lu lu;
    std::vector<int> variables;  // by the step of their rows
    std::vector<int> steps;      // by variable: the step of its column, or -1
    std::int64_t build_work = 0;
  };

  int num_variables() const { return columns_ + rows_.num_rows(); }
  int num_toggled() const { return static_cast<int>(state_.toggled.size()); }
  bool is_member(int v) const { return is_basic(v) == (v < columns_); }
  Base& base() { return bases_[state_.base]; }
  template <class Visit>
  void for_each_entry(int v, Visit visit);

  void solve(Direction& direction);
  void solve_with_base(std::span<const Entry> right, bool with_borders);
  void multiply(Direction& direction);

  double unknown(const Direction& direction, int v) const;
  double residual(const Direction& direction, int v) const;
  double border_entry(const Direction& direction, const Direction& other) const;
  void update(std::span<const Direction* const> directions);
  void take_slot(int v);
  void free_slot(int v);

  void clear();
  bool factorize(std::span<const char> is_basic);
  void pivot_to(std::span<const char> is_basic);

  const Matrix& rows_;
  const Matrix& hessian_;
  int columns_;
  std::vector<double> diagonal_;  // of P
  State state_;
  State saved_{.base = -1, .is_basic = {}, .toggled = {}, .slots = {}, .inverse = {}};
  std::array<Base, 2> bases_;  // one may belong to the saved state

  Elimination elimination_;
  Pivots pivots_;
  Lists kernel_;
  std::vector<int> members_, places_, row_steps_, column_steps_, pending_;
  std::vector<char> wanted_;
  std::vector<Entry> right_;
  Packed<Entry> unknowns_, transformation_;
  Scattered<double> by_step_;
  std::vector<double> by_variable_;  // zero between solves
  std::vector<double> borders_;
  std::array<std::vector<double>, 4> factors_;
  Direction first_, second_;
  std::int64_t work_ = 0;
};

}  // namespace conecut::lp
