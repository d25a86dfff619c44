"""The teams, wrong kernels, faults and fields that unknown_world.py tries."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

Scenario = dict[str, Any]

# Each is ℓ and σ_f² over the true ones, and μ₀ in true deviations.
STARTS = list(product((1 / 3, 3.0), (0.1, 10.0), (-2.0, 2.0)))
FAULTS: dict[str, dict[str, Any]] = {
    "bias": {"kind": "bias", "size": 2},
    "stuck": {"kind": "stuck", "step": 10},
    "spikes": {"kind": "spikes", "size": 8},
    "noisy": {"kind": "noisy", "size": 2},
    "drift": {"kind": "drift", "size": 0.05},
    "flipped": {"kind": "flipped"},
    "small-bias": {"kind": "bias", "size": 0.7},
    "late-bias": {"kind": "bias", "size": -2, "step": 30},
    "small-spikes": {"kind": "spikes", "size": 3},
    "small-noise": {"kind": "noisy", "size": 1},
}
REGIMES = [f"regime-{name}" for name in ("short", "dense", "crowd", "lossy", "split", "changing")]
TRUE_PRIOR = {"kind": "prior", "length_scale": 1, "signal_variance": 1, "mean": 0}
FIELDS = {
    "the prior": TRUE_PRIOR,
    "a prior with a third of ℓ": TRUE_PRIOR | {"length_scale": 1 / 3},
    "peaks": {"kind": "peaks", "amplitude": 3},
    "a front": {"kind": "front", "amplitude": 2},
    "a plume": {"kind": "plume", "amplitude": 4},
}
# Each is the number of agents, the steps, the noise variance, the speed and τ.
WALKS = {
    "walkers": (8, 60, 0.1, 0.5, None),
    "precise": (8, 60, 0.01, 0.5, None),
    "slow": (8, 200, 0.1, 0.15, None),
    "long": (8, 400, 0.1, 0.5, None),
    "crowd": (24, 40, 0.1, 0.5, None),
    "stations": (40, 40, 0.1, 0.0, None),
    "changing": (8, 100, 0.1, 0.5, 40.0),
}


def choice(method: str) -> Scenario:
    """The keys of a method and local model such as pool/neighbours."""
    kind, local = method.split("/")
    return {"method": {"kind": kind}, "local": {"kind": local} | ({"count": 12} if local == "neighbours" else {})}


def talking(method: str, agents: int) -> Scenario:
    return choice(method) | {
        "version": 1,
        "shared": {"kind": "stride", "every": 2},
        "network": {"kind": "links", "phases": [{"two_way": [[k, (k + 1) % agents] for k in range(agents)]}]},
    }


def regime_team(method: str, preset: Scenario) -> Scenario:
    """Its field stays as it is when the agents are given another kernel."""
    return preset | choice(method) | {"field": TRUE_PRIOR | {"length_scale": preset["kernel"]["length_scale"]}}


def ring_team(method: str, walk: str) -> Scenario:
    """Agents spread over a square of ten length scales, who are given the true kernel."""
    agents, steps, noise, speed, time_scale = WALKS[walk]
    starts = [[1 + 8 * ((0.5 + 0.7549 * k) % 1), 1 + 8 * ((0.5 + 0.5698 * k) % 1)] for k in range(agents)]
    paths = [
        {"kind": "random_walk", "start": at, "speed": speed} if speed else {"kind": "parked", "at": at} for at in starts
    ]
    return talking(method, agents) | {
        "steps": steps,
        "domain": {"x": [0, 10], "y": [0, 10]},
        "grid": [31, 31],
        "kernel": {"kind": "squared_exponential", "signal_variance": 1, "length_scale": 1, "time_scale": time_scale},
        "field": TRUE_PRIOR,
        "agents": [{"noise_variance": noise, "path": path} for path in paths],
    }


def terrain_team(method: str, heights: NDArray[np.float64], seed: int) -> Scenario:
    """Six robots with 50 random samples each and a noise variance of 1. They know nothing of the heights."""
    positions = np.random.default_rng(seed).uniform(0, 20, (6, 50, 2))
    return talking(method, 6) | {
        "seed": seed,
        "steps": 55,
        "domain": {"x": [0, 20], "y": [0, 20]},
        "grid": [50, 50],
        "kernel": {"kind": "squared_exponential", "signal_variance": 1, "length_scale": 1},
        "field": {"kind": "raster", "x": [0, 20], "y": [0, 20], "rows": heights.tolist()},
        "agents": [{"noise_variance": 1, "path": {"kind": "track", "positions": own.tolist()}} for own in positions],
    }


def given(team: Scenario, stretch: float, signal_variance: float, mean: float) -> Scenario:
    length_scale = stretch * team["kernel"]["length_scale"]
    kernel = team["kernel"] | {"length_scale": length_scale, "signal_variance": signal_variance}
    return team | {"kernel": kernel, "prior_mean": mean}


def changed(team: Scenario, places: Sequence[int], keys: dict[str, Any]) -> Scenario:
    return team | {"agents": [agent | keys if place in places else agent for place, agent in enumerate(team["agents"])]}


def faulty(team: Scenario, places: Sequence[int], fault: dict[str, Any]) -> Scenario:
    return changed(team, places, {"fault": fault})


def without_samples(team: Scenario, places: Sequence[int]) -> Scenario:
    """These agents still pass messages on."""
    return changed(team, places, {"path": {"kind": "track", "positions": []}})
