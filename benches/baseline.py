"""LiDGPR in NumPy and SciPy, and a scikit-learn refit: what the engine's speed is measured against.

`python benches/baseline.py FILE` prints the curves of `lidgpr run FILE --curves`, for scenarios of
the fleet's kind. It does what a careful NumPy user would: nearest samples are updated on arrival,
the kernel is looked up by grid offset, and the distance transform is redone only when the usable
set has changed.
"""

# SciPy and scikit-learn ship no types, and the checks run without the benchmark's libraries.
# mypy: disable-error-code="import-not-found,import-untyped"

import json
import sys
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import distance_transform_edt
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ConstantKernel

Array: TypeAlias = NDArray[np.float64]
Scenario = dict[str, Any]

MARGIN = 1 - 1e-9
SUPPORTED = {
    "shared": "stride",
    "kernel": "squared_exponential",
    "local": "nearest",
    "method": "lidgpr",
    "field": "waves",
    "network": "matrices",
}


def axes(scenario: Scenario) -> tuple[Array, Array]:
    (x0, x1), (y0, y1) = scenario["domain"]["x"], scenario["domain"]["y"]
    nx, ny = scenario["grid"]
    return np.linspace(x0, x1, nx), np.linspace(y0, y1, ny)


class Fleet:
    """Agents that follow gapless logs and never repeat a position. Maps are flat, one row an agent."""

    def __init__(self, scenario: Scenario) -> None:
        for key, kind in SUPPORTED.items():
            if scenario[key]["kind"] != kind:
                raise ValueError(f"{key}: the baseline has only {kind}")
        self.xs, self.ys = axes(scenario)
        self.shape = (len(self.ys), len(self.xs))
        self.pitch = (self.ys[1] - self.ys[0], self.xs[1] - self.xs[0])
        self.rows, self.columns = np.indices(self.shape, dtype=np.int32).reshape(2, -1)
        every = scenario["shared"]["every"]
        on_stride = (self.rows % every == 0) & (self.columns % every == 0)
        self.shared = np.flatnonzero(on_stride)
        self.place = np.cumsum(on_stride) - 1

        self.signal = scenario["kernel"]["signal_variance"]
        self.decay = -0.5 / scenario["kernel"]["length_scale"] ** 2
        self.prior_mean = scenario.get("prior_mean", 0.0)
        dy, dx = self.rows * self.pitch[0], self.columns * self.pitch[1]
        self.by_offset = np.exp(self.decay * (dx**2 + dy**2))
        x, y = self.xs[self.columns], self.ys[self.rows]
        terms = scenario["field"]["terms"]
        self.truth = np.sum([a * np.sin(u * x + v * y) for a, u, v in terms], axis=0)

        agents = scenario["agents"]
        self.phases = np.array(scenario["network"]["phases"])
        self.logs = np.array([agent["path"]["samples"] for agent in agents])
        noises = np.array([agent["noise_variance"] for agent in agents])
        self.trust = self.signal / (self.signal + noises.clip(1e-8 * self.signal))
        size = (len(agents), len(self.rows))
        self.nearest = np.full(size, np.inf)
        self.mean = np.full(size, float(self.prior_mean))
        self.variance = np.full(size, float(self.signal))
        self.signals = self.read_signals()
        self.states = self.signals.copy()
        self.usable = np.zeros((len(agents), len(self.shared)), dtype=bool)
        self.anchors = np.zeros(size, dtype=np.intp)
        self.correlations = np.zeros(size)

    def read_signals(self) -> Array:
        variance = self.variance[:, self.shared]
        return np.stack([self.mean[:, self.shared] / variance, 1 / variance, variance])

    def advance(self, step: int) -> None:
        """Takes the step that follows `step` earlier ones."""
        for i, (x, y, value) in enumerate(self.logs[:, step]):
            squared = np.add.outer((self.ys - y) ** 2, (self.xs - x) ** 2).ravel()
            won = np.flatnonzero(squared < self.nearest[i])
            self.nearest[i][won] = closer = squared[won]
            rho = np.exp(self.decay * closer)
            pull = self.trust[i] * (value - self.prior_mean)
            self.mean[i][won] = self.prior_mean + pull * rho
            self.variance[i][won] = self.signal - self.signal * self.trust[i] * rho**2
        signals = self.read_signals()
        weights = self.phases[step % len(self.phases)]
        self.states = weights @ self.states - self.signals + signals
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

    def score(self, mean: Array, variance: Array) -> list[float]:
        miss = mean - self.truth
        return [float(miss @ miss) / len(miss), float(variance.mean())]


def curves(scenario: Scenario) -> Array:
    """By step and agent: error and variance alone, then error and variance fused."""
    fleet, scores = Fleet(scenario), []
    agents = range(len(scenario["agents"]))
    for step in range(scenario["steps"]):
        fleet.advance(step)
        for i in agents:
            alone = fleet.score(fleet.mean[i], fleet.variance[i])
            scores.append(alone + fleet.score(*fleet.fused(i)))
    return np.array(scores).reshape(scenario["steps"], len(agents), 4)


def refit(scenario: Scenario) -> tuple[Array, Array]:
    """Exact regression on the first agent's log, from nothing: the mean and variance at every test point."""
    agent, given = scenario["agents"][0], scenario["kernel"]
    samples = np.array(agent["path"]["samples"])
    kernel = ConstantKernel(given["signal_variance"]) * RBF(given["length_scale"])
    model = GaussianProcessRegressor(kernel, alpha=agent["noise_variance"], optimizer=None)
    points = np.stack(np.meshgrid(*axes(scenario)), axis=-1).reshape(-1, 2)
    model.fit(samples[:, :2], samples[:, 2])
    mean, deviation = model.predict(points, return_std=True)
    return mean, deviation**2


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: baseline.py SCENARIO")
    table = curves(json.loads(Path(sys.argv[1]).read_text()))
    print("step,agent,alone_error,alone_variance,fused_error,fused_variance")
    for step, agent in np.ndindex(table.shape[:2]):
        print(step + 1, agent, *table[step, agent], sep=",")
