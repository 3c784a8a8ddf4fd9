#include "verify/enclosure.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "conecut/problem.hpp"

namespace conecut::verify {
namespace {

Enclosure whole_line() { return {-infinity, infinity}; }
bool is_bounded(Enclosure value) { return std::isfinite(value.low) && std::isfinite(value.high); }

Enclosure widened(double low, double high) {
  const Enclosure result(std::nextafter(low, -infinity), std::nextafter(high, infinity));
  return is_bounded({low, high}) && is_bounded(result) ? result : whole_line();
}

Enclosure hull(double a, double b, double c, double d) {
  return widened(std::min({a, b, c, d}), std::max({a, b, c, d}));
}

// With x = m 2^e and t = (m - 1) / (m + 1),  log x = e log 2 + 2 (t + t^3 / 3 + ...).
Enclosure log_of(double x) {
  constexpr int last_power = 23;
  constexpr double remainder = 1e-19;  // of the series, for |t| < 0.174
  int exponent = 0;
  double m = std::frexp(x, &exponent);
  if (m < 0.71) {
    m *= 2.0;
    --exponent;
  }
  const Enclosure t = (Enclosure(m) - 1.0) / (Enclosure(m) + 1.0), square = t * t;
  Enclosure series = 0.0;
  for (int power = last_power; power > 0; power -= 2) series = series * square + Enclosure(1.0) / power;
  const Enclosure log_two = widened(std::numbers::ln2, std::numbers::ln2);
  return log_two * exponent + (t * series + Enclosure(-remainder, remainder)) * 2.0;
}

}  // namespace

Enclosure::Enclosure(const Exact& value) : Enclosure(value.approximately()) {
  if (!is_bounded(*this) || std::is_neq(value <=> low)) *this = widened(low, high);
}

Enclosure operator+(Enclosure left, Enclosure right) { return widened(left.low + right.low, left.high + right.high); }
Enclosure operator-(Enclosure left, Enclosure right) { return widened(left.low - right.high, left.high - right.low); }

Enclosure operator*(Enclosure left, Enclosure right) {
  if (!is_bounded(left) || !is_bounded(right)) return whole_line();
  return hull(left.low * right.low, left.low * right.high, left.high * right.low, left.high * right.high);
}

Enclosure operator/(Enclosure left, Enclosure right) {
  if (!is_bounded(left) || !is_bounded(right) || (right.low <= 0.0 && right.high >= 0.0)) return whole_line();
  return hull(left.low / right.low, left.low / right.high, left.high / right.low, left.high / right.high);
}

Enclosure sqrt(Enclosure value) { return widened(std::sqrt(std::max(value.low, 0.0)), std::sqrt(value.high)); }

Enclosure log(Enclosure value) {
  if (!is_bounded(value) || value.low <= 0.0) return whole_line();
  return value.low == value.high ? log_of(value.low) : Enclosure(log_of(value.low).low, log_of(value.high).high);
}

// The library's exp only proposes the bound.
Enclosure at_most_exp(Enclosure value) {
  const double guess = std::max(std::exp(value.high) * (1.0 + 1e-14 * (1.0 + std::abs(value.high))), 1e-300);
  return surely_at_most(value, log(Enclosure(guess))) ? Enclosure(0.0, guess) : whole_line();
}

}  // namespace conecut::verify
