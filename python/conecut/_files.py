"""Models and points in files. A fault of a file raises FileError, and a doubt about one is a warning."""

import warnings

from numpy.typing import ArrayLike

from conecut import _arguments as check
from conecut import _core
from conecut._arguments import FilePath, Reals
from conecut._model import Model, model_of, require_model


def read_model(path: FilePath) -> Model:
    """Reads CBF, MPS or LP, plain or packed by gzip, bzip2 or xz. The variables keep the order of the file."""
    doubts: list[str] = []
    model = model_of(_core.read_model(check.path(path), doubts.append))
    _warn(doubts)
    return model


def write_model(model: Model, path: FilePath) -> None:
    """Writes the format that the extension names: .cbf, .mps, .qps or .lp, and then perhaps .gz, .bz2 or .xz."""
    doubts: list[str] = []
    _core.write_model(require_model(model)._native, check.path(path), doubts.append)
    _warn(doubts)


def read_solution(model: Model, path: FilePath) -> Reals:
    """Reads a value for each variable of the model."""
    return _core.read_point(require_model(model)._native, check.path(path), False)


def read_start(model: Model, path: FilePath) -> Reals:
    """Reads a point that may leave variables out. Their values are NaN, as `Solver.set_start` takes them."""
    return _core.read_point(require_model(model)._native, check.path(path), True)


def write_solution(model: Model, x: ArrayLike, path: FilePath) -> None:
    """Writes a point so that `read_solution` returns exactly the same numbers."""
    _core.write_solution(require_model(model)._native, model._point(x), check.path(path))


def _warn(doubts: list[str]) -> None:
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=3)
