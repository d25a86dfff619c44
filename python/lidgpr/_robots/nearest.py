"""Finds the nearest of some test points to every test point, without measuring each pair."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._errors import Error
from .plain import Array

Indices = NDArray[np.intp]
# So many distances are held at once.
BLOCK = 1_000_000


def nearest(points: Array, shape: tuple[int, int], given: ArrayLike) -> Indices:
    """Each column puts forward its point nearest to a row, and the row's test points then choose among the columns."""
    height, width = shape
    chosen = _checked(given, len(points))
    places = np.full(len(points), -1)
    places[chosen] = np.arange(len(chosen))
    places = places.reshape(shape)
    columns = np.flatnonzero((places >= 0).any(axis=0))
    places = places[:, columns]

    rows = np.arange(height)[:, None]
    below = np.maximum.accumulate(np.where(places >= 0, rows, -2 * height))
    above = np.minimum.accumulate(np.where(places >= 0, rows, 3 * height)[::-1])[::-1]
    candidates = np.where(rows - below <= above - rows, below, above)

    # Distances are in cells, so that equal ones are exactly equal.
    across = np.square(np.arange(width)[:, None] - columns, dtype=float)
    along = (candidates - rows) ** 2 * _aspect(points, shape)
    stride = max(BLOCK // across.size, 1)
    blocks = [(along[first : first + stride, None] + across).argmin(axis=2) for first in range(0, height, stride)]
    winners = np.concatenate(blocks)
    found: Indices = places[candidates[rows, winners], winners].ravel()
    return found


def _aspect(points: Array, shape: tuple[int, int]) -> float:
    """The squared distance between rows, over that between columns."""
    width, height = points[-1] - points[0]
    ratio = float(height / (shape[0] - 1) / (width / (shape[1] - 1)))
    return ratio * ratio


def _checked(given: ArrayLike, count: int) -> Indices:
    chosen = np.asarray(given)
    if chosen.size == 0:
        raise Error("nearest: there is no point to choose from")
    if chosen.ndim != 1 or chosen.dtype.kind not in "iu" or chosen.min() < 0 or chosen.max() >= count:
        raise Error(f"nearest: give a flat list of test points' indices from 0 to {count - 1}, as `shared` is")
    return chosen
