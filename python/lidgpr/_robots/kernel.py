"""The engine's kernels."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .._errors import Error
from .plain import Array, Kernel

# Of the distance in length scales.
CORRELATIONS: dict[str, Callable[[Array], Array]] = {
    "squared_exponential": lambda s: np.exp(-(s**2) / 2),
    "exponential": lambda s: np.exp(-s),
    "matern32": lambda s: (1 + 3**0.5 * s) * np.exp(-(3**0.5) * s),
    "matern52": lambda s: (1 + 5**0.5 * s + 5 * s**2 / 3) * np.exp(-(5**0.5) * s),
}


def covariance(kernel: Kernel, a: ArrayLike, b: ArrayLike) -> Array:
    rows = _places("a", a)
    columns = _places("b", b)
    if rows.shape[1] != columns.shape[1]:
        raise Error("kernel: give both a and b a third column of steps, or neither")

    def gaps(axis: int) -> Array:
        return np.subtract.outer(rows[:, axis], columns[:, axis])

    distances = np.sqrt(gaps(0) ** 2 + gaps(1) ** 2)
    correlations = CORRELATIONS[kernel["kind"]](distances / kernel["length_scale"])
    if rows.shape[1] == 3 and kernel["time_scale"] is not None:
        correlations *= np.exp(-np.abs(gaps(2)) / kernel["time_scale"])
    return kernel["signal_variance"] * correlations


def _places(name: str, given: ArrayLike) -> Array:
    places = np.asarray(given, dtype=float)
    if places.shape == (0,):
        return places.reshape(0, 2)
    if places.ndim not in (1, 2) or places.shape[-1] not in (2, 3):
        raise Error(f"kernel: {name} has the shape {places.shape}, and must be a position or rows of x and y")
    return np.atleast_2d(places)
