#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "conecut/extensions.hpp"

namespace conecut {

/// The factor must not be zero.
inline Interval operator*(double factor, Interval a) {
  return {std::min(factor * a.lower, factor * a.upper), std::max(factor * a.lower, factor * a.upper)};
}
inline Interval operator/(Interval a, double divisor) {
  return divisor > 0.0 ? Interval{a.lower / divisor, a.upper / divisor}
                       : Interval{a.upper / divisor, a.lower / divisor};
}
inline Interval intersection(Interval a, Interval b) {
  return {std::max(a.lower, b.lower), std::min(a.upper, b.upper)};
}

/// The end that lies in a direction, given as a sign.
inline double end_of(Interval a, double direction) { return direction > 0.0 ? a.upper : a.lower; }
inline bool is_point(Interval a) { return a.lower == a.upper; }
inline double greatest_magnitude(Interval a) { return std::max(-a.lower, a.upper); }

/// The hull of the integers that lie within `tolerance` of an interval.
inline Interval integer_hull(Interval a, double tolerance) {
  // Adding zero turns the -0 that ceil may give into 0.
  return {std::ceil(a.lower - tolerance) + 0.0, std::floor(a.upper + tolerance)};
}

// What follows is the arithmetic of bound propagation, over the box that `bounds_of(column)` gives.

/// The least or the greatest value of a linear form.
struct Extreme {
  void add(double term) {
    if (std::isinf(term)) {
      ++infinite_terms;
    } else {
      finite_part += term;
      largest_term = std::max(largest_term, std::abs(term));
    }
  }

  double finite_part = 0.0;
  double largest_term = 0.0;
  int infinite_terms = 0;
};

/// Of sign * terms.
inline Extreme least_value(std::span<const Entry> terms, double sign, auto bounds_of) {
  Extreme least;
  for (const auto& [column, value] : terms) least.add((sign * value * bounds_of(column)).lower);
  return least;
}

inline Interval range_over(std::span<const Entry> terms, double constant, auto bounds_of) {
  Interval range{constant, constant};
  for (const auto& [column, value] : terms) {
    const Interval term = value * bounds_of(column);
    range.lower += term.lower;
    range.upper += term.upper;
  }
  return range;
}

/// For a form with this least value, where it must leave `slack` beside the finite part: the bound on a column whose
/// term, with this coefficient, is least at `base`. If a term is infinite, only its own column gains a bound, and the
/// others get an infinite one.
inline double implied_bound(const Extreme& least, double slack, double coefficient, double base) {
  if (least.infinite_terms > (std::isinf(base) ? 1 : 0)) return std::copysign(infinity, coefficient);
  return (std::isinf(base) ? 0.0 : base) + slack / coefficient;
}

}  // namespace conecut
