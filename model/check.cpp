#include "model/check.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/cone_geometry.hpp"
#include "model/power/geometry.hpp"

namespace conecut {
namespace {

struct Activity {
  double value;
  double scale;  // max(1, the largest term)
};

Activity activity(std::span<const Entry> row, double constant, std::span<const double> x) {
  Activity result{constant, std::max(1.0, std::abs(constant))};
  for (const auto& [column, coefficient] : row) {
    const double term = coefficient * x[column];
    result.value += term;
    result.scale = std::max(result.scale, std::abs(term));
  }
  return result;
}

/// The entries of a cone at a point.
struct ConeValues {
  void take(const SparseRows& rows, std::span<const double> offset, int start, int size, std::span<const double> x) {
    values.clear();
    scales.clear();
    for (int i = start; i < start + size; ++i) {
      const Activity entry = activity(rows[i], offset[i], x);
      values.push_back(entry.value);
      scales.push_back(entry.scale);
    }
  }

  std::vector<double> values;
  std::vector<double> scales;
};

double excess(Activity activity, double lower, double upper) {
  if (!std::isfinite(activity.value)) return infinity;
  if (activity.value < lower) return (lower - activity.value) / std::max(activity.scale, std::abs(lower));
  if (activity.value > upper) return (activity.value - upper) / std::max(activity.scale, std::abs(upper));
  return 0.0;
}

double excess(const QuadraticRow& row, std::span<const double> x) {
  Activity total = activity(row.terms, 0.0, x);
  for (const auto& [first, second, value] : row.products) {
    const double term = value * x[first] * x[second];
    total.value += term;
    total.scale = std::max(total.scale, std::abs(term));
  }
  return excess(total, row.lower, row.upper);
}

// The largest member outside the window of neighbours that leaves the least.
double excess(const OrderedSet& set, std::span<const double> x) {
  const int size = static_cast<int>(set.variables.size());
  std::vector<double> largest_from(size + 1);
  for (int k = size - 1; k >= 0; --k) largest_from[k] = std::max(largest_from[k + 1], std::abs(x[set.variables[k]]));
  double least = largest_from[std::min(set.type, size)];
  double largest_before = 0.0;
  for (int k = 1; k + set.type <= size; ++k) {
    largest_before = std::max(largest_before, std::abs(x[set.variables[k - 1]]));
    least = std::min(least, std::max(largest_before, largest_from[k + set.type]));
  }
  return least;
}

}  // namespace

Violation worst_violation(const Problem& problem, std::span<const double> x, Integrality integrality) {
  using Kind = Violation::Kind;
  Violation worst;
  const auto record = [&worst](Kind kind, int index, double amount) {
    if (std::isnan(amount)) amount = infinity;
    if (amount > worst.amount) worst = {kind, index, amount};
  };

  std::vector<double> point(x.begin(), x.end());
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (integrality == Integrality::enforced && problem.integer[j]) point[j] = std::round(x[j]);
    record(Kind::bound, j, excess({point[j], std::max(1.0, std::abs(point[j]))}, problem.lower[j], problem.upper[j]));
    record(Kind::integrality, j, std::abs(point[j] - x[j]));
  }
  for (int i = 0; i < problem.num_rows(); ++i) {
    record(Kind::row, i, excess(activity(problem.rows[i], 0.0, point), problem.row_lower[i], problem.row_upper[i]));
  }
  ConeValues entries;
  for (int k = 0; k < problem.num_cones(); ++k) {
    const Cone& cone = problem.cones[k];
    entries.take(problem.cone_rows, problem.cone_offset, cone.start, cone.size, point);
    record(Kind::cone, k, geometry_of(cone.kind).violation(entries.values, entries.scales));
  }
  return worst;
}

Violation worst_violation(const Model& model, std::span<const double> x, Integrality integrality) {
  using Kind = Violation::Kind;
  const Extensions& extensions = model.extensions();
  Violation worst = worst_violation(model.problem(), x, integrality);
  if (extensions.empty()) return worst;
  const auto record = [&worst](Kind kind, int index, double amount) {
    if (!(amount <= worst.amount)) worst = {kind, index, std::isnan(amount) ? infinity : amount};
  };

  std::vector<double> point(x.begin(), x.end());
  for (int j = 0; j < model.num_variables(); ++j) {
    if (integrality == Integrality::enforced && model.problem().integer[j]) point[j] = std::round(x[j]);
  }
  for (int i = 0; i < std::ssize(extensions.quadratic_rows); ++i) {
    record(Kind::quadratic_row, i, excess(extensions.quadratic_rows[i], point));
  }
  ConeValues entries;
  for (int k = 0; k < std::ssize(extensions.norms); ++k) {
    const auto& [p, rows, offset] = extensions.norms[k];
    entries.take(rows, offset, 0, rows.size(), point);
    record(Kind::norm, k, power::norm_violation(entries.values, entries.scales, p));
  }
  for (int k = 0; k < std::ssize(extensions.power_cones); ++k) {
    const auto& [weights, rows, offset] = extensions.power_cones[k];
    entries.take(rows, offset, 0, rows.size(), point);
    record(Kind::power_cone, k, power::power_violation(entries.values, entries.scales, weights));
  }
  if (integrality == Integrality::relaxed) return worst;

  for (const auto& [j, on] : extensions.semicontinuous) {
    const double size = std::abs(point[j]);
    record(Kind::bound, j, std::min(size, excess({point[j], std::max(1.0, size)}, on.lower, on.upper)));
  }
  for (int i = 0; i < std::ssize(extensions.indicators); ++i) {
    const IndicatorRow& row = extensions.indicators[i];
    if (point[row.variable] != (row.value ? 1.0 : 0.0)) continue;
    record(Kind::indicator, i, excess(activity(row.terms, 0.0, point), row.lower, row.upper));
  }
  for (int k = 0; k < std::ssize(extensions.sets); ++k) record(Kind::ordered_set, k, excess(extensions.sets[k], point));
  return worst;
}

}  // namespace conecut
