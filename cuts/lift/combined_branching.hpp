#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "conecut/plugins.hpp"

namespace conecut::cuts {

/// Combined fractional branching: the largest product of a column's distance to an integer and its absolute cost.
/// Ties, as among columns without cost, go to the most fractional.
class CombinedBranching final : public BranchingRule {
 public:
  std::optional<Branching> choose(NodeView& node) override {
    const auto score = [&cost = node.problem().cost](const Candidate& candidate) {
      return std::pair(std::abs(cost[candidate.column]) * candidate.distance_to_integer, candidate.distance_to_integer);
    };
    const Candidate& best = *std::ranges::max_element(node.fractional(), {}, score);
    return Branching::on_column(best.column, best.value);
  }
};

}  // namespace conecut::cuts
