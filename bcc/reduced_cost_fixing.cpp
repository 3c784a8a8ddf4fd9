#include "bcc/reduced_cost_fixing.hpp"

#include <algorithm>
#include <cmath>

namespace conecut::bcc {
namespace {

constexpr double dual_error = 1e-6;  // relative to the objective; a hundred times the engines' usual tolerance
constexpr double at_bound = 1e-4;    // an interior-point solution only comes near its bounds

}  // namespace

void fix_by_reduced_costs(ActiveNode& node, const RelaxedSolution& solution, double objective_limit) {
  const double room = objective_limit - solution.bound + dual_error * std::max(1.0, std::abs(solution.bound));
  if (solution.outcome != Outcome::solved || !std::isfinite(room)) return;
  const Domain& domain = node.domain();
  for (const int j : domain.integers()) {
    const double cost = solution.reduced_costs[j];
    if (domain.is_fixed(j) || cost == 0.0) continue;
    const double base = cost > 0.0 ? domain.lower()[j] : domain.upper()[j];
    if (std::abs(solution.x[j] - base) > at_bound) continue;
    const double reach = std::floor(room / std::abs(cost));
    // A reach beyond this comes from a reduced cost that is only noise.
    if (reach > 1.0 / at_bound) continue;
    node.tighten(cost > 0.0 ? BoundChange::at_most(j, base + reach) : BoundChange::at_least(j, base - reach),
                 "reduced-cost fixing");
  }
}

}  // namespace conecut::bcc
