"""LiDGPR in NumPy and SciPy: what the engine's speed is measured against.

`python benches/baseline.py FILE` prints the curves of `lidgpr run FILE --curves`, for scenarios of
the fleet's kind. It does what a careful NumPy user would: nearest samples are updated on arrival,
the kernel is looked up by grid offset, and the distance transform is redone only when the usable
set has changed.
"""

import json
import sys
from pathlib import Path

import numpy as np
from peers.team import Array, NearestTeam, Scenario
from scipy.ndimage import distance_transform_edt

MARGIN = 1 - 1e-9


class Fleet(NearestTeam):
    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario, "lidgpr")
        self.pitch = (self.ys[1] - self.ys[0], self.xs[1] - self.xs[0])
        self.place = np.cumsum(self.on_stride) - 1
        dy, dx = self.rows * self.pitch[0], self.columns * self.pitch[1]
        self.by_offset = np.exp(self.decay * (dx**2 + dy**2))
        self.signals = self.read_signals()
        self.states = self.signals.copy()
        self.usable = np.zeros((self.count, len(self.shared)), dtype=bool)
        self.anchors = np.zeros(self.mean.shape, dtype=np.intp)
        self.correlations = np.zeros(self.mean.shape)

    def read_signals(self) -> Array:
        variance = self.variance[:, self.shared]
        return np.stack([self.mean[:, self.shared] / variance, 1 / variance, variance])

    def advance(self, step: int) -> None:
        """Takes the step that follows `step` earlier ones."""
        for i in range(self.count):
            self.learn(i, step)
        signals = self.read_signals()
        self.states = self.weights(step) @ self.states - self.signals + signals
        self.signals = signals

    def place_anchors(self, i: int) -> None:
        empty = np.ones(len(self.rows), dtype=bool)
        empty[self.shared[self.usable[i]]] = False
        rows, columns = distance_transform_edt(
            empty.reshape(self.shape),
            sampling=self.pitch,
            return_distances=False,
            return_indices=True,
        ).reshape(2, -1)
        nx = self.shape[1]
        self.anchors[i] = self.place.take(rows * nx + columns)
        offsets = np.abs(rows - self.rows) * nx + np.abs(columns - self.columns)
        self.correlations[i] = self.by_offset.take(offsets)

    def fused(self, i: int) -> tuple[Array, Array]:
        mean, variance = self.mean[i], self.variance[i]
        theta, xi, average = self.states[:, i]
        local = self.signals[2, i]
        usable = (xi > 0) & (1 / xi < MARGIN * local) & (average < MARGIN * local)
        if not usable.any():
            return mean, variance
        if not np.array_equal(usable, self.usable[i]):
            self.usable[i] = usable
            self.place_anchors(i)
        anchors = self.anchors[i]
        v = self.correlations[i] * np.minimum(variance / local.take(anchors), 1)
        mean_gap, variance_gap = theta / xi - mean[self.shared], 1 / xi - local
        return (
            mean + v * mean_gap.take(anchors),
            variance + v * v * variance_gap.take(anchors),
        )


def curves(scenario: Scenario) -> Array:
    """By step and agent: error and variance alone, then error and variance fused."""
    fleet, scores = Fleet(scenario), []
    agents = range(len(scenario["agents"]))
    for step in range(scenario["steps"]):
        fleet.advance(step)
        for i in agents:
            scores.append(fleet.score_alone(i) + fleet.score(*fleet.fused(i)))
    return np.array(scores).reshape(scenario["steps"], len(agents), 4)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: baseline.py SCENARIO")
    table = curves(json.loads(Path(sys.argv[1]).read_text()))
    print("step,agent,alone_error,alone_variance,fused_error,fused_variance")
    for step, agent in np.ndindex(table.shape[:2]):
        print(step + 1, agent, *table[step, agent], sep=",")
