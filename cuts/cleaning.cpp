#include "cuts/cleaning.hpp"

#include <algorithm>
#include <cmath>

#include "cuts/sums.hpp"
#include "model/affine.hpp"

namespace conecut::cuts {
namespace {

constexpr double least_coefficient_share = 1e-5;  // of the largest; wider ranges make bases ill-conditioned
constexpr double least_size = 1e-4;  // of the largest coefficient; scaling up from less could make a cut of noise
constexpr double largest_scaled_rhs = 1e9;  // beyond it, rounding errors reach the feasibility tolerance
constexpr double largest_integer_coefficient = 1000.0;
constexpr int largest_denominator = 32;
constexpr double near_integer = 1e-9;
constexpr double rhs_rounding_margin = 1e-5;  // a right-hand side this far below an integer is rounded up

double largest_coefficient(const Inequality& cut) {
  double largest = 0.0;
  for (const Entry& term : cut.terms) largest = std::max(largest, std::abs(term.value));
  return largest;
}

/// The most by which the left side can rise when a coefficient changes by `change`.
double greatest_rise(int column, double change, const ColumnDomains& domains) {
  if (change == 0.0) return 0.0;
  return change * (change > 0.0 ? domains.upper[column] : domains.lower[column]);
}

void remove_fixed_columns(Inequality& cut, const ColumnDomains& domains) {
  CompensatedSum rhs(cut.rhs);
  for (auto& [column, a] : cut.terms) {
    if (domains.lower[column] != domains.upper[column]) continue;
    rhs.add(-a * domains.lower[column]);
    a = 0.0;
  }
  cut.rhs = rhs.value();
}

/// A tiny coefficient becomes zero or, where the bound for that is infinite, the least one allowed.
void remove_tiny_coefficients(Inequality& cut, const ColumnDomains& domains) {
  const double least = least_coefficient_share * largest_coefficient(cut);
  for (auto& [column, a] : cut.terms) {
    if (std::abs(a) >= least) continue;
    const double replacement = std::isfinite(greatest_rise(column, -a, domains)) ? 0.0 : std::copysign(least, a);
    cut.rhs += greatest_rise(column, replacement - a, domains);
    a = replacement;
  }
  std::erase_if(cut.terms, [](const Entry& term) { return term.value == 0.0; });
}

/// If the left side can exceed the right by at most e, one step of an integer column away from its worst bound need
/// not gain more than e.
void shrink_oversized_coefficients(Inequality& cut, const ColumnDomains& domains) {
  CompensatedSum greatest(-cut.rhs);
  for (const auto& [column, a] : cut.terms) {
    const double rise = greatest_rise(column, a, domains);
    if (!std::isfinite(rise)) return;
    greatest.add(rise);
  }
  const double excess = greatest.value();
  if (excess <= least_coefficient_share * largest_coefficient(cut)) return;
  CompensatedSum rhs(cut.rhs);
  for (auto& [column, a] : cut.terms) {
    const double worst = a > 0.0 ? domains.upper[column] : domains.lower[column];
    if (!domains.integer[column] || std::abs(a) <= excess || worst != std::rint(worst)) continue;
    const double shrunk = std::copysign(excess, a);
    rhs.add((shrunk - a) * worst);
    a = shrunk;
  }
  cut.rhs = rhs.value();
}

/// A factor that makes every coefficient a small integer, or zero if none is found.
double integral_scale(const Inequality& cut) {
  double smallest = infinity;
  for (const Entry& term : cut.terms) smallest = std::min(smallest, std::abs(term.value));
  const double limit = largest_integer_coefficient / largest_coefficient(cut);
  double scale = 1.0 / smallest;
  for (const Entry& term : cut.terms) {
    const double value = scale * term.value;
    int denominator = 1;
    while (std::abs(denominator * value - std::rint(denominator * value)) > near_integer) {
      if (++denominator > largest_denominator) return 0.0;
    }
    scale *= denominator;
    if (scale > limit) return 0.0;
  }
  return scale;
}

/// An integral cut has a right-hand side that can be rounded down, and an integer slack for later cuts to use.
bool scale_to_integers(Inequality& cut, const ColumnDomains& domains) {
  if (!std::ranges::all_of(cut.terms, [&](const Entry& term) { return domains.integer[term.index]; })) return false;
  const double scale = integral_scale(cut);
  if (scale == 0.0) return false;
  double rhs = scale * cut.rhs;
  for (const auto& [column, a] : cut.terms) rhs += greatest_rise(column, std::rint(scale * a) - scale * a, domains);
  if (!std::isfinite(rhs)) return false;
  for (Entry& term : cut.terms) term.value = std::rint(scale * term.value);
  cut.rhs = std::floor(rhs + rhs_rounding_margin);
  return true;
}

void scale_by_power_of_two(Inequality& cut) {
  const double scale = std::ldexp(1.0, -std::ilogb(largest_coefficient(cut)));
  for (Entry& term : cut.terms) term.value *= scale;
  cut.rhs *= scale;
}

}  // namespace

double efficacy(const Inequality& cut, std::span<const double> x) {
  const double norm = euclidean_norm(cut.terms);
  return norm > 0.0 ? (dot(cut.terms, x) - cut.rhs) / norm : 0.0;
}

bool clean(Inequality& cut, const ColumnDomains& domains) {
  remove_fixed_columns(cut, domains);
  shrink_oversized_coefficients(cut, domains);
  remove_tiny_coefficients(cut, domains);
  if (largest_coefficient(cut) < least_size || !std::isfinite(cut.rhs)) return false;
  if (!scale_to_integers(cut, domains)) scale_by_power_of_two(cut);
  return std::abs(cut.rhs) <= largest_scaled_rhs;
}

}  // namespace conecut::cuts
