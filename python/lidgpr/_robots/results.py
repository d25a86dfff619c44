"""Checks and copies what the hooks return."""

from typing import Any

import numpy as np

from .plain import Array, Map

# It takes 80 MB.
LONGEST_MESSAGE = 10_000_000
# The engine's range of coordinates.
FARTHEST = 1e12


class Unsound(Exception):
    """Says what is wrong with a result."""


def message(result: Any) -> Array | None:
    if result is None:
        return None
    numbers = np.atleast_1d(_floats("the message", result))
    if numbers.ndim != 1:
        raise Unsound(f"the message has the shape {numbers.shape}, and must be flat; use ravel() or np.concatenate")
    if numbers.size > LONGEST_MESSAGE:
        raise Unsound(f"the message has {numbers.size:,} numbers, and the limit is {LONGEST_MESSAGE:,}")
    _check_finite("the message", "place", numbers)
    return numbers


def prediction(result: Any, shape: tuple[int, int]) -> Map:
    try:
        mean, variance = result
    except (TypeError, ValueError):
        raise Unsound(f"it must return a mean and a variance, and returned {_describe(result)}") from None
    checked = Map(_at_test_points("the mean", mean, shape), _at_test_points("the variance", variance, shape))
    if checked.variance.min() <= 0:
        point = np.argmax(checked.variance <= 0)
        raise Unsound(f"the variance at test point {point} is {checked.variance[point]}, and must be positive")
    return checked


def goal(result: Any) -> tuple[float, float]:
    position = _floats("the goal", result)
    if position.shape != (2,):
        raise Unsound(f"the goal has the shape {position.shape}, and must be an x and a y")
    _check_finite("the goal", "coordinate", position)
    if np.abs(position).max() > FARTHEST:
        raise Unsound(f"the goal is {position.tolist()}, and no coordinate may pass {FARTHEST:g}")
    return float(position[0]), float(position[1])


def _at_test_points(what: str, result: Any, shape: tuple[int, int]) -> Array:
    values = _floats(what, result)
    flat = (shape[0] * shape[1],)
    if values.shape not in (flat, shape):
        raise Unsound(f"{what} has the shape {values.shape}, and must have {flat} or {shape}")
    _check_finite(what, "test point", values.ravel())
    return values.ravel()


def _floats(what: str, result: Any) -> Array:
    try:
        values = np.asanyarray(result)
    except (TypeError, ValueError):
        raise Unsound(f"{what} must be one array of numbers, and its parts differ in shape") from None
    if values.dtype.kind not in "biuf":
        raise Unsound(f"{what} must be real numbers, and is {_describe(result)}")
    if np.ma.is_masked(values):
        raise Unsound(f"{what} has masked values")
    return np.array(values, dtype=float)


def _check_finite(what: str, place: str, values: Array) -> None:
    finite = np.isfinite(values)
    if not finite.all():
        first = np.argmin(finite)
        raise Unsound(f"{what} at {place} {first} is {'NaN' if np.isnan(values[first]) else 'infinite'}")


def _describe(result: Any) -> str:
    if isinstance(result, np.ndarray):
        return f"an array of {result.dtype} with the shape {result.shape}"
    return "None" if result is None else f"a {type(result).__name__}"
