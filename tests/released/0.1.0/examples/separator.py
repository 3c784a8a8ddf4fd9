"""A separator of one's own. For binaries z * z = z, so ||z|| <= r implies sum(z) <= floor(r * r)."""

import math

import conecut
from conecut.plugins import NodeView, Separator


class Cardinality(Separator):
    def __init__(self, binaries: conecut.Variables, radius: float) -> None:
        self.cut = sum(binaries, conecut.Expression()) <= math.floor(radius**2)

    def separate(self, node: NodeView) -> None:
        node.add_cut(self.cut)  # the node keeps it only if its solution violates it


radius = 1.9
model = conecut.Model()
z = model.add_variables(12, 0, 1, integer=True)
model.add(conecut.norm(z) <= radius)
model.maximize(range(20, 32) @ z)

solver = conecut.Solver(model, cuts="off")
without_cut = solver.solve()
solver.reset()
solver.add_separator("cardinality", Cardinality, z, radius)
with_cut = solver.solve()
print(f"{with_cut.objective}: {with_cut.nodes} nodes with the cut, {without_cut.nodes} without")
