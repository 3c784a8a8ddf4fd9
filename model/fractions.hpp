#pragma once

#include <cmath>
#include <cstdint>
#include <utility>

namespace conecut {

/// Walks along the continued fraction of a number that is not negative.
struct Convergent {
  void advance() {
    rest = 1.0 / (rest - std::floor(rest));
    previous = std::exchange(denominator, std::floor(rest) * denominator + previous);
  }

  double rest = 0.0;  ///< at first the number itself
  double denominator = 1.0;
  double previous = 0.0;  ///< the denominator before
};

/// The least denominator among the convergents of a value that comes within `error` of it, or 0 if it exceeds `most`.
inline std::int64_t denominator_of(double value, double error, double most) {
  for (Convergent at{std::abs(value)}; at.denominator <= most; at.advance()) {
    const double fraction = std::round(value * at.denominator) / at.denominator;
    if (std::abs(value - fraction) <= error) return std::llround(at.denominator);
  }
  return 0;
}

}  // namespace conecut
