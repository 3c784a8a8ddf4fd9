#include "presolve/structure/polymatroid/switches.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut::presolve {
namespace {

constexpr double same_value = 1e-12;  // relative to the range: rounding error, and no more

struct Limits {
  double low = 0.0;
  double high = 0.0;
};

/// What a row with two entries leaves of a column's limits when the other entry has the given value.
Limits limits_under(const Problem& problem, int row, double coefficient, double other, Limits limits) {
  double low = (problem.row_lower[row] - other) / coefficient;
  double high = (problem.row_upper[row] - other) / coefficient;
  if (coefficient < 0.0) std::swap(low, high);
  return {std::max(low, limits.low), std::min(high, limits.high)};
}

/// Takes the indicator if its 0 pins the column to an end of the limits that hold at its 1.
void try_indicator(ScaledColumn indicator, Limits when_off, Limits when_on, SwitchedRange& range) {
  const double low = std::min(when_off.low, when_on.low);
  const double high = std::max(when_off.high, when_on.high);
  if (!std::isfinite(high - low) || high <= low) return;
  if (range.has_indicator() && std::abs(range.full - range.off) <= high - low) return;
  const double slack = same_value * (high - low);
  if (when_off.high <= low + slack) {
    range = {low, high, indicator};
  } else if (when_off.low >= high - slack) {
    range = {high, low, indicator};
  }
}

}  // namespace

std::vector<SwitchedRange> switched_ranges(const Problem& problem, std::span<const double> lower,
                                           std::span<const double> upper) {
  const auto is_binary = [&](int j) { return problem.integer[j] && lower[j] == 0.0 && upper[j] == 1.0; };
  std::vector<SwitchedRange> ranges(problem.num_columns());
  for (int j = 0; j < problem.num_columns(); ++j) {
    ranges[j] = {.off = lower[j], .full = upper[j]};
    if (std::abs(upper[j]) < std::abs(lower[j])) std::swap(ranges[j].off, ranges[j].full);
    if (is_binary(j)) ranges[j].indicator = {j, 1.0, 0.0};
  }
  for (int i = 0; i < problem.num_rows(); ++i) {
    const std::span<const Entry> row = problem.rows[i];
    if (row.size() != 2 || is_binary(row[0].index) == is_binary(row[1].index)) continue;
    const auto [binary, column] = is_binary(row[0].index) ? std::pair(row[0], row[1]) : std::pair(row[1], row[0]);
    const Limits bounds{lower[column.index], upper[column.index]};
    const Limits at_zero = limits_under(problem, i, column.value, 0.0, bounds);
    const Limits at_one = limits_under(problem, i, column.value, binary.value, bounds);
    try_indicator({binary.index, 1.0, 0.0}, at_zero, at_one, ranges[column.index]);
    try_indicator({binary.index, -1.0, 1.0}, at_one, at_zero, ranges[column.index]);
  }
  return ranges;
}

}  // namespace conecut::presolve
