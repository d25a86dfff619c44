"""What all the peers share: a scenario as arrays, the nearest-sample model and the scores."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Scenario = dict[str, Any]


def axes(scenario: Scenario) -> tuple[Array, Array]:
    (x0, x1), (y0, y1) = scenario["domain"]["x"], scenario["domain"]["y"]
    nx, ny = scenario["grid"]
    return np.linspace(x0, x1, nx), np.linspace(y0, y1, ny)


class Team:
    """Agents that follow gapless logs and never repeat a position. Maps are flat, one row an agent."""

    def __init__(self, scenario: Scenario, method: str, local: str) -> None:
        kinds = {"shared": "stride", "kernel": "squared_exponential", "field": "waves", "network": "matrices"}
        for key, kind in (kinds | {"method": method, "local": local}).items():
            if scenario[key]["kind"] != kind:
                raise ValueError(f"{key}: this peer has only {kind}")
        self.xs, self.ys = axes(scenario)
        self.shape = (len(self.ys), len(self.xs))
        self.rows, self.columns = np.indices(self.shape, dtype=np.int32).reshape(2, -1)
        every = scenario["shared"]["every"]
        self.on_stride = (self.rows % every == 0) & (self.columns % every == 0)
        self.shared = np.flatnonzero(self.on_stride)

        self.signal = float(scenario["kernel"]["signal_variance"])
        self.decay = -0.5 / scenario["kernel"]["length_scale"] ** 2
        self.prior_mean = float(scenario.get("prior_mean", 0))
        x, y = self.xs[self.columns], self.ys[self.rows]
        self.truth = np.sum([a * np.sin(u * x + v * y) for a, u, v in scenario["field"]["terms"]], axis=0)

        agents = scenario["agents"]
        self.count, self.steps = len(agents), scenario["steps"]
        self.phases = np.array(scenario["network"]["phases"])
        self.logs = np.array([agent["path"]["samples"] for agent in agents])
        self.noises = np.array([agent["noise_variance"] for agent in agents]).clip(1e-8 * self.signal)

    def weights(self, step: int) -> Array:
        """For the step that follows `step` earlier ones."""
        return np.asarray(self.phases[step % len(self.phases)])

    def score(self, mean: Array, variance: Array) -> list[float]:
        miss = mean - self.truth
        return [float(miss @ miss) / len(miss), float(variance.mean())]


class NearestTeam(Team):
    """Each test point keeps its nearest sample, which is updated on arrival."""

    def __init__(self, scenario: Scenario, method: str) -> None:
        super().__init__(scenario, method, "nearest")
        self.trust = self.signal / (self.signal + self.noises)
        size = (self.count, len(self.rows))
        self.nearest = np.full(size, np.inf)
        self.mean = np.full(size, self.prior_mean)
        self.variance = np.full(size, self.signal)

    def learn(self, i: int, step: int) -> NDArray[np.intp]:
        """Returns the test points that the sample wins."""
        x, y, value = self.logs[i, step]
        squared = np.add.outer((self.ys - y) ** 2, (self.xs - x) ** 2).ravel()
        won = np.flatnonzero(squared < self.nearest[i])
        self.nearest[i][won] = closer = squared[won]
        rho = np.exp(self.decay * closer)
        self.mean[i][won] = self.prior_mean + self.trust[i] * (value - self.prior_mean) * rho
        self.variance[i][won] = self.signal - self.signal * self.trust[i] * rho**2
        return won

    def score_alone(self, i: int) -> list[float]:
        return self.score(self.mean[i], self.variance[i])
