#include "presolve/structure/quadratic_objective.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace conecut::presolve {

std::optional<QuadraticObjective> QuadraticObjective::of(const Problem& problem) {
  if (problem.cones.empty()) return std::nullopt;
  const std::vector<int> uses = count_uses(problem);
  QuadraticObjective objective;
  std::vector<Epigraph>& found = objective.epigraphs;
  for (int k = 0; k < problem.num_cones(); ++k) {
    if (const std::optional<Epigraph> epigraph =
            Epigraph::of_objective(problem, {problem.lower, problem.upper}, k, uses))
      found.push_back(*epigraph);
  }
  if (found.size() > 1) std::erase_if(found, [](const Epigraph& each) { return each.curvature == 0.0; });
  if (found.empty()) return std::nullopt;

  objective.is_epigraph.resize(problem.num_columns());
  objective.holds_cone.resize(problem.num_cones());
  objective.cost = problem.cost;
  objective.offset = problem.cost_offset;
  for (const Epigraph& epigraph : found) {
    objective.is_epigraph[epigraph.column] = objective.holds_cone[epigraph.cone] = true;
    epigraph.move_cost_to_head(problem, objective.cost, objective.offset);
  }
  const bool has_costs = std::ranges::any_of(objective.cost, [](double each) { return each != 0.0; });
  return objective.is_norm() && has_costs ? std::nullopt : std::optional(std::move(objective));
}

void QuadraticObjective::complete(const Problem& problem, std::span<double> x) const {
  for (const Epigraph& epigraph : epigraphs) x[epigraph.column] = epigraph.least_value(problem, x);
}

std::vector<Affine> QuadraticObjective::squares(const Problem& problem) const {
  std::vector<Affine> forms;
  for (const Epigraph& epigraph : epigraphs) {
    const double price = epigraph.price(problem);
    std::ranges::move(epigraph.tail(problem, is_norm() ? price : std::sqrt(price * epigraph.curvature)),
                      std::back_inserter(forms));
  }
  return forms;
}

}  // namespace conecut::presolve
