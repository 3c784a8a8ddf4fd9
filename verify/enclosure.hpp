#pragma once

#include "verify/exact.hpp"

namespace conecut::verify {

/// An interval that holds a real number. Each operation rounds outward, and rests only on the correct rounding of
/// + - * / and sqrt. A result that is undefined or overflows is the whole line, about which nothing can be shown.
struct Enclosure {
  Enclosure(double value) : low(value), high(value) {}
  Enclosure(double lowest, double highest) : low(lowest), high(highest) {}
  explicit Enclosure(const Exact& value);

  double low;
  double high;
};

Enclosure operator+(Enclosure left, Enclosure right);
Enclosure operator-(Enclosure left, Enclosure right);
Enclosure operator*(Enclosure left, Enclosure right);
Enclosure operator/(Enclosure left, Enclosure right);
/// Of a number that is known not to be negative.
Enclosure sqrt(Enclosure value);
Enclosure log(Enclosure value);
/// From zero to an upper bound.
Enclosure at_most_exp(Enclosure value);

inline bool surely_at_most(Enclosure left, Enclosure right) { return left.high <= right.low; }

}  // namespace conecut::verify
