#include "presolve/lattice/integers.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/fractions.hpp"

namespace conecut::presolve::lattice {
namespace {

constexpr double largest_integer = 0x1p120;
constexpr double largest_coefficient = 0x1p53;
// A finer lattice would lie within the tolerance of a row.
constexpr double largest_denominator = 1e5;
constexpr double error_of_ratio = 2e-14;  // relative; allows for a file with 15 digits

/// By how much a coefficient may miss the fraction that it stands for.
double error_of(double value) { return std::max(std::min(1e-12 * std::abs(value), 1e-9), 4e-16 * std::abs(value)); }

/// The common denominator of the coefficients, or 0.
double scale_of_fractions(std::span<const Entry> entries, double largest) {
  // A row of tiny coefficients is judged in a smaller unit.
  const double unit = largest > 0.0 && largest < 0.1 ? std::pow(10.0, -std::ceil(std::log10(largest))) : 1.0;
  double scale = unit;
  for (const Entry& entry : entries) {
    const double error = error_of(entry.value * unit) * scale / unit;
    scale *= static_cast<double>(denominator_of(entry.value * scale, error, largest_denominator * unit / scale));
    if (scale == 0.0) return 0.0;
  }
  return largest * scale < largest_coefficient ? scale : 0.0;
}

/// The inverse of a real factor of which the coefficients are small multiples, or 0.
double scale_of_ratios(std::span<const Entry> entries, double largest) {
  double common = 1.0;
  for (const Entry& entry : entries) {
    const double value = entry.value / largest * common;
    common *=
        static_cast<double>(denominator_of(value, error_of_ratio * std::abs(value), largest_denominator / common));
    if (common == 0.0) return 0.0;
  }
  return std::isfinite(common / largest) ? common / largest : 0.0;
}

}  // namespace

Integer gcd(Integer a, Integer b) {
  while (b != 0) a = std::exchange(b, a % b);
  return magnitude(a);
}

Integer add_product(Integer sum, Integer a, Integer b) {
  constexpr Integer small = Integer{1} << 60;
  const bool is_safe = (magnitude(a) < small && magnitude(b) < small) ||
                       std::abs(static_cast<double>(a) * static_cast<double>(b)) < largest_integer;
  if (!is_safe || magnitude(sum) > small * small) throw TooLarge();
  return sum + a * b;
}

Integer nearest_integer(double value) {
  if (!(std::abs(value) < largest_integer)) throw TooLarge();
  return static_cast<Integer>(std::round(value));
}

std::optional<IntegerForm> integer_form(std::span<const Entry> entries) {
  double largest = 0.0;
  for (const Entry& entry : entries) largest = std::max(largest, std::abs(entry.value));
  IntegerForm form{{}, scale_of_fractions(entries, largest)};
  if (form.scale == 0.0) form.scale = scale_of_ratios(entries, largest);
  if (form.scale == 0.0) return std::nullopt;
  for (const auto& [index, value] : entries) form.terms.push_back({index, nearest_integer(value * form.scale)});
  return form;
}

}  // namespace conecut::presolve::lattice
