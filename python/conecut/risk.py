"""Measures of the risk of a portfolio, whose loss X is minus its return.

Each call adds variables and constraints to the model, and returns an expression whose least value is the measure.
Minimise it or bound it from above. `returns` has a row for each scenario and a column for each of the holdings; the
scenarios are equally likely unless `probabilities` is given. Below, ||Y|| is (E |Y|^p)^(1/p) and Y+ is max(Y, 0).
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from conecut import _arguments as check
from conecut._errors import ModelError
from conecut._expressions import Expression, Variable, linear
from conecut._model import Model, require_model
from conecut._terms import Terms
from conecut._variables import indices_of

__all__ = ["cvar", "hmcr", "hmd", "smcr", "smd", "variance"]


def hmcr(
    model: Model,
    returns: ArrayLike,
    holdings: Iterable[Variable],
    p: float,
    alpha: float,
    *,
    probabilities: ArrayLike | None = None,
) -> Expression:
    """Higher-moment coherent risk: the least, over eta, of eta + ||(X - eta)+|| / (1 - alpha)."""
    return _add("hmcr", model, returns, holdings, probabilities, p, check.real(alpha, "alpha"))


def smcr(
    model: Model,
    returns: ArrayLike,
    holdings: Iterable[Variable],
    p: float,
    beta: float,
    *,
    probabilities: ArrayLike | None = None,
) -> Expression:
    """Semi-moment coherent risk: E X + beta ||(X - E X)+||."""
    return _add("smcr", model, returns, holdings, probabilities, p, check.real(beta, "beta"))


def hmd(
    model: Model,
    returns: ArrayLike,
    holdings: Iterable[Variable],
    p: float,
    alpha: float,
    *,
    probabilities: ArrayLike | None = None,
) -> Expression:
    """Higher-moment deviation: hmcr of X - E X."""
    return _add("hmd", model, returns, holdings, probabilities, p, check.real(alpha, "alpha"))


def smd(
    model: Model,
    returns: ArrayLike,
    holdings: Iterable[Variable],
    p: float,
    beta: float,
    *,
    probabilities: ArrayLike | None = None,
) -> Expression:
    """Semi-moment deviation: beta ||(X - E X)+||."""
    return _add("smd", model, returns, holdings, probabilities, p, check.real(beta, "beta"))


def cvar(
    model: Model,
    returns: ArrayLike,
    holdings: Iterable[Variable],
    alpha: float,
    *,
    probabilities: ArrayLike | None = None,
) -> Expression:
    """Conditional value at risk: the mean loss over the worst 1 - alpha of the distribution."""
    return _add("cvar", model, returns, holdings, probabilities, 1.0, check.real(alpha, "alpha"))


def variance(
    model: Model, returns: ArrayLike, holdings: Iterable[Variable], *, probabilities: ArrayLike | None = None
) -> Expression:
    """E (X - E X)^2"""
    return _add("variance", model, returns, holdings, probabilities, 2.0, 0.0)


def _add(
    measure: str,
    model: Model,
    returns: ArrayLike,
    holdings: Iterable[Variable],
    probabilities: ArrayLike | None,
    p: float,
    level: float,
) -> Expression:
    indices = indices_of(holdings, "holdings", *require_model(model)._scope)
    table = check.array(returns, "returns")
    if table.ndim != 2 or table.shape[1] != len(indices):
        raise ModelError(f"returns must have the shape (scenarios, {len(indices)}), not {table.shape}")
    chances = np.empty(0) if probabilities is None else check.finite_vector(probabilities, "probabilities", len(table))
    terms, constant = model._native.add_risk(measure, table, chances, indices, check.real(p, "p"), level)
    return linear(Terms(terms), constant, model._owner)
