import itertools

import conecut
import numpy as np
import pytest


class Knapsack:
    """A knapsack with a conic capacity, small enough to enumerate."""

    def __init__(self):
        random = np.random.default_rng(1)
        weights, spreads = random.uniform(10, 30, (2, 12))
        self.values = weights + random.uniform(0, 5, 12)
        self.model = conecut.Model()
        self.x = self.model.add_variables(12, 0, 1, integer=True)
        self.model.add(conecut.norm(np.diag(spreads) @ self.x) <= 150 - weights @ self.x)
        self.model.maximize(self.values @ self.x)
        self.solver = conecut.Solver(self.model, gap=0, cuts="off", heuristics="off", restarts=0, threads=1)

        points = np.array(list(itertools.product([0, 1], repeat=12)))
        self.points = points[points @ weights + np.linalg.norm(points * spreads, axis=1) <= 150]
        self.best = self.points[np.argmax(self.points @ self.values)]
        self.optimum = pytest.approx(self.best @ self.values)


@pytest.fixture
def knapsack():
    return Knapsack()
