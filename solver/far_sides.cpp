#include "solver/far_sides.hpp"

#include <algorithm>

namespace conecut {
namespace {

constexpr double nearest_horizon = 1e9;
/// A model may mean its bounds of 1e10, and not those of 1e15.
constexpr double step_between_horizons = 1e3;
constexpr std::size_t most_horizons = 3;

/// Passes each side with the sign of its direction. A pair that holds only huge values is no way to say "none".
template <class AnyProblem, class Visit>
void for_each_side(AnyProblem& problem, Visit visit) {
  for (const auto& [lower, upper] :
       {std::pair(&problem.lower, &problem.upper), std::pair(&problem.row_lower, &problem.row_upper)}) {
    for (std::size_t k = 0; k < lower->size(); ++k) {
      if ((*lower)[k] >= nearest_horizon || (*upper)[k] <= -nearest_horizon) continue;
      visit((*lower)[k], -1.0);
      visit((*upper)[k], 1.0);
    }
  }
}

}  // namespace

std::vector<double> horizons_of(const Problem& problem) {
  std::vector<double> horizons;
  for (double from = nearest_horizon; horizons.size() < most_horizons;) {
    double least = infinity;
    for_each_side(problem, [&](double side, double sign) {
      if (sign * side >= from) least = std::min(least, sign * side);
    });
    if (least == infinity) break;
    horizons.push_back(least);
    from = step_between_horizons * least;
  }
  return horizons;
}

Problem without_far_sides(Problem problem, double horizon) {
  for_each_side(problem, [horizon](double& side, double sign) {
    if (sign * side >= horizon) side = sign * infinity;
  });
  return problem;
}

}  // namespace conecut
