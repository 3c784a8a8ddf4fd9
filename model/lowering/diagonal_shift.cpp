// Rounding adds to a symmetric matrix a matrix of errors. With k errors of at most e in a row, no eigenvalue moves by
// more than k e, and with independent errors by about 1.2 sqrt(k) e. That is how far each diagonal entry may be raised.

#include "model/lowering/diagonal_shift.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace conecut::lowering {
namespace {

constexpr double relative_rounding = 5e-6;  // six significant digits, which covers sums in single precision too
// Coefficients with fewer decimals are taken as exact, and more of them do no harm.
constexpr int fewest_decimals = 5, most_decimals = 15;
// A few short numbers, such as 1e-6 and 3e-6, are no sign of rounding.
constexpr int fewest_rounded_coefficients = 6;
constexpr double least_median_in_steps = 10;
constexpr int most_halvings = 15;  // of the largest shift

/// The step of the last decimal, if the coefficients look rounded to it, or else zero. A factor such as 1/2 before the
/// matrix shows as a step that starts with 5 or 2.
double decimal_step(std::span<const Product> products) {
  if (std::ssize(products) < fewest_rounded_coefficients) return 0.0;
  std::vector<double> sizes;
  for (const auto& [first, second, value] : products) sizes.push_back(std::abs(first == second ? value : value / 2.0));
  const auto middle = sizes.begin() + std::ssize(sizes) / 2;
  std::ranges::nth_element(sizes, middle);
  for (int decimals = fewest_decimals - 1; decimals <= most_decimals; ++decimals) {
    for (const double digit : {1.0, 0.5, 0.2}) {
      const double step = digit * std::pow(10.0, -decimals);
      const auto is_multiple = [step](double size) { return std::abs(std::remainder(size, step)) <= 1e-14 * size; };
      if (!std::ranges::all_of(sizes, is_multiple)) continue;
      const bool is_fine = decimals >= fewest_decimals;
      return is_fine && *middle >= least_median_in_steps * step ? step : 0.0;
    }
  }
  return 0.0;
}

std::vector<Entry> largest_shift(std::span<const Product> products) {
  struct MatrixRow {
    double diagonal = 0.0;
    double length = 1.0;
    bool is_head = false;
  };
  std::map<int, MatrixRow> rows;
  for (const auto& [first, second, value] : products) {
    if (first == second) rows[first].diagonal = value;
  }
  for (const auto& [first, second, value] : products) {
    if (first == second) continue;
    MatrixRow &one = rows[first], &other = rows[second];
    ++one.length;
    ++other.length;
    // A variance may round to zero, but then so does its covariance with another such. This is the u v of a cone.
    if (one.diagonal <= 0.0 && other.diagonal <= 0.0) one.is_head = other.is_head = true;
  }
  const double step = decimal_step(products);
  std::vector<Entry> shift;
  for (const auto& [column, row] : rows) {
    if (row.diagonal < 0.0 || row.is_head) continue;
    const double root = std::sqrt(row.length);
    const double amount = relative_rounding * root * row.diagonal + step * std::min(row.length / 2.0, 2.0 * root);
    if (amount > 0.0) shift.push_back({column, amount});
  }
  return shift;
}

}  // namespace

std::optional<std::vector<Entry>> diagonal_shift(std::span<const Product> products, int negatives, LimitCheck& check) {
  std::vector<Entry> shift = largest_shift(products);
  const auto suffices = [&](int halvings) {
    std::vector<Product> shifted(products.begin(), products.end());
    for (const auto& [column, amount] : shift) shifted.push_back({column, column, std::ldexp(amount, -halvings)});
    normalize(shifted);
    return std::ssize(as_squares(shifted, {}, check).negative) <= negatives;
  };
  if (shift.empty() || !suffices(0)) return std::nullopt;
  int enough = 0;
  for (int too_many = most_halvings + 1; enough + 1 < too_many;) {
    const int halvings = (enough + too_many) / 2;
    (suffices(halvings) ? enough : too_many) = halvings;
  }
  for (Entry& entry : shift) entry.value = std::ldexp(entry.value, -enough);
  return shift;
}

}  // namespace conecut::lowering
