#include "cuts/conic_mir/absolute_mir.hpp"

#include <cmath>

#include "cuts/linear/linear_separator.hpp"
#include "cuts/sums.hpp"

namespace conecut::cuts {
namespace {

constexpr int most_conic_divisors = 6;
constexpr double least_gain = 1e-3;  // of the divisor; less could be rounding error
constexpr double most_steps = 1e6;   // of the divisor in any one number, so that its fraction can be trusted
constexpr std::int64_t work_per_term = 8;

double fraction_of(double value) { return value - std::floor(value); }

double rounded_coefficient(double a, bool integer, double divisor, double f) {
  return integer ? divisor * conic_mir_function(a / divisor, f) : -std::abs(a);
}

}  // namespace

double conic_mir_function(double a, double f) {
  const double whole = std::floor(a), rest = a - whole;
  return (1.0 - 2.0 * f) * whole + (rest < f ? -rest : rest - 2.0 * f);
}

bool AbsoluteMir::separate(std::span<const Entry> entry, double offset, const ColumnDomains& domains,
                           std::span<const double> x, std::int64_t& work) {
  work += work_per_term * std::ssize(entry);
  if (!shift(entry, offset, domains, x)) return false;
  double best = std::abs(dot(entry, x) + offset), best_divisor = 0.0;
  int tried = 0;
  for (const Shifted& term : shifted_) {
    if (!term.integer || std::abs(term.distance - std::rint(term.distance)) <= point_tolerance) continue;
    work += work_per_term * std::ssize(entry);
    const double divisor = std::abs(term.coefficient), value = value_with(divisor);
    if (value > best + least_gain * divisor) {
      best = value;
      best_divisor = divisor;
    }
    if (++tried == most_conic_divisors) break;
  }
  if (best_divisor > 0.0) build(best_divisor);
  return best_divisor > 0.0;
}

/// Measures each column from its nearer bound. Returns false if a continuous column has none.
bool AbsoluteMir::shift(std::span<const Entry> entry, double offset, const ColumnDomains& domains,
                        std::span<const double> x) {
  shifted_.clear();
  CompensatedSum target(-offset);
  for (const auto& [column, a] : entry) {
    const bool integer = domains.integer[column];
    const double lower = integer ? std::floor(domains.lower[column]) : domains.lower[column];
    const double upper = integer ? std::ceil(domains.upper[column]) : domains.upper[column];
    const double direction = x[column] - lower <= upper - x[column] ? 1.0 : -1.0;
    const double bound = direction > 0.0 ? lower : upper;
    const bool free = std::abs(bound) > most_steps;
    if (free && !integer) return false;
    const double origin = free ? 0.0 : bound;
    target.add(-a * origin);
    shifted_.push_back({column, direction * a, origin, direction, direction * (x[column] - origin), integer, free});
  }
  target_ = target.value();
  return true;
}

/// The rounded function at the point; minus infinity if the divisor is not safe.
double AbsoluteMir::value_with(double divisor) const {
  if (!(std::abs(target_) <= most_steps * divisor)) return -infinity;
  const double f = fraction_of(target_ / divisor);
  double value = -rounded_coefficient(target_, true, divisor, f);
  for (const Shifted& term : shifted_) {
    if (std::abs(term.coefficient) * (1.0 + std::abs(term.origin)) > most_steps * divisor) return -infinity;
    // The function is linear on the integers alone, so only there may a distance be negative.
    if (term.free && fraction_of(term.coefficient / divisor) != 0.0) return -infinity;
    value += rounded_coefficient(term.coefficient, term.integer, divisor, f) * term.distance;
  }
  return value;
}

void AbsoluteMir::build(double divisor) {
  const double f = fraction_of(target_ / divisor);
  CompensatedSum constant(-rounded_coefficient(target_, true, divisor, f));
  terms_.clear();
  for (const Shifted& term : shifted_) {
    const double a = term.direction * rounded_coefficient(term.coefficient, term.integer, divisor, f);
    terms_.push_back({term.column, a});
    constant.add(-a * term.origin);
  }
  constant_ = constant.value();
}

}  // namespace conecut::cuts
