#include "bcc/incumbent/objective_lattice.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "model/fractions.hpp"

namespace conecut::bcc {
namespace {

constexpr double largest_numerator = 1e13;
constexpr std::int64_t largest_denominator = 1'000'000;  // beyond it, any ratio is near a fraction
constexpr double representation_error = 2e-15;
constexpr double bound_error = 1e-6;  // relative; a bound this little above a value does not rule it out

bool is_whole_multiple(double value) {
  return value <= largest_numerator && std::abs(value - std::round(value)) <= representation_error * value;
}

/// The least factor that makes a number whole, by its continued fraction, or 0.
std::int64_t factor_to_whole(double value) {
  Convergent at{value};
  while (!is_whole_multiple(value * at.denominator)) {
    at.advance();
    if (!(at.rest * at.previous <= largest_denominator)) return 0;
  }
  return static_cast<std::int64_t>(at.denominator);
}

/// The largest step of which all costs are whole multiples, if each is a fraction of this unit.
double common_step(const Problem& problem, double unit) {
  std::int64_t denominator = 1, divisor = 0;
  for (const double cost : problem.cost) {
    const std::int64_t more = factor_to_whole(std::abs(cost) / unit * static_cast<double>(denominator));
    denominator *= more;
    if (more == 0 || denominator > largest_denominator) return 0.0;
  }
  for (const double cost : problem.cost) {
    const double numerator = std::abs(cost) / unit * static_cast<double>(denominator);
    if (!is_whole_multiple(numerator)) return 0.0;
    divisor = std::gcd(divisor, static_cast<std::int64_t>(std::llround(numerator)));
  }
  return unit * static_cast<double>(divisor) / static_cast<double>(denominator);
}

/// Costs may be decimals, or whole numbers times any one factor.
double common_step(const Problem& problem) {
  double least = infinity;
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (problem.cost[j] == 0.0) continue;
    if (!problem.integer[j]) return 0.0;
    least = std::min(least, std::abs(problem.cost[j]));
  }
  const double step = common_step(problem, 1.0);
  return step > 0.0 || least == infinity ? step : common_step(problem, least);
}

/// A value near zero may be what is left of large terms, and then carries their errors and that of the step.
double least_error(const Problem& problem, double step) {
  double terms = std::abs(problem.cost_offset);
  for (const double cost : problem.cost) terms += std::abs(cost);
  return std::max(bound_error * std::max(1.0, step), 4.0 * representation_error * terms);
}

}  // namespace

ObjectiveLattice::ObjectiveLattice(const Problem& problem)
    : offset_(problem.cost_offset), step_(common_step(problem)), least_error_(least_error(problem, step_)) {}

double ObjectiveLattice::error_of_bound(double value) const {
  return std::max(least_error_, bound_error * std::abs(value));
}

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
