#pragma once

#include <cstdint>
#include <vector>

#include "cuts/mir/mixed_row.hpp"

namespace conecut::cuts {

/// Mixed-integer rounding of a row divided by `divisor`. With f the fractional part of rhs / divisor, an integer
/// coefficient a becomes floor(a) + max(0, frac(a) - f) / (1 - f), a continuous one c becomes c / (1 - f), and the
/// right-hand side is rounded down. It is continuous in the coefficients, so their rounding errors stay small.
class MirFunction {
 public:
  MirFunction(double rhs, double divisor);

  /// False when the fraction is too near 0 or 1, or the quotient too large, to be trusted.
  bool is_safe() const;
  double integer(double coefficient) const;
  double continuous(double coefficient) const { return coefficient * scale_ * slope_; }
  double rhs() const { return rhs_; }

 private:
  double scale_;
  double rhs_;
  double fraction_;
  double slope_;
};

/// Marchand and Wolsey's search for the divisor and the complemented terms that give the deepest rounding.
class MirSearch {
 public:
  /// Replaces the row by its best rounding. Returns false, and leaves a row that is merely valid, if none is violated.
  bool separate(MixedRow& row, std::int64_t& work);

 private:
  void prepare(MixedRow& row);
  double efficacy(const MixedRow& row, double divisor, double to_beat, std::int64_t& work) const;

  int interior_ = 0;  // the first integer terms, which are away from their anchors
  double continuous_value_ = 0.0;
  double continuous_squares_ = 0.0;
  std::vector<double> divisors_;
};

}  // namespace conecut::cuts
