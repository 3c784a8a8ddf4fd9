"""A branching rule of one's own."""

import conecut
from conecut.plugins import BranchingRule, Candidate, NodeView


class MostFractional(BranchingRule):
    def choose(self, node: NodeView) -> Candidate:
        return max(node.fractional, key=lambda candidate: candidate.distance_to_integer)


model = conecut.Model()
x = model.add_variables(3, integer=True)
model.add(conecut.norm(x) <= 3.6)
model.maximize([3, 4, 5] @ x)

solver = conecut.Solver(model, cuts="off")  # cuts would leave nothing to branch on
solver.add_branching_rule("most_fractional", MostFractional)  # the solver makes one for each thread
result = solver.solve()
calls = result.stats["plugins"]["most_fractional"]["calls"]
print(f"{result.status} at {result.value(x)} after {result.nodes} nodes and {calls} calls")
