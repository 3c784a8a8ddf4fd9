#include "bcc/incumbent/objective_lattice.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

namespace conecut::bcc {
namespace {

constexpr double cost_denominator = 3e4;  // covers four decimal places, and thirds
constexpr double largest_numerator = 1e13;
constexpr double representation_error = 1e-15;
constexpr double bound_error = 1e-6;  // relative; a bound this little above a value does not rule it out

double common_step(const Problem& problem) {
  std::int64_t divisor = 0;
  for (int j = 0; j < problem.num_columns(); ++j) {
    const double numerator = std::abs(problem.cost[j]) * cost_denominator;
    if (numerator == 0.0) continue;
    const bool whole = std::abs(numerator - std::round(numerator)) <= representation_error * numerator;
    if (!problem.integer[j] || !whole || numerator > largest_numerator) return 0.0;
    divisor = std::gcd(divisor, static_cast<std::int64_t>(std::llround(numerator)));
  }
  return static_cast<double>(divisor) / cost_denominator;
}

double error_of_bound(double value) { return bound_error * std::max(1.0, std::abs(value)); }

}  // namespace

ObjectiveLattice::ObjectiveLattice(const Problem& problem)
    : offset_(problem.cost_offset), step_(common_step(problem)) {}

double ObjectiveLattice::round_up(double bound) const {
  if (step_ == 0.0 || std::isinf(bound)) return bound;
  return std::max(bound, offset_ + step_ * std::ceil((bound - error_of_bound(bound) - offset_) / step_));
}

double ObjectiveLattice::next_below(double objective) const {
  const double error = error_of_bound(objective);
  if (step_ < 4.0 * error) return objective;
  const double below = offset_ + step_ * (std::ceil((objective - error - offset_) / step_) - 1.0);
  return std::min(objective, below + 2.0 * std::max(error, error_of_bound(below)));
}

}  // namespace conecut::bcc
