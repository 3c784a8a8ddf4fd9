#pragma once

#include <span>
#include <vector>

#include "model/interval.hpp"

namespace conecut::presolve {

class Structure;

/// A binary column, and the one of its two values that switches something off.
struct Switch {
  int binary = 0;
  int off = 0;

  /// The switch is on to the degree off + slope() * binary.
  double slope() const { return 1.0 - 2.0 * off; }
  double on_at(std::span<const double> x) const { return off + slope() * x[binary]; }

  friend auto operator<=>(const Switch&, const Switch&) = default;  // NOLINT(modernize-use-nullptr)
};

/// A row on two columns, of which `by` is integer and `bounded` is not binary.
struct VariableBound {
  /// What the row allows the bounded column at a value of the other.
  Interval at(double value) const;

  Entry bounded;
  Entry by;
  Interval sides;
};

/// What a switch implies for a column, beside the column's own bounds.
struct Implication {
  int column = 0;
  Switch under;
  Interval when_off;
  Interval when_on = {};
};

std::vector<VariableBound> find_variable_bounds(const Problem& problem);

/// Whether a range is one value, up to rounding.
bool is_pinned(Interval range);

// These give one implication for each column and switch, in that order.

/// From variable bounds, and from the rows on two columns that pass on what a switch pins.
std::vector<Implication> find_bound_implications(const Problem& problem,
                                                 std::span<const VariableBound> variable_bounds);
/// For the columns of cones that are not binary: those, and the ones from a longer row that the switch leaves no
/// slack, from a cone whose head it makes zero, and from an indicator.
std::vector<Implication> find_implications(const Problem& problem, std::span<const Implication> bound_implications);

// What follows reads the implications under bounds that may be tighter than the problem's.

/// The value that a column must take while a switch is off.
struct OffValue {
  Switch under;
  double value = 0.0;
};

/// The continuous columns of cones that a binary pins to one value.
class Switches {
 public:
  Switches(const Structure& structure, std::span<const double> lower, std::span<const double> upper);

  bool empty() const { return off_values_.empty(); }
  /// For each column, whether it has a switch.
  const std::vector<bool>& is_switched() const { return is_switched_; }
  /// In the order of the switches.
  std::span<const OffValue> of(int column) const {
    return column >= std::ssize(off_values_) ? std::span<const OffValue>() : off_values_[column];
  }

 private:
  std::vector<std::vector<OffValue>> off_values_;  // by column
  std::vector<bool> is_switched_;
};

/// scale * x[column] + offset, or the offset alone if the column is -1.
struct ScaledColumn {
  double at(std::span<const double> x) const { return column < 0 ? offset : scale * x[column] + offset; }

  int column = -1;
  double scale = 0.0;
  double offset = 0.0;
};

/// A column's bounds, and the binary that holds it at one of them, or between them.
struct SwitchedRange {
  bool has_indicator() const { return indicator.column >= 0; }
  /// The share of the way from `off` to `full`. Its size is at most the indicator.
  ScaledColumn level(int column) const { return {column, 1.0 / (full - off), -off / (full - off)}; }

  double off = 0.0;   ///< the value while the indicator is 0; without an indicator, the bound nearer to zero
  double full = 0.0;  ///< the other bound, or the farther of the two
  ScaledColumn indicator{.offset = 1.0};  ///< a binary, its complement, or the constant 1
  bool is_two_sided = false;              ///< the level may be negative
};

/// By column, the narrowest range that a switch gives it, or else its bounds. A binary is its own indicator.
std::vector<SwitchedRange> switched_ranges(const Structure& structure, std::span<const double> lower,
                                           std::span<const double> upper);

}  // namespace conecut::presolve
