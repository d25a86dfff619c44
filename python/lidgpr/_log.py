"""What is kept of each step of a run, and the tables that are made of it."""

from collections.abc import Collection, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._convert import array
from ._robots import Array

# NumPy's records need no other package. A column is `table.error` or `table["error"]`, and a DataFrame takes them.
Table = np.recarray[Any, Any]
Topic = Literal["scores", "links", "maps"]
EVERYTHING: frozenset[Topic] = frozenset(["scores", "links", "maps"])

SCORES = ("error", "variance", "coverage", "numbers_sent", "local_error", "local_variance")
LINKS = ("step", "round", "sender", "receiver", "weight")
WHOLE_COLUMNS = {"step", "agent", "round", "sender", "receiver", "numbers_sent"}
# The numbers in all the maps that are kept. Past it, the maps of every second step are dropped.
MOST_MAP_NUMBERS = 8_000_000


class Log:
    def __init__(self, topics: Collection[Topic], team_size: int) -> None:
        self.topics = frozenset(topics)
        self.team_size = team_size
        # By step from 0, then by agent.
        self.scores: list[Array] = []
        self.links: list[Array] = []
        # By step, then by agent: the mean and the variance.
        self.maps: dict[int, NDArray[np.float32]] = {}
        self.stride = 1

    def note(self, engine: _native.Simulation) -> None:
        step = engine.step()
        if "scores" in self.topics:
            self.scores.append(array(engine.scores(), self.team_size, len(SCORES)))
        if "links" in self.topics:
            self.links.append(np.insert(array(engine.links(), -1, len(LINKS) - 1), 0, step, axis=1))
        if "maps" in self.topics and step % self.stride == 0:
            self.maps[step] = self.frame(engine)
            if len(self.maps) * self.maps[step].size > MOST_MAP_NUMBERS:
                self.stride *= 2
                self.maps = {kept: maps for kept, maps in self.maps.items() if kept % self.stride == 0}

    def frame(self, engine: _native.Simulation) -> NDArray[np.float32]:
        with np.errstate(over="ignore"):
            return np.frombuffer(engine.maps(local=False)).astype(np.float32).reshape(self.team_size, 2, -1)


def table(names: Sequence[str], rows: Array) -> Table:
    kinds = [(name, np.int64 if name in WHOLE_COLUMNS else np.float64) for name in names]
    records: Table = np.recarray(len(rows), dtype=kinds)
    for name, column in zip(names, rows.T, strict=True):
        records[name] = column
    return records


def team_scores(scores: Array) -> Table:
    """The means over the agents at each step, and the total of the numbers sent."""
    shares = [1 if name == "numbers_sent" else scores.shape[1] for name in SCORES]
    return table(["step", *SCORES], np.column_stack([np.arange(len(scores)), scores.sum(axis=1) / shares]))


def agent_scores(scores: Array) -> Table:
    step, agent = np.indices(scores.shape[:2]).reshape(2, -1)
    return table(["step", "agent", *SCORES], np.column_stack([step, agent, scores.reshape(-1, len(SCORES))]))


def samples(trail: Array) -> Table:
    """`trail` has x, y and the reading or NaN, by step and agent."""
    step, agent = np.nonzero(~np.isnan(trail[..., 2]))
    return table(["step", "agent", "x", "y", "value"], np.column_stack([step, agent, trail[step, agent]]))
