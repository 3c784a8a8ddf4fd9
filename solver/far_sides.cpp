#include "solver/far_sides.hpp"

#include <algorithm>
#include <cmath>

namespace conecut {
namespace {

constexpr double nearest_horizon = 1e9;
/// A model may mean its bounds of 1e10, and not those of 1e15.
constexpr double step_between_horizons = 1e3;
constexpr std::size_t most_horizons = 3;

/// Passes each side with its size, counted in its direction and in units of the row's largest coefficient: a side
/// that a big M cancels is meant. So is a pair that holds only huge values.
template <class AnyProblem, class Visit>
void for_each_side(AnyProblem& problem, Visit visit) {
  const auto visit_pair = [&](auto& lower, auto& upper, std::span<const Entry> terms) {
    const auto is_far = [](double side) { return std::abs(side) >= nearest_horizon && std::isfinite(side); };
    if (lower >= nearest_horizon || upper <= -nearest_horizon || !(is_far(lower) || is_far(upper))) return;
    double unit = 1.0;
    for (const Entry& term : terms) unit = std::max(unit, std::abs(term.value));
    visit(lower, -lower / unit);
    visit(upper, upper / unit);
  };
  for (int j = 0; j < problem.num_columns(); ++j) visit_pair(problem.lower[j], problem.upper[j], {});
  for (int i = 0; i < problem.num_rows(); ++i) visit_pair(problem.row_lower[i], problem.row_upper[i], problem.rows[i]);
}

}  // namespace

std::vector<double> horizons_of(const Problem& problem) {
  std::vector<double> horizons;
  for (double from = nearest_horizon; horizons.size() < most_horizons;) {
    double least = infinity;
    for_each_side(problem, [&](double /*side*/, double size) {
      if (size >= from) least = std::min(least, size);
    });
    if (least == infinity) break;
    horizons.push_back(least);
    from = step_between_horizons * least;
  }
  return horizons;
}

Problem without_far_sides(Problem problem, double horizon) {
  for_each_side(problem, [horizon](double& side, double size) {
    if (size >= horizon) side *= infinity;
  });
  return problem;
}

}  // namespace conecut
