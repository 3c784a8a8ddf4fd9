"""SCIP through PySCIPOpt, with each cone as a quadratic row in single variables, which SCIP recognises."""

import time
from pathlib import Path
from typing import Any

import pyscipopt

from bench.answer import Answer, Limits
from bench.cbf import Problem

STATUSES = {
    "optimal": "optimal",
    "gaplimit": "optimal",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "timelimit": "time_limit",
    "memlimit": "memory_limit",
}
INTERVALS = {"L+": (0.0, None), "L-": (None, 0.0), "L=": (0.0, 0.0)}
HEAD_SIZES = {"Q": 1, "QR": 2}


def solve(problem: Problem, limits: Limits) -> Answer:
    return _optimise(_build(problem), limits)


def solve_mps(path: Path, limits: Limits) -> Answer:
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    return _optimise(model, limits)


def incumbents(problem: Problem, seconds: float) -> list[tuple[float, float]]:
    """The time and the objective of every point that a solve finds."""
    model = _build(problem)
    model.setParam("limits/maxsol", 100_000)
    _optimise(model, Limits(seconds, 1e-4))
    return [(model.getSolTime(point), model.getSolObjVal(point)) for point in model.getSols()]


def _optimise(model: Any, limits: Limits) -> Answer:
    model.hideOutput()
    model.setParams({"limits/time": limits.seconds, "limits/gap": limits.gap, "lp/threads": 1})
    start = time.perf_counter()
    model.optimize()
    seconds = time.perf_counter() - start

    status = STATUSES.get(model.getStatus(), "numerical_trouble")
    objective, bound = (
        None if model.isInfinity(abs(value)) else value for value in (model.getPrimalbound(), model.getDualbound())
    )
    return Answer(status, seconds, objective, bound, note="" if model.getStatus() in STATUSES else model.getStatus())


def _build(problem: Problem) -> Any:
    problem.refuse_power_cones()
    model = pyscipopt.Model()
    x = []
    for cone, start, stop in problem.variable_blocks:
        lower, upper = INTERVALS.get(cone, (None, None))
        x += [model.addVar(lb=lower, ub=upper, vtype="I" if j in problem.integers else "C") for j in range(start, stop)]
        if cone in HEAD_SIZES:
            _add_cone(model, cone, x[start:stop])

    starts, columns, values = (a.tolist() for a in (problem.matrix.indptr, problem.matrix.indices, problem.matrix.data))
    offsets = problem.offset.tolist()

    def row(i: int) -> Any:
        return pyscipopt.quicksum(values[k] * x[columns[k]] for k in range(starts[i], starts[i + 1])) + offsets[i]

    def variable_for(i: int) -> Any:
        if starts[i + 1] == starts[i] + 1 and values[starts[i]] == 1.0 and offsets[i] == 0.0:
            return x[columns[starts[i]]]
        variable = model.addVar(lb=None)
        model.addCons(variable == row(i))
        return variable

    for cone, start, stop in problem.row_blocks:
        if cone in HEAD_SIZES:
            _add_cone(model, cone, [variable_for(i) for i in range(start, stop)])
        elif cone in INTERVALS:
            lower, upper = INTERVALS[cone]
            for i in range(start, stop):
                model.addCons(pyscipopt.ExprCons(row(i), lhs=lower, rhs=upper))

    cost = pyscipopt.quicksum(value * x[j] for j, value in enumerate(problem.cost.tolist()) if value)
    model.setObjective(cost + problem.constant, "maximize" if problem.maximise else "minimize")
    return model


def _add_cone(model: Any, cone: str, entries: list[Any]) -> None:
    heads, tail = entries[: HEAD_SIZES[cone]], entries[HEAD_SIZES[cone] :]
    for head in heads:
        model.chgVarLb(head, max(0.0, head.getLbOriginal()))
    if tail:
        room = heads[0] * heads[0] if cone == "Q" else 2 * heads[0] * heads[1]
        model.addCons(pyscipopt.quicksum(entry * entry for entry in tail) <= room)
