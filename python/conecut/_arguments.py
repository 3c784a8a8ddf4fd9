"""Checks of plain arguments. Each returns what the binding takes, or raises a ModelError that names the argument."""

import math
import numbers
import operator
import os
import reprlib
from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from conecut._errors import ModelError

Reals = NDArray[np.float64]
Indices = NDArray[np.int32]
FilePath = str | os.PathLike[str]

LARGEST_INDEX = 2**31 - 1
# The built-in types come first because testing for the abstract one is slow.
NUMBER_TYPES = (float, int, numbers.Real, np.bool_)

_T = TypeVar("_T")


def wrong(argument: str, expected: str, value: object) -> ModelError:
    return ModelError(f"{argument} must be {expected}, not {reprlib.repr(value)}")


def real(value: Any, argument: str) -> float:
    try:
        if isinstance(value, NUMBER_TYPES) and not math.isnan(number := float(value)):
            return number
    except OverflowError:
        pass
    raise wrong(argument, "a number", value)


def finite(value: object, argument: str) -> float:
    if math.isinf(number := real(value, argument)):
        raise wrong(argument, "finite", number)
    return number


def whole(value: Any, argument: str, least: int = 0, most: int = LARGEST_INDEX) -> int:
    try:
        if least <= (number := operator.index(value)) <= most:
            return number
    except TypeError:
        pass
    raise wrong(argument, f"an integer from {least} to {most}", value)


def flag(value: object, argument: str) -> bool:
    if not isinstance(value, NUMBER_TYPES) or value not in (0, 1):
        raise wrong(argument, "True or False", value)
    return bool(value)


def text(value: object, argument: str) -> str:
    if not isinstance(value, str) or value.encode(errors="replace").decode() != value:
        raise wrong(argument, "a string of valid Unicode", value)
    return value


def path(value: FilePath, argument: str = "path") -> bytes:
    if not isinstance(value, str | os.PathLike) or b"\0" in (encoded := os.fsencode(value)):
        raise wrong(argument, "a path", value)
    return encoded


def function(value: _T, argument: str) -> _T:
    if value is not None and not callable(value):
        raise wrong(argument, "callable", value)
    return value


def listed(values: Iterable[_T], argument: str) -> list[_T]:
    try:
        iterator = iter(values)
    except TypeError:
        raise wrong(argument, "iterable", values) from None
    return list(iterator)


def interval(lower: object, upper: object) -> tuple[float, float]:
    low, high = real(lower, "lower"), real(upper, "upper")
    if low == math.inf:
        raise wrong("lower", "below infinity", low)
    if high == -math.inf:
        raise wrong("upper", "above minus infinity", high)
    return low, high


def array(values: object, argument: str) -> Reals:
    try:
        given = np.asarray(values)
        # NumPy would also parse strings, and drop imaginary parts and masks.
        if given.dtype.kind in "biufO" and values is not None and not np.ma.is_masked(values):
            return np.asarray(given, dtype=np.float64, order="C")
    except (OverflowError, TypeError, ValueError):
        pass
    raise wrong(argument, "an array of real numbers", values)


def vector(values: object, argument: str, size: int | None = None, *, broadcast: bool = False) -> Reals:
    given = array(values, argument)
    if broadcast and given.ndim == 0 and size is not None:
        return np.full(size, given)
    if given.ndim != 1 or size not in (None, len(given)):
        raise ModelError(f"{argument} must have the shape ({'n' if size is None else size},), not {given.shape}")
    return given


def require_each(holds: NDArray[np.bool_], values: Reals, argument: str, expected: str) -> Reals:
    if not holds.all():
        place = np.unravel_index(np.argmin(holds), holds.shape)
        raise wrong(f"{argument}[{', '.join(map(str, place))}]", expected, float(values[place]))
    return values


def all_finite(values: Reals, argument: str) -> Reals:
    return require_each(np.isfinite(values), values, argument, "finite")


def finite_vector(values: object, argument: str, size: int | None = None, *, broadcast: bool = False) -> Reals:
    return all_finite(vector(values, argument, size, broadcast=broadcast), argument)


def intervals(lower: object, upper: object, size: int) -> tuple[Reals, Reals]:
    low, high = vector(lower, "lower", size, broadcast=True), vector(upper, "upper", size, broadcast=True)
    require_each(low < math.inf, low, "lower", "a number below infinity")
    require_each(high > -math.inf, high, "upper", "a number above minus infinity")
    return low, high


def weights(values: object, argument: str, size: int | None = None) -> list[float]:
    given = finite_vector(values, argument, size)
    positive: list[float] = require_each(given > 0, given, argument, "positive").tolist()
    if not 0 < sum(positive) < math.inf:
        raise wrong(argument, "at least one number, with a finite sum", values)
    return positive
