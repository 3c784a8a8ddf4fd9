#include "tests/ipm/certificates.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "cones/norm_view.hpp"
#include "model/check.hpp"

namespace conecut::testing {
namespace {

// Both kinds of cone are their own duals. The margin is for the rounding of a vector with a huge head.
double distance_outside(const Cone& cone, std::span<const double> all) {
  const auto v = all.subspan(cone.start, cone.size);
  const double margin = 1e-14 * length(v);
  if (cone.kind == ConeKind::quadratic) return length(v.subspan(1)) - v[0] - margin;
  return std::hypot(v[0] - v[1], std::numbers::sqrt2 * length(v.subspan(2))) - v[0] - v[1] - margin;
}

struct DualValue {
  double objective = 0.0;
  double infeasibility = 0.0;
};

DualValue evaluate_duals(const Problem& problem, const ipm::Solution& solution, double cost_weight) {
  DualValue result;
  const auto violate = [&result](double amount) { result.infeasibility = std::max(result.infeasibility, amount); };
  const auto price = [&](double dual, double lower, double upper) {
    const double side = dual > 0.0 ? lower : upper;
    if (std::isinf(side)) return violate(std::abs(dual));
    result.objective += dual * side;
  };
  std::vector<double> sum = solution.reduced_costs;
  for (int i = 0; i < problem.num_rows(); ++i) {
    price(solution.row_duals[i], problem.row_lower[i], problem.row_upper[i]);
    for (const auto& [j, value] : problem.rows[i]) sum[j] += solution.row_duals[i] * value;
  }
  for (int i = 0; i < problem.cone_rows.size(); ++i) {
    result.objective -= solution.cone_duals[i] * problem.cone_offset[i];
    for (const auto& [j, value] : problem.cone_rows[i]) sum[j] += solution.cone_duals[i] * value;
  }
  for (int j = 0; j < problem.num_columns(); ++j) {
    price(solution.reduced_costs[j], problem.lower[j], problem.upper[j]);
    violate(std::abs(sum[j] - cost_weight * problem.cost[j]) - 1e-14 * std::abs(solution.reduced_costs[j]));
  }
  for (const Cone& cone : problem.cones) violate(distance_outside(cone, solution.cone_duals));
  if (std::isnan(result.objective)) result.infeasibility = infinity;
  return result;
}

}  // namespace

double optimality_error(const Problem& problem, const ipm::Solution& solution) {
  const DualValue dual = evaluate_duals(problem, solution, 1.0);
  const double objective = problem.objective(solution.x);
  return std::max({worst_violation(problem, solution.x, Integrality::relaxed).amount,
                   dual.infeasibility / (1.0 + length(problem.cost)),
                   std::abs(objective - problem.cost_offset - dual.objective) / (1.0 + std::abs(objective))});
}

double farkas_error(const Problem& problem, const ipm::Solution& solution) {
  const DualValue dual = evaluate_duals(problem, solution, 0.0);
  return dual.objective > 0.0 ? dual.infeasibility / dual.objective : infinity;
}

double ray_error(const Problem& problem, std::span<const double> ray) {
  double error = 0.0;
  const auto keep = [&error](double change, double lower, double upper) {
    if (std::isfinite(change < 0.0 ? lower : upper)) error = std::max(error, std::abs(change));
  };
  for (int j = 0; j < problem.num_columns(); ++j) keep(ray[j], problem.lower[j], problem.upper[j]);
  for (int i = 0; i < problem.num_rows(); ++i)
    keep(dot(problem.rows[i], ray), problem.row_lower[i], problem.row_upper[i]);
  std::vector<double> changes(problem.cone_rows.size());
  for (int i = 0; i < problem.cone_rows.size(); ++i) changes[i] = dot(problem.cone_rows[i], ray);
  for (const Cone& cone : problem.cones) error = std::max(error, distance_outside(cone, changes));
  const double gain = problem.cost_offset - problem.objective(ray);
  return gain > 0.0 ? error / gain : infinity;
}

}  // namespace conecut::testing
