#include "bcc/search/selectors.hpp"

#include <algorithm>
#include <cmath>

namespace conecut::search {
namespace {

// Moving a column up usually forces others down, so a plunge that leans upwards reaches a point sooner.
constexpr double upward_lean = 0.4;
// Under a poor incumbent the gap is wide, and a plunge could go on for hundreds of levels. Below this depth it narrows.
constexpr double free_depth = 25;

}  // namespace

Rank BestFirst::rank(const OpenNode& node, const SearchState& /*search*/) { return {node.bound}; }

Rank BreadthFirst::rank(const OpenNode& node, const SearchState& /*search*/) {
  return {static_cast<double>(node.number)};
}

Rank DepthFirst::rank(const OpenNode& node, const SearchState& /*search*/) {
  const Direction wanted = first_ == FirstChild::down ? Direction::down : Direction::up;
  const double preference =
      first_ == FirstChild::nearest ? node.distance : static_cast<double>(node.direction != wanted);
  return {-static_cast<double>(node.depth), preference};
}

std::vector<Option> BestEstimate::options() {
  return {Option::real("plunge_gap", 0.25, 0, 1,
                       "Plunge while a child's bound is within this share of the gap; less below depth 25."),
          Option::real("bound_weight", 0.5, 0, 1, "Weight of a node's bound against its estimate.")};
}

BestEstimate::BestEstimate(const PluginOptions& options)
    : plunge_gap_(options.number("plunge_gap")), bound_weight_(options.number("bound_weight")) {}

Rank BestEstimate::rank(const OpenNode& node, const SearchState& search) {
  if (node.bound == -infinity) return {-infinity};
  Rank rank{std::lerp(node.estimate, node.bound, bound_weight_)};
  const double narrowing = std::min(1.0, std::pow(free_depth / (node.depth + 1), 2));
  const double gap = narrowing * (search.incumbent_objective - search.bound);
  if (search.incumbent_objective == infinity || node.bound - search.bound <= plunge_gap_ * gap) {
    rank.plunge = node.distance - (node.direction == Direction::up ? upward_lean : 0.0);
  }
  return rank;
}

}  // namespace conecut::search
