"""A constraint handler of one's own. The model gives each city two roads, and the handler forbids separate loops."""

import math
from itertools import combinations

import conecut
import numpy as np
from conecut.plugins import ConstraintHandler, Lock, NodeView
from numpy.typing import NDArray


class OneTour(ConstraintHandler):
    def __init__(self, roads: dict[tuple[int, int], conecut.Variable]) -> None:
        self.roads = roads

    def check(self, x: NDArray[np.float64]) -> bool:
        return len(self.loops(x)) == 1

    def enforce(self, node: NodeView) -> None:
        """Unless a loop is the whole tour, two roads must leave it."""
        loops = self.loops(node.x)
        for loop in loops if len(loops) > 1 else []:
            leaving = [used for (a, b), used in self.roads.items() if (a in loop) != (b in loop)]
            node.add_cut(sum(leaving, conecut.Expression()) >= 2)

    def locks(self) -> list[Lock]:
        """Only taking a road away can part the cities."""
        return [Lock(used, down=True, up=False) for used in self.roads.values()]

    def loops(self, x: NDArray[np.float64]) -> list[set[int]]:
        loops: list[set[int]] = []
        for ends, used in self.roads.items():
            if x[used.index] > 0.5:
                joined = set(ends).union(*(loop for loop in loops if not loop.isdisjoint(ends)))
                loops = [loop for loop in loops if loop.isdisjoint(ends)] + [joined]
        return loops


# Four towns of three cities lie on a circle, so the shortest tour goes round it.
angles = [1.5 * town + 0.1 * city for town in range(4) for city in range(3)]
places = [(100 * math.cos(angle), 100 * math.sin(angle)) for angle in angles]

model = conecut.Model()
roads = {ends: model.add_binary() for ends in combinations(range(len(places)), 2)}
for city in range(len(places)):
    model.add(sum((used for ends, used in roads.items() if city in ends), conecut.Expression()) == 2)
model.minimize(sum(math.dist(places[a], places[b]) * used for (a, b), used in roads.items()))

solver = conecut.Solver(model)
in_loops = solver.solve()
solver.add_constraint_handler("one_tour", OneTour, roads)
in_one_tour = solver.solve()
print(f"length {in_loops.objective} in loops, {in_one_tour.objective} in one tour")
