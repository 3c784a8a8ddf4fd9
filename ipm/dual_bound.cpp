#include "ipm/dual_bound.hpp"

#include <algorithm>
#include <cmath>

namespace conecut::ipm {

LagrangianBound lagrangian_bound(const Problem& problem, Bounds imposed, Bounds implied, const Solution& solution) {
  LagrangianBound bound;
  double magnitude = 0.0;
  const auto add = [&](double multiplier, double side) {
    bound.value += multiplier * side;
    magnitude += std::abs(multiplier * side);
  };
  const auto add_constraint = [&](double multiplier, double side) {
    add(multiplier, side);
    bound.sensitivity += std::abs(multiplier) * std::max(1.0, std::abs(side));
  };
  for (int i = 0; i < problem.num_rows(); ++i) {
    const double dual = solution.row_duals[i];
    if (dual != 0.0) add_constraint(dual, dual > 0.0 ? problem.row_lower[i] : problem.row_upper[i]);
  }
  for (int i = 0; i < problem.cone_rows.size(); ++i) add_constraint(solution.cone_duals[i], -problem.cone_offset[i]);

  if (implied.lower.empty()) implied = imposed;
  for (int j = 0; j < problem.num_columns(); ++j) {
    const double reduced_cost = solution.reduced_costs[j];
    if (reduced_cost > 0.0) add(reduced_cost, std::max(imposed.lower[j], implied.lower[j]));
    if (reduced_cost < 0.0) add(reduced_cost, std::min(imposed.upper[j], implied.upper[j]));
  }
  constexpr double rounding = 1e-14;
  bound.value -= rounding * magnitude;
  if (std::isnan(bound.value)) bound.value = -infinity;
  return bound;
}

}  // namespace conecut::ipm
