"""Arguments on their way to the engine, and arrays on their way back."""

import json
import operator
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._errors import Error
from ._robots import Array

# The largest whole number that a scenario's JSON holds exactly.
LARGEST_WHOLE = 2**53 - 1


def array(raw: bytes, *shape: int) -> Array:
    return np.frombuffer(raw).reshape(shape).copy()


def to_json(key: str, value: Any) -> str:
    def plain(item: Any) -> Any:
        if isinstance(item, Mapping):
            return dict(item)
        if isinstance(item, range):
            return list(item)
        if hasattr(item, "tolist"):
            return item.tolist()
        raise TypeError(f"a {type(item).__name__} has no place in a scenario")

    try:
        return json.dumps(value, allow_nan=False, default=plain)
    except TypeError as error:
        raise Error(f"{key}: {error}") from None
    except ValueError:
        raise Error(f"{key}: holds a NaN or an infinity; write None for a missing value") from None


def entries_to_json(key: str, entries: Mapping[str, Any]) -> str:
    """A list of pairs, where a refusal names the entry at fault."""
    if not isinstance(entries, Mapping) or not all(isinstance(name, str) for name in entries):
        raise Error(f"{key}: must be a dict whose keys are those of a scenario, such as 'radio.loss'")
    return "[" + ",".join(to_json(name, [name, value]) for name, value in entries.items()) + "]"


def whole(key: str, value: Any, most: int = LARGEST_WHOLE) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise Error(f"{key}: must be a whole number, and is {value!r}") from None
    if not 0 <= number <= most:
        raise Error(f"{key}: {number} is outside the range 0 to {most}")
    return number


def floats(key: str, given: Any) -> Array:
    """Masked values become NaN."""
    try:
        values = np.ma.asanyarray(given)
        if values.dtype.kind not in "biufO":
            raise TypeError(f"they are of the type {values.dtype}")
        return np.asarray(values.astype(float).filled(np.nan))
    except (TypeError, ValueError) as error:
        raise Error(f"{key}: must be an array of real numbers: {error}") from None


def positions(key: str, given: ArrayLike) -> Array:
    """Any array whose last axis is x and y."""
    points = floats(key, given)
    if points.shape[-1:] != (2,):
        raise Error(f"{key}: has the shape {points.shape}, and its last axis must hold x and y")
    return points


def position(key: str, given: ArrayLike) -> list[float]:
    point = floats(key, given)
    if point.shape != (2,):
        raise Error(f"{key}: has the shape {point.shape}, and must be an x and a y")
    return [float(point[0]), float(point[1])]
