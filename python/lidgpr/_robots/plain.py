"""What passes between the engine and the robots. It holds nothing that a robot could not know.

Wherever an array is expected, a list will do.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


class Map(NamedTuple):
    """A mean and a variance."""

    mean: Array
    variance: Array


class Kernel(TypedDict):
    kind: str
    signal_variance: float
    length_scale: float
    time_scale: float | None


class Setup(TypedDict):
    """What one robot knows before step 1."""

    index: int
    team_size: int
    steps: int
    rounds: int
    # Of the columns and the rows of test points.
    x: ArrayLike
    y: ArrayLike
    shared: ArrayLike
    noise_variance: float
    prior_mean: float
    kernel: Kernel
    budget: int | None
    # None unless the robot is an explorer.
    speed: float | None
    position: ArrayLike
    # The mean, and then the variance.
    local: ArrayLike


class Turn(TypedDict):
    """What one robot learns in one exchange."""

    step: int
    round: int
    position: ArrayLike
    value: float | None
    # The senders whose messages arrived, each with its weight.
    heard: Sequence[tuple[int, float]]
    signal_variance: float
    # Only in a step's first exchange.
    local: ArrayLike | None
    # The built-in method's map, for a planner. Only in a step's last exchange.
    fused: ArrayLike | None


class Reply(TypedDict):
    """What the engine needs of one robot before the next exchange."""

    # The size of its message.
    numbers: int
    # These come only at the end of a step.
    map: Map | None
    goal: tuple[float, float] | None
