"""Hybrid model predictive control: one model, solved again for many initial states. It needs the package conecut.

The plant is Bemporad and Morari's piecewise affine system, in big-M form, with a binary for each step.
"""

import argparse
import importlib
import time
from collections.abc import Callable
from dataclasses import dataclass

import conecut
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Reals = NDArray[np.float64]
Controller = Callable[[Reals], float]  # the least cost from a state, or infinity

GAP = 1e-4
STATE_LIMIT, INPUT_LIMIT, BIG_M = 10.0, 0.5, 40.0


@dataclass
class Plant:
    """rows @ v <= sides. The columns are the states, of which the first two get fixed, the inputs, and the modes."""

    rows: Reals
    sides: Reals
    lower: Reals
    upper: Reals
    is_binary: NDArray[np.bool_]
    curvature: Reals


def plant(steps: int) -> Plant:
    states = 2 * steps + 2
    unit = np.eye(states + 2 * steps)
    rows, sides = [], []
    for t in range(steps):
        now, then = unit[2 * t : 2 * t + 2], unit[2 * t + 2 : 2 * t + 4]
        push, is_right = unit[states + t], unit[states + steps + t]
        rows += [now[0] - STATE_LIMIT * is_right, STATE_LIMIT * is_right - now[0]]
        sides += [0.0, STATE_LIMIT]
        for side, room in ((1, BIG_M), (-1, 0.0)):
            cosine, sine = np.cos(np.pi / 3), side * np.sin(np.pi / 3)
            errors = then - 0.98 * np.array([[cosine, -sine], [sine, cosine]]) @ now - np.outer([0, 1], push)
            rows += [error + side * BIG_M * is_right for error in (*errors, *-errors)]
            sides += [room] * 4
    counts = [states, steps, steps]
    return Plant(
        np.array(rows),
        np.array(sides),
        np.repeat([-STATE_LIMIT, -INPUT_LIMIT, 0.0], counts),
        np.repeat([STATE_LIMIT, INPUT_LIMIT, 1.0], counts),
        np.repeat([False, False, True], counts),
        np.repeat([0.0, 2.0, 0.0], [2, 3 * steps, steps]),
    )


def by_conecut(data: Plant) -> Controller:
    model = conecut.Model()
    variables = model.add_variables(len(data.lower), data.lower, data.upper, integer=data.is_binary)
    model.add_rows(data.rows, -np.inf, data.sides)
    model.set_objective(np.zeros(len(data.lower)), quadratic=np.diag(data.curvature))
    solver = conecut.Solver(model, threads=1, gap=GAP)

    def solve(state: Reals) -> float:
        for k, value in enumerate(state):
            solver.model.set_bounds(variables[k], value, value)
        objective = solver.solve().objective
        return np.inf if objective is None else objective

    return solve


def by_cplex(data: Plant) -> Controller:
    solver = importlib.import_module("cplex").Cplex()
    solver.set_log_stream(None)
    solver.set_results_stream(None)
    solver.set_warning_stream(None)
    solver.parameters.threads.set(1)
    solver.parameters.mip.tolerances.mipgap.set(GAP)
    kinds = "".join("B" if is_binary else "C" for is_binary in data.is_binary)
    solver.variables.add(lb=data.lower.tolist(), ub=data.upper.tolist(), types=kinds)
    rows = sparse.lil_array(data.rows)
    terms = [list(pair) for pair in zip(rows.rows, rows.data, strict=True)]
    solver.linear_constraints.add(lin_expr=terms, senses="L" * len(terms), rhs=data.sides.tolist())
    solver.objective.set_quadratic(data.curvature.tolist())

    def solve(state: Reals) -> float:
        solver.variables.set_lower_bounds(list(enumerate(state.tolist())))
        solver.variables.set_upper_bounds(list(enumerate(state.tolist())))
        solver.solve()
        return float(solver.solution.get_objective_value()) if solver.solution.is_primal_feasible() else np.inf

    return solve


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=20)
    parser.add_argument("--states", type=int, default=1000)
    parser.add_argument("--cplex", action="store_true", help="compare with the package cplex")
    arguments = parser.parse_args()

    data = plant(arguments.steps)
    controllers = {"conecut": by_conecut(data)} | ({"CPLEX": by_cplex(data)} if arguments.cplex else {})
    seconds: dict[str, list[float]] = {name: [] for name in controllers}
    disagreements = 0
    for state in np.random.default_rng(1).uniform(-7, 7, (arguments.states, 2)):
        costs = []
        for name, solve in controllers.items():
            start = time.perf_counter()
            costs.append(solve(state))
            seconds[name].append(time.perf_counter() - start)
        disagreements += not np.isclose(costs[0], costs[-1], rtol=3 * GAP, atol=1e-6)
    for name, times in seconds.items():
        print(f"{name:8} median {1000 * np.median(times):7.2f} ms, worst {1000 * max(times):7.2f} ms")
    if arguments.cplex:
        print(f"The optima differ for {disagreements} of {arguments.states} states.")


if __name__ == "__main__":
    main()
