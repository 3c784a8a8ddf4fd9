#include "model/check.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "model/cone_geometry.hpp"
#include "model/power/geometry.hpp"

namespace conecut {
namespace {

// Integer terms are exact, so a big M that they cancel earns no tolerance, beyond these shares.
constexpr double rounding_share = 1e-8;  // of the largest term
constexpr double share_of_least_coefficient = 10;

struct Activity {
  /// What a violation of this side is measured against.
  double scale_at(double side) const {
    const double largest = std::max(largest_exact, std::abs(side));
    const double earned =
        std::max(std::min(largest, share_of_least_coefficient * least_coefficient), rounding_share * largest);
    return std::max({scale, std::abs(exact - side), earned});
  }

  double value = 0.0;
  double scale = 1.0;  // max(1, the largest term that is not exact)
  double exact = 0.0;  // the sum of the constant and the integer terms
  double largest_exact = 0.0;
  double least_coefficient = infinity;
};

/// A point with its integers rounded, unless they are relaxed.
struct Point {
  Point(const Problem& problem, std::span<const double> given, Integrality integrality)
      : x(given.begin(), given.end()), integer(integrality == Integrality::enforced ? &problem.integer : nullptr) {
    for (int j = 0; j < problem.num_columns(); ++j) {
      if (is_exact(j)) x[j] = std::round(x[j]);
    }
  }
  bool is_exact(int j) const { return integer != nullptr && (*integer)[j]; }
  double operator[](int j) const { return x[j]; }

  std::vector<double> x;
  const std::vector<bool>* integer;
};

Activity activity(std::span<const Entry> row, double constant, const Point& x) {
  Activity result{.value = constant, .exact = constant, .largest_exact = std::abs(constant)};
  for (const auto& [column, coefficient] : row) {
    const double term = coefficient * x[column];
    result.value += term;
    result.least_coefficient = std::min(result.least_coefficient, std::abs(coefficient));
    double& largest = x.is_exact(column) ? result.largest_exact : result.scale;
    largest = std::max(largest, std::abs(term));
    if (x.is_exact(column)) result.exact += term;
  }
  return result;
}

/// The entries of a cone at a point.
struct ConeValues {
  void take(const SparseRows& rows, std::span<const double> offset, int start, int size, const Point& x) {
    values.clear();
    scales.clear();
    for (int i = start; i < start + size; ++i) {
      const Activity entry = activity(rows[i], offset[i], x);
      values.push_back(entry.value);
      scales.push_back(entry.scale_at(0.0));
    }
  }

  std::vector<double> values;
  std::vector<double> scales;
};

double excess(Activity activity, double lower, double upper) {
  if (!std::isfinite(activity.value)) return infinity;
  if (activity.value < lower) return (lower - activity.value) / activity.scale_at(lower);
  if (activity.value > upper) return (activity.value - upper) / activity.scale_at(upper);
  return 0.0;
}

double excess(const QuadraticRow& row, const Point& x) {
  Activity total = activity(row.terms, 0.0, x);
  for (const auto& [first, second, value] : row.products) {
    const double term = value * x[first] * x[second];
    total.value += term;
    total.scale = std::max(total.scale, std::abs(term));
  }
  return excess(total, row.lower, row.upper);
}

// The largest member outside the window of neighbours that leaves the least.
double excess(const OrderedSet& set, const Point& x) {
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

  const Point point(problem, x, integrality);
  for (int j = 0; j < problem.num_columns(); ++j) {
    record(Kind::bound, j, excess({point[j], std::max(1.0, std::abs(point[j]))}, problem.lower[j], problem.upper[j]));
    record(Kind::integrality, j, std::abs(point[j] - x[j]));
  }
  for (int i = 0; i < problem.num_rows(); ++i) {
    const double lower = problem.row_lower[i], upper = problem.row_upper[i], value = dot(problem.rows[i], point.x);
    if (lower <= value && value <= upper && std::isfinite(value)) continue;
    record(Kind::row, i, excess(activity(problem.rows[i], 0.0, point), lower, upper));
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

  const Point point(model.problem(), x, integrality);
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

double price_of_violations(const Problem& problem, std::span<const double> x, std::span<const double> row_duals,
                           std::span<const double> cone_duals) {
  double price = 0.0;
  for (int i = 0; i < problem.num_rows(); ++i) {
    const double value = dot(problem.rows[i], x);
    price += std::abs(row_duals[i]) * std::max({problem.row_lower[i] - value, value - problem.row_upper[i], 0.0});
  }
  std::vector<double> values, normal;
  for (const auto& [kind, start, size] : problem.cones) {
    values.resize(size);
    normal.resize(size);
    for (int k = 0; k < size; ++k) values[k] = problem.cone_offset[start + k] + dot(problem.cone_rows[start + k], x);
    if (!geometry_of(kind).separate(values, normal)) continue;
    const double distance = -std::inner_product(normal.begin(), normal.end(), values.begin(), 0.0) / length(normal);
    price += length(cone_duals.subspan(start, size)) * distance;
  }
  return price;
}

}  // namespace conecut
