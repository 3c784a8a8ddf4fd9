#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace conecut::power {

/// Weights as whole shares of a total.
struct Shares {
  std::vector<std::int64_t> counts;  ///< by weight
  /// Zero for rational weights. Otherwise the counts are rounded down, and this share is left over.
  std::int64_t remainder = 0;
};

/// Weights count as rational when they are fractions of one denominator up to a million, within rounding error.
Shares shares_of(std::span<const double> weights);

}  // namespace conecut::power
