#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "proof/safe_bound.hpp"

namespace conecut::lp {

enum class Status {
  optimal,
  infeasible,       ///< the duals are a checked Farkas ray, unless two bounds or sides simply cross
  unbounded,        ///< x is feasible, and ray() improves without end
  cutoff,           ///< the checked bound reached the cutoff
  iteration_limit,  ///< x is the last basic solution, and the bound is still valid
  interrupted,
  failed,
};

/// Where a column, or the value of a row, stands in a basis.
enum class Position : std::uint8_t { basic, at_lower, at_upper, at_zero };

struct Limits {
  double cutoff = infinity;
  std::int64_t iterations = std::numeric_limits<std::int64_t>::max();
};

/// Minimises a convex objective over bounds and rows, and is built for re-solves: every change keeps the basis, and as
/// much of its factors as it can. All values are in the caller's scale.
///
/// At an optimum, the objective's gradient = rows' row_duals + reduced_costs, and a positive dual or reduced cost
/// belongs to the lower side. A Farkas ray satisfies the same equation with a zero gradient.
class Solver {
 public:
  virtual ~Solver() = default;

  virtual int num_columns() const = 0;
  virtual int num_rows() const = 0;
  virtual std::span<const double> lower() const = 0;
  virtual std::span<const double> upper() const = 0;
  virtual std::span<const Entry> row(int index) const = 0;
  virtual double row_lower(int index) const = 0;
  virtual double row_upper(int index) const = 0;

  virtual void set_bounds(int column, double lower, double upper) = 0;
  /// The entries must be normalized. Returns the index of the row.
  virtual int add_row(std::span<const Entry> entries, double lower, double upper) = 0;
  /// Takes ascending indices, and closes the gaps in order. Basic rows are the cheapest to remove.
  virtual void remove_rows(std::span<const int> rows) = 0;

  Status solve(const Limits& limits = {}) { return solve_within(limits); }

  // The result of the last solve, valid until the next change or solve.

  /// Of x, with the problem's cost_offset.
  virtual double objective() const = 0;
  /// Computed from the duals and the true data, under every status. It is -infinity when they prove nothing.
  virtual proof::ProvedBound bound() const = 0;
  /// The value at the origin of the linear function under the objective that the duals answer.
  virtual double objective_offset() const = 0;
  virtual std::span<const double> x() const = 0;
  virtual std::span<const double> row_values() const = 0;
  virtual std::span<const double> row_duals() const = 0;
  virtual std::span<const double> reduced_costs() const = 0;
  virtual std::span<const double> ray() const = 0;

  virtual Position column_position(int column) const = 0;
  virtual Position row_position(int row) const = 0;
  /// Takes any positions: it mends a wrong count of basic ones, a singular basis, and a position at an infinite bound.
  virtual void set_basis(std::span<const Position> columns, std::span<const Position> rows) = 0;

  /// The weights of the rows whose sum has 1 on this column and 0 on the other basic ones. Returns false if there is
  /// no such sum.
  virtual bool tableau_row(int column, std::vector<Entry>& weights) = 0;

  /// Keeps one copy of the state. Until discard(), rows may be added but not removed, and costs stay as they are.
  virtual void save() = 0;
  /// Returns to the saved bounds, rows, basis and result, without a new factorisation where it can. May be repeated.
  virtual void restore() = 0;
  virtual void discard() = 0;

  /// Of all solves so far.
  virtual std::int64_t iterations() const = 0;
  /// A repeatable count of all effort so far; a unit is roughly a nanosecond.
  virtual std::int64_t work() const = 0;

 protected:
  Solver() = default;
  Solver(Solver&&) = default;
  Solver& operator=(Solver&&) = default;

 private:
  virtual Status solve_within(const Limits& limits) = 0;
};

}  // namespace conecut::lp
