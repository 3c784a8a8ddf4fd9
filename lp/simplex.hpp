#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "model/limit_check.hpp"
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

/// The simplex engine, built for re-solves: every change keeps the basis, and as much of its factors and pricing
/// weights as it can. All values are in the caller's scale.
///
/// At an optimum, cost = rows' row_duals + reduced_costs, and a positive dual or reduced cost belongs to the lower
/// side. A Farkas ray satisfies the same equation with a zero cost.
class Simplex {
 public:
  /// Takes the costs, bounds and rows. It ignores cones and integrality.
  explicit Simplex(const Problem& problem, std::function<bool()> should_stop = {}, const LimitCheck& set_up = {});
  Simplex(Simplex&&) noexcept;
  Simplex& operator=(Simplex&&) noexcept;
  ~Simplex();

  int num_columns() const;
  int num_rows() const;
  std::span<const double> lower() const;
  std::span<const double> upper() const;
  std::span<const Entry> row(int index) const;
  double row_lower(int index) const;
  double row_upper(int index) const;

  void set_bounds(int column, double lower, double upper);
  void set_row_bounds(int row, double lower, double upper);
  void set_cost(int column, double cost);
  /// The entries must be normalized. Returns the index of the row.
  int add_row(std::span<const Entry> entries, double lower, double upper);
  /// Takes ascending indices, and closes the gaps in order. Basic rows are the cheapest to remove.
  void remove_rows(std::span<const int> rows);

  Status solve(const Limits& limits = {});

  // The result of the last solve, valid until the next change or solve.

  /// Of x, with the problem's cost_offset.
  double objective() const;
  /// Computed from the duals and the true data, under every status. It is -infinity when they prove nothing.
  proof::ProvedBound bound() const;
  std::span<const double> x() const;
  std::span<const double> row_values() const;
  std::span<const double> row_duals() const;
  std::span<const double> reduced_costs() const;
  std::span<const double> ray() const;

  Position column_position(int column) const;
  Position row_position(int row) const;
  /// Takes any positions: it mends a wrong count of basic ones, a singular basis, and a position at an infinite bound.
  void set_basis(std::span<const Position> columns, std::span<const Position> rows);

  /// The weights of the rows whose sum has 1 on this column and 0 on the other basic ones. Returns false unless the
  /// column is basic.
  bool tableau_row(int column, std::vector<Entry>& weights);

  /// Keeps one copy of the state. Until discard(), rows may be added but not removed, and costs stay as they are.
  void save();
  /// Returns to the saved bounds, rows, basis and result, without a new factorisation where it can. May be repeated.
  void restore();
  void discard();

  /// Of all solves so far.
  std::int64_t iterations() const;
  /// A repeatable count of all effort so far; a unit is roughly a nanosecond.
  std::int64_t work() const;

 private:
  class Workspace;
  std::unique_ptr<Workspace> workspace_;
};

}  // namespace conecut::lp
