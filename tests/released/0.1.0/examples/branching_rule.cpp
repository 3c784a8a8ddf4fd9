// A branching rule of one's own.

#include <algorithm>
#include <conecut/conecut.hpp>
#include <iostream>

using namespace conecut;

class MostFractional final : public BranchingRule {
 public:
  std::optional<Branching> choose(NodeView& node) override {
    const auto best = std::ranges::max(node.fractional(), {}, &Candidate::distance_to_integer);
    return Branching::on_variable(best.variable, best.value);
  }
};

int main() {
  Model model;
  const Variable a = model.add_integer(), b = model.add_integer(), c = model.add_integer();
  model.add(norm({a, b, c}) <= 3.6);
  model.maximize(3 * a + 4 * b + 5 * c);

  Solver solver(model);
  solver.set("cuts", "off");                                     // they would leave nothing to branch on
  solver.add_branching_rule<MostFractional>("most_fractional");  // the solver makes one for each thread
  const Result result = solver.solve();
  const auto calls = result.stats.plugins.at("most_fractional").calls;
  std::cout << to_string(result.status) << " after " << result.nodes << " nodes and " << calls << " calls\n";

  // (2, 2, 2) is the best point whose squares add up to at most 12.
  return result.status == Status::optimal && result.objective == 24 && calls > 0 ? 0 : 1;
}
