#include "bcc/integer_ray.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "model/check.hpp"

namespace conecut::bcc {
namespace {

// Lengths to try for the ray's largest integer move: none, then numbers with many divisors.
constexpr std::array<double, 6> move_lengths{0, 1, 2, 6, 60, 840};
constexpr double ray_tolerance = 1e-8;
constexpr double least_descent = 1e-6;  // relative to the largest term of the objective

/// The problem whose feasible points are the directions in which the original's feasible set has no end.
Problem recession_problem(Problem problem) {
  for (auto* sides : {&problem.lower, &problem.upper, &problem.row_lower, &problem.row_upper, &problem.cone_offset}) {
    std::ranges::replace_if(
        *sides, [](double side) { return std::isfinite(side); }, 0.0);
  }
  problem.cost_offset = 0.0;
  return problem;
}

bool is_improving_ray(const Problem& recession, std::span<const double> direction) {
  double scale = 1.0;
  for (int j = 0; j < recession.num_columns(); ++j) scale = std::max(scale, std::abs(recession.cost[j] * direction[j]));
  return recession.objective(direction) < -least_descent * scale &&
         worst_violation(recession, direction, Integrality::enforced).amount <= ray_tolerance;
}

}  // namespace

bool has_integer_ray(const Problem& problem, std::span<const double> ray, IpmDriver& driver) {
  const Problem recession = recession_problem(problem);
  double largest_move = 0.0;
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (problem.integer[j]) largest_move = std::max(largest_move, std::abs(ray[j]));
  }
  std::vector<double> lower = recession.lower;
  std::vector<double> upper = recession.upper;
  for (const double length : move_lengths) {
    const double factor = largest_move > 0.0 ? length / largest_move : 0.0;
    for (int j = 0; j < problem.num_columns(); ++j) {
      if (!problem.integer[j]) continue;
      lower[j] = upper[j] = std::clamp(std::round(factor * ray[j]), recession.lower[j], recession.upper[j]);
    }
    const RelaxedSolution solution = driver.solve(recession, {lower, upper}, {}, infinity, Accuracy::high);
    if (solution.outcome == Outcome::unbounded) return true;  // along continuous columns alone
    if (!solution.x.empty() && is_improving_ray(recession, solution.x)) return true;
  }
  return false;
}

}  // namespace conecut::bcc
