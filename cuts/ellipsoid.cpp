// Bounds on wide integers from the ellipsoid that a cone allows them. In a quadratic objective, that is the one of the
// cutoff. Propagation entry by entry finds nothing there until nearly all columns have bounds.

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "conecut/plugins.hpp"
#include "model/interval.hpp"
#include "presolve/structure/perspective/hidden_squares.hpp"
#include "presolve/structure/structure.hpp"

namespace conecut::cuts {
namespace {

constexpr double least_wide_range = 64;
constexpr std::int64_t most_work_on_ellipsoids = 100'000'000;
constexpr double margin_of_radius = 1e-4;  // for the errors of the factorisation, and the tolerance of the cone
constexpr double farthest_bound = 1e6;

class EllipsoidBounds final : public Propagator {
 public:
  void propagate(NodeView& node) override {
    if (!ellipsoids_) ellipsoids_ = find_ellipsoids(node);
    for (const presolve::Quadric& ellipsoid : *ellipsoids_) {
      if (!tighten(node, ellipsoid)) return;
    }
  }

 private:
  static std::vector<presolve::Quadric> find_ellipsoids(NodeView& node) {
    const Problem& problem = node.problem();
    std::vector<bool> is_wide(problem.num_columns());
    for (int j = 0; j < problem.num_columns(); ++j)
      is_wide[j] = problem.integer[j] && problem.upper[j] - problem.lower[j] >= least_wide_range;
    std::vector<presolve::Quadric> found;
    if (std::ranges::count(is_wide, true) == 0) return found;
    std::int64_t work_left = most_work_on_ellipsoids;
    for (int k = 0; k < problem.num_cones() && !node.should_stop(); ++k) {
      const presolve::Quadric& quadric = node.structure().quadric(k);
      if (quadric.rest.empty()) continue;
      if (const auto hidden = presolve::perspective::HiddenSquares::of(quadric, is_wide, work_left))
        found.push_back(hidden->shadows());
    }
    node.charge(most_work_on_ellipsoids - work_left);
    return found;
  }

  /// Returns false if the node is empty.
  static bool tighten(NodeView& node, const presolve::Quadric& shadows) {
    const auto bounds_of = [&node](int j) { return Interval{node.lower()[j], node.upper()[j]}; };
    const auto largest = [&](const Affine& head) {
      return std::max(range_over(head.terms, head.constant, bounds_of).upper, 0.0) + margin_of_radius;
    };
    const double room = (1.0 + margin_of_radius) * largest(shadows.first) * largest(shadows.second) - shadows.constant;
    node.charge(10 * std::ssize(shadows.squares));
    for (const auto& [j, weight, centre] : shadows.squares) {
      const double radius = std::sqrt(std::max(room, 0.0) / weight) + margin_of_radius * (1.0 + std::abs(centre));
      // Narrow columns gain too little to repay the propagation.
      if (!(std::abs(centre) + radius < farthest_bound) || node.upper()[j] - node.lower()[j] <= 4.0 * radius + 2.0)
        continue;
      if (!node.tighten(BoundChange::at_least(j, std::ceil(centre - radius))) ||
          !node.tighten(BoundChange::at_most(j, std::floor(centre + radius))))
        return false;
    }
    return true;
  }

  std::optional<std::vector<presolve::Quadric>> ellipsoids_;
};

}  // namespace

PluginRecipe ellipsoid_bounds() { return recipe_for<Propagator, EllipsoidBounds>("ellipsoid"); }

}  // namespace conecut::cuts
