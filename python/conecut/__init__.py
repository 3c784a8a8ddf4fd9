"""A solver for mixed-integer conic programs."""

from conecut import _core, plugins, risk
from conecut._certificate import Verification, verify_certificate
from conecut._cones import (
    ConeConstraint,
    ExponentialConstraint,
    Norm,
    PNormConstraint,
    PowerConstraint,
    dual_exponential_cone,
    dual_power_cone,
    exponential_cone,
    norm,
    power_cone,
    rotated_cone,
)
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
from conecut._functions import (
    ConcaveFunction,
    ConvexFunction,
    FunctionConstraint,
    entropy,
    exp,
    geo_mean,
    log,
    log_det,
    log_sum_exp,
)
from conecut._generate import generate
from conecut._infeasibility import FeasibilityRelaxation, Iis, find_iis, relax_to_feasibility
from conecut._matrices import SemidefiniteConstraint, SymmetricMatrix, inner, semidefinite, trace
from conecut._model import Model, Violation
from conecut._result import Duals, Result, Solution, Status
from conecut._solver import Solver, solve
from conecut._variables import Variables

__version__: str = _core.version

__all__ = [
    "ConcaveFunction",
    "ConeConstraint",
    "ConvexFunction",
    "DebugSolutionLostError",
    "Duals",
    "Error",
    "Event",
    "ExponentialConstraint",
    "Expression",
    "FeasibilityRelaxation",
    "FileError",
    "FunctionConstraint",
    "Iis",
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
    "SemidefiniteConstraint",
    "Solution",
    "Solver",
    "Status",
    "SymmetricMatrix",
    "Variable",
    "Variables",
    "Verification",
    "Violation",
    "between",
    "dual_exponential_cone",
    "dual_power_cone",
    "entropy",
    "exp",
    "exponential_cone",
    "find_iis",
    "generate",
    "geo_mean",
    "inner",
    "log",
    "log_det",
    "log_sum_exp",
    "norm",
    "plugins",
    "power_cone",
    "read_model",
    "read_solution",
    "read_start",
    "relax_to_feasibility",
    "risk",
    "rotated_cone",
    "semidefinite",
    "solve",
    "trace",
    "verify_certificate",
    "write_model",
    "write_solution",
]
