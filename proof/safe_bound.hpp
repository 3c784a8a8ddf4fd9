#pragma once

#include <span>

#include "proof/lagrangian.hpp"

namespace conecut::proof {

/// The bounds of the columns.
struct Box {
  std::span<const double> lower;
  std::span<const double> upper;
};

/// The assumption on a column that lacks a bound, where multipliers do not quite cancel its cost: it stays within this
/// many times its value in the relaxation's solution, or this many units if that is more.
inline constexpr double reach = 10.0;
/// An infeasible relaxation has no solution to measure by, so there the column stays within this size.
inline constexpr double reach_without_solution = 1e9;

/// A lower bound on the objective over some part of the search; infinite if that part has no point. Only such a bound
/// prunes, and an engine cannot make one from a number of its own.
class ProvedBound {
 public:
  /// Proves nothing.
  ProvedBound() = default;
  /// For a box in which some lower bound passes its upper one.
  static ProvedBound of_empty_box() { return {infinity, false}; }
  /// For a bound whose proof lies elsewhere: in a search of its own, or with the author of a plugin.
  static ProvedBound vouched_for(double value) { return {value, false}; }

  double value() const { return value_; }
  bool proves_infeasibility() const { return value_ == infinity; }
  /// Whether the value needs the assumption of a reach, beyond rounding errors.
  bool assumes_reach() const { return assumes_reach_; }

  /// On  unit * objective + offset,  for a positive unit.
  ProvedBound in_units(double unit, double offset) const { return {unit * value_ + offset, assumes_reach_}; }
  ProvedBound at_most(double ceiling) const { return {value_ < ceiling ? value_ : ceiling, assumes_reach_}; }
  /// Of two bounds on the same points.
  friend ProvedBound stronger(ProvedBound a, ProvedBound b) { return b.value_ > a.value_ ? b : a; }
  /// On the union of two parts.
  friend ProvedBound weaker(ProvedBound a, ProvedBound b) {
    return {b.value_ < a.value_ ? b.value_ : a.value_, a.assumes_reach_ || b.assumes_reach_};
  }

 private:
  friend ProvedBound safe_bound(Lagrangian& lagrangian, Box box, std::span<const double> solution,
                                double largest_error);
  ProvedBound(double value, bool assumes_reach) : value_(value), assumes_reach_(assumes_reach) {}

  double value_ = -infinity;
  bool assumes_reach_ = false;
};

/// The least value of the Lagrangian over the box, less its rounding error. Without an objective the result is plus or
/// minus infinity, as that value is positive or not.
///
/// A bound assumes a reach only if it is given the relaxation's `solution`, and only for reduced costs that are the
/// engine's error and no gain that it has overlooked: at most `largest_error` times the terms that formed them.
ProvedBound safe_bound(Lagrangian& lagrangian, Box box, std::span<const double> solution = {},
                       double largest_error = 1e-6);

/// The same for a single row with a multiplier of 1 or -1, at the cost of its terms alone: whether  sign * terms'x
/// exceeds the limit throughout the box.
bool refutes(std::span<const Entry> terms, double sign, double limit, Box box);

}  // namespace conecut::proof
