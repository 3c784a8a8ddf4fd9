// A branching rule: take the column whose rounding would move the objective most.

#include <algorithm>
#include <cmath>
#include <conecut/loadable.hpp>

using namespace conecut;

class Costly final : public BranchingRule {
 public:
  std::optional<Branching> choose(NodeView& node) override {
    const auto score = [&](const Candidate& candidate) {
      return candidate.distance_to_integer * (1 + std::abs(node.problem().cost[candidate.column]));
    };
    const Candidate best = std::ranges::max(node.fractional(), {}, score);
    return Branching::on_column(best.column, best.value);
  }
};

CONECUT_PLUGIN(solver) { solver.add_branching_rule<Costly>("costly"); }
