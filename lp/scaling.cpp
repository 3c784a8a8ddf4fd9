#include "lp/scaling.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

namespace conecut::lp {
namespace {

constexpr int geometric_passes = 4;
/// Entries within this factor of 1 are left alone: the modeller's own units price better than computed ones.
constexpr double harmless_spread = 5.0;
constexpr double largest_column_scale = 0x1p14;
constexpr double largest_scale = 0x1p60;
/// Keeps small costs well above the dual tolerance.
constexpr double smallest_scaled_cost = 1e-3;

double nearest_power_of_two(double value, double limit) {
  constexpr std::uint64_t exponent_bits = std::uint64_t{0x7ff} << 52;
  const double clamped = std::clamp(value, 1.0 / limit, limit);
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(clamped * std::numbers::sqrt2) & exponent_bits);
}

struct Range {
  double smallest = infinity;
  double largest = 0.0;

  void include(double value) {
    smallest = std::min(smallest, std::abs(value));
    largest = std::max(largest, std::abs(value));
  }
  /// An entry far below the largest is more likely noise than a matter of units.
  double centring_scale() const {
    return largest > 0.0 ? 1.0 / std::sqrt(std::max(smallest, 1e-8 * largest) * largest) : 1.0;
  }
};

}  // namespace

std::vector<double> choose_column_scales(const SparseRows& rows, int num_columns, LimitCheck check) {
  check.spend(10 * num_columns);
  std::vector<double> scales(num_columns, 1.0);
  Range all;
  for (int i = 0; i < rows.size(); ++i) {
    for (const Entry& entry : rows[i]) all.include(entry.value);
  }
  if (all.smallest * harmless_spread >= 1.0 && all.largest <= harmless_spread) return scales;

  std::vector<Range> columns;
  for (int pass = 0; pass < geometric_passes; ++pass) {
    check.assign(columns, num_columns);
    for (int i = 0; i < rows.size(); ++i) {
      Range row;
      check.spend(8 * rows[i].size());
      for (const auto& [j, value] : rows[i]) row.include(value * scales[j]);
      const double row_scale = row.centring_scale();
      for (const auto& [j, value] : rows[i]) columns[j].include(value * row_scale);
    }
    for (int j = 0; j < num_columns; ++j) scales[j] = columns[j].centring_scale();
  }
  for (double& scale : scales) scale = nearest_power_of_two(scale, largest_column_scale);
  return scales;
}

double choose_row_scale(std::span<const Entry> row, std::span<const double> column_scales) {
  Range range;
  for (const auto& [j, value] : row) range.include(value * column_scales[j]);
  return range.largest > 0.0 ? nearest_power_of_two(1.0 / range.largest, largest_scale) : 1.0;
}

double choose_cost_scale(std::span<const double> costs, std::span<const double> column_scales) {
  Range range;
  double exponents = 0.0;
  int count = 0;
  for (std::size_t j = 0; j < costs.size(); ++j) {
    if (costs[j] == 0.0) continue;
    range.include(costs[j] * column_scales[j]);
    exponents += std::ilogb(costs[j] * column_scales[j]);
    ++count;
  }
  if (count == 0) return 1.0;
  const double typical = std::max(std::exp2(exponents / count), 1e-6 * range.largest);
  const double floor = std::min(1.0, smallest_scaled_cost / range.smallest);
  return nearest_power_of_two(std::max(1.0 / typical, floor), largest_scale);
}

}  // namespace conecut::lp
