#include "bcc/nodes/unbounded_node.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut::bcc {
namespace {

constexpr double far_distance = 1e6;
constexpr double ray_noise = 1e-7;  // relative to its largest move
constexpr std::int64_t nodes_for_a_start_of_a_ray = 200;

}  // namespace

std::vector<double> far_point(const RelaxedSolution& solution, int columns) {
  std::vector<double> point(solution.x.begin(), solution.x.end());
  point.resize(columns);
  double largest = 0.0;
  for (const double move : solution.ray) largest = std::max(largest, std::abs(move));
  for (int j = 0; j < std::ssize(solution.ray); ++j) {
    if (std::abs(solution.ray[j]) > ray_noise * largest) point[j] += far_distance * solution.ray[j] / largest;
  }
  return point;
}

bool offer_any_point(Problem problem, const Context& context, ActiveNode& node) {
  if (!context.services.solve_subproblem) return false;
  std::ranges::fill(problem.cost, 0.0);
  std::int64_t work = 0;
  const SubproblemResult found = context.services.solve_subproblem(problem, {.nodes = nodes_for_a_start_of_a_ray},
                                                                   context.limits, node.stats(), work);
  node.charge(work);
  if (found.x.empty()) return false;
  const Incumbent::Verdict verdict = context.incumbent.offer_columns(found.x);
  return verdict == Incumbent::Verdict::accepted || verdict == Incumbent::Verdict::no_better;
}

bool is_unbounded_case(const Context& context, ActiveNode& node, std::span<const double> far) {
  if (!context.services.solve_subproblem) return false;
  const Logic& logic = context.formulation.logic();
  Domain domain(context.problem);
  for (const int j : logic.columns()) {
    domain.tighten(BoundChange::at_least(j, node.domain().lower()[j]));
    domain.tighten(BoundChange::at_most(j, node.domain().upper()[j]));
  }
  for (int k = 0; k < logic.size(); ++k) logic.settle(k, domain, far);
  if (domain.empty()) return false;

  Problem settled = context.problem;
  settled.lower.assign(domain.lower().begin(), domain.lower().end());
  settled.upper.assign(domain.upper().begin(), domain.upper().end());
  const Context within{context.formulation, context.engine, context.services, context.settings, context.limits,
                       context.incumbent,   context.debug,  context.log,      context.thread,   settled};
  return context.engine.has_integer_ray(within, {}, node.stats()) && offer_any_point(std::move(settled), context, node);
}

}  // namespace conecut::bcc
