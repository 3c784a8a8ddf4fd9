"""CPLEX through its Python package, whose free edition takes at most 1000 variables and 1000 rows."""

import time
from pathlib import Path
from typing import Any

import cplex

from bench.answer import Answer, Limits
from bench.cbf import UnsupportedError

STATUSES = {
    "optimal": "optimal",
    "MIP_optimal": "optimal",
    "optimal_tolerance": "optimal",
    "infeasible": "infeasible",
    "MIP_infeasible": "infeasible",
    "unbounded": "unbounded",
    "MIP_unbounded": "unbounded",
    "abort_time_limit": "time_limit",
    "MIP_time_limit_feasible": "time_limit",
    "MIP_time_limit_infeasible": "time_limit",
    "mem_limit_feasible": "memory_limit",
    "mem_limit_infeasible": "memory_limit",
}
# By the code of the error.
REFUSALS = {1016: "over the free edition's size limit", 5002: "not convex"}
RELAXATIONS = {"MILP": "LP", "MIQP": "QP", "MIQCP": "QCP"}


def solve_mps(path: Path, limits: Limits, relax: bool = False) -> Answer:
    with cplex.Cplex() as model:
        model.set_log_stream(None)
        model.set_results_stream(None)
        try:
            model.read(str(path))
            if relax:
                _drop_integrality(model)
            return _optimise(model, limits)
        except cplex.exceptions.CplexSolverError as error:
            message, _, code = error.args
            if code in REFUSALS:
                raise UnsupportedError(REFUSALS[code]) from error
            return Answer("failed", note=message.strip())


def _class_of(model: Any) -> str:
    return str(model.problem_type[model.get_problem_type()])


def _drop_integrality(model: Any) -> None:
    if (name := _class_of(model)) not in RELAXATIONS:
        return
    semicontinuous = model.variables.get_num_semicontinuous() + model.variables.get_num_semiinteger()
    if semicontinuous or model.SOS.get_num() or model.indicator_constraints.get_num():
        raise UnsupportedError("relaxations of indicators, ordered sets and semi-continuous variables")
    model.set_problem_type(getattr(model.problem_type, RELAXATIONS[name]))


def _optimise(model: Any, limits: Limits) -> Answer:
    model.parameters.threads.set(1)
    model.parameters.timelimit.set(limits.seconds)
    model.parameters.mip.tolerances.mipgap.set(limits.gap)
    start = time.perf_counter()
    model.solve()
    seconds = time.perf_counter() - start

    solution = model.solution
    name = solution.status[solution.get_status()]
    status = STATUSES.get(name, "numerical_trouble")
    has_figures = status not in ("infeasible", "unbounded")
    objective = solution.get_objective_value() if has_figures and solution.is_primal_feasible() else None
    bound = solution.MIP.get_best_objective() if has_figures and _class_of(model) in RELAXATIONS else None
    if bound is not None and abs(bound) >= cplex.infinity:
        bound = None
    return Answer(status, seconds, objective, bound, note="" if name in STATUSES else name)
