#include "model/check.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/cone_geometry.hpp"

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

double excess(Activity activity, double lower, double upper) {
  if (!std::isfinite(activity.value)) return infinity;
  if (activity.value < lower) return (lower - activity.value) / std::max(activity.scale, std::abs(lower));
  if (activity.value > upper) return (activity.value - upper) / std::max(activity.scale, std::abs(upper));
  return 0.0;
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
  std::vector<double> values;
  std::vector<double> scales;
  for (int k = 0; k < problem.num_cones(); ++k) {
    const Cone& cone = problem.cones[k];
    values.clear();
    scales.clear();
    for (int i = cone.start; i < cone.start + cone.size; ++i) {
      const Activity entry = activity(problem.cone_rows[i], problem.cone_offset[i], point);
      values.push_back(entry.value);
      scales.push_back(entry.scale);
    }
    record(Kind::cone, k, geometry_of(cone.kind).violation(values, scales));
  }
  return worst;
}

}  // namespace conecut
