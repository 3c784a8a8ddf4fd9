#include "bcc/domain/reduced_cost_fixing.hpp"

#include <algorithm>
#include <cmath>

namespace conecut::bcc {
namespace {

constexpr double dual_error = 1e-6;   // relative to the objective; a hundred times the engines' usual tolerance
constexpr double at_bound = 1e-4;     // an interior-point solution only comes near its bounds
constexpr double widest_reach = 1e4;  // a wider one comes from a reduced cost that is only noise

}  // namespace

void ReducedCosts::take(const RelaxedSolution& solution, const Domain& domain) {
  held_.clear();
  bound_ = solution.bound.value();
  if (solution.outcome != Outcome::solved || solution.reduced_costs.empty()) return;
  for (const int j : domain.integers()) {
    const double cost = solution.reduced_costs[j];
    if (cost == 0.0 || domain.is_fixed(j)) continue;
    const double base = cost > 0.0 ? domain.lower()[j] : domain.upper()[j];
    if (std::abs(solution.x[j] - base) > at_bound) continue;
    held_.push_back({j, cost, base, std::min(domain.upper()[j] - domain.lower()[j], widest_reach)});
  }
}

double ReducedCosts::room_below(double objective_limit) const {
  return std::max(objective_limit - bound_, 0.0) + dual_error * std::max(1.0, std::abs(bound_));
}

}  // namespace conecut::bcc
