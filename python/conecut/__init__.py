"""A solver for mixed-integer second-order cone programs."""

from conecut import _core, plugins, risk
from conecut._cones import ConeConstraint, Norm, PNormConstraint, PowerConstraint, norm, power_cone, rotated_cone
from conecut._errors import DebugSolutionLostError, Error, FileError, ModelError, OptionError
from conecut._events import Event
from conecut._expressions import (
    Expression,
    LinearConstraint,
    QuadraticConstraint,
    QuadraticExpression,
    Variable,
    between,
)
from conecut._files import read_model, read_solution, read_start, write_model, write_solution
from conecut._generate import generate
from conecut._model import Model, Violation
from conecut._result import Duals, Result, Solution, Status
from conecut._solver import Solver, solve
from conecut._variables import Variables

__version__: str = _core.version

__all__ = [
    "ConeConstraint",
    "DebugSolutionLostError",
    "Duals",
    "Error",
    "Event",
    "Expression",
    "FileError",
    "LinearConstraint",
    "Model",
    "ModelError",
    "Norm",
    "OptionError",
    "PNormConstraint",
    "PowerConstraint",
    "QuadraticConstraint",
    "QuadraticExpression",
    "Result",
    "Solution",
    "Solver",
    "Status",
    "Variable",
    "Variables",
    "Violation",
    "between",
    "generate",
    "norm",
    "plugins",
    "power_cone",
    "read_model",
    "read_solution",
    "read_start",
    "risk",
    "rotated_cone",
    "solve",
    "write_model",
    "write_solution",
]
