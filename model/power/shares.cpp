#include "model/power/shares.hpp"

#include <cmath>
#include <limits>
#include <numeric>

#include "model/fractions.hpp"

namespace conecut::power {
namespace {

constexpr std::int64_t largest_denominator = 1 << 20;
// Each bit costs a cone or two for each power cone, and halves the error.
constexpr std::int64_t irrational_total = 1 << 28;
constexpr double rounding_error = 4 * std::numeric_limits<double>::epsilon();

}  // namespace

Shares shares_of(std::span<const double> weights) {
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
  std::int64_t total = 1;
  for (const double weight : weights) {
    const double fraction = weight / sum;  // one that is lost in rounding must not pass for 0 / 1
    total =
        fraction > rounding_error ? std::lcm(total, denominator_of(fraction, rounding_error, largest_denominator)) : 0;
    if (total > largest_denominator) total = 0;
  }
  const bool is_rational = total > 0;
  Shares shares{{}, is_rational ? total : irrational_total};
  const auto scale = static_cast<double>(shares.remainder);
  for (const double weight : weights) {
    const double share = weight / sum * scale;
    shares.counts.push_back(static_cast<std::int64_t>(is_rational ? std::round(share) : std::floor(share)));
    shares.remainder -= shares.counts.back();
  }
  return shares;
}

}  // namespace conecut::power
