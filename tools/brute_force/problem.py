"""A scenario, read into arrays."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Json: TypeAlias = dict[str, Any]

# Anything else involves the engine's random streams or its own choices, which a second program cannot know.
KEYS = "version name seed labels clock steps domain grid shared kernel prior_mean local method field network agents"


class UnsupportedError(Exception):
    """The scenario uses something that this program does not compute."""


@dataclass(frozen=True, order=True)
class Sample:
    """Samples sort as ties are settled: the earlier first, then the lower agent."""

    step: int
    agent: int
    x: float
    y: float
    value: float
    noise: float


def kind_of(choice: Json, key: str, *known: str) -> str:
    if choice["kind"] not in known:
        raise UnsupportedError(f"{key}: `{choice['kind']}` is not one of {', '.join(known)}")
    return str(choice["kind"])


def only_keys(given: Json, where: str, known: str) -> None:
    if unknown := given.keys() - known.split():
        raise UnsupportedError(f"{where}{min(unknown)}: only a scenario without this key can be computed")


class Problem:
    def __init__(self, scenario: Json) -> None:
        only_keys(scenario, "", KEYS)
        self.steps = int(scenario["steps"])
        self.local: Json = scenario["local"]
        self.method: Json = scenario["method"]
        kind_of(self.local, "local", "nearest", "neighbours", "full")

        kernel = scenario["kernel"]
        self.kernel = kind_of(kernel, "kernel", "squared_exponential", "exponential", "matern32", "matern52")
        self.signal_variance = float(kernel["signal_variance"])
        self.length_scale = float(kernel["length_scale"])
        self.time_scale = float(kernel.get("time_scale") or np.inf)
        self.prior_mean = float(scenario.get("prior_mean", 0))

        self.domain: Array = np.array([scenario["domain"]["x"], scenario["domain"]["y"]], dtype=float)
        nx, ny = map(int, scenario["grid"])
        xs, ys = (np.linspace(low, high, count) for (low, high), count in zip(self.domain, (nx, ny), strict=True))
        self.points: Array = np.array([(x, y) for y in ys for x in xs])
        shared = scenario["shared"]
        if kind_of(shared, "shared", "stride", "indices") == "stride":
            every = int(shared["every"])
            self.shared = [row * nx + column for row in range(0, ny, every) for column in range(0, nx, every)]
        else:
            self.shared = sorted({int(index) for index in shared["indices"]})

        network = scenario["network"]
        kind_of(network, "network", "matrices")
        only_keys(network, "network.", "kind phases rounds")
        self.phases: Array = np.array(network["phases"], dtype=float)
        self.rounds = int(network.get("rounds", 1))

        self.truth: Array | None = None
        if field := scenario.get("field"):
            kind_of(field, "field", "waves")
            only_keys(field, "field.", "kind terms")
            terms = np.array(field["terms"], dtype=float).reshape(-1, 3)
            self.truth = np.sin(self.points @ terms[:, 1:].T) @ terms[:, 0]

        agents = scenario["agents"]
        self.noises = [max(agent["noise_variance"], 1e-8 * self.signal_variance) for agent in agents]
        self.agents = range(len(agents))
        self.samples: list[Sample] = []
        for i, agent in enumerate(agents):
            kind_of(agent["path"], f"agents[{i}].path", "log")
            for step, row in enumerate(agent["path"]["samples"], start=1):
                if row is not None:
                    self.samples.append(Sample(step, i, row[0], row[1], row[2], self.noises[i]))
        self.samples.sort()

    def own(self, agent: int, step: int) -> list[Sample]:
        """The samples that an agent has taken up to and including a step."""
        return [sample for sample in self.samples if sample.agent == agent and sample.step <= step]

    def weights(self, step: int) -> Array:
        """A(t−1), the weights that step t uses."""
        return np.array(self.phases[(step - 1) % len(self.phases)])

    def heard(self, agent: int, step: int) -> list[int]:
        """The agents that one hears in a step, with itself."""
        return [j for j in self.agents if j == agent or self.weights(step)[agent, j] > 0]
