"""The scenarios that the native benchmarks run."""

import json

import numpy as np
from measuring import ROOT
from peers.team import Scenario

FLEET: Scenario = json.loads((ROOT / "tests/reference/fleet.scenario.json").read_text())
PAPER: Scenario = json.loads((ROOT / "static/presets/paper.json").read_text())
METHODS = {
    "lidgpr": {"kind": "lidgpr", "gain": "full"},
    "relay": {"kind": "relay"},
    "committee": {"kind": "committee", "rule": "rbcm"},
    "basis": {"kind": "basis", "side": 10},
    "pool": {"kind": "pool", "records": 17},
}


def walkers(agents: int, grid: tuple[int, int], steps: int, every: int = 2) -> Scenario:
    """The paper's model, with random walkers linked in a ring."""
    starts = np.random.default_rng(1).uniform(0, 10, (agents, 2)).tolist()
    paths = [{"kind": "random_walk", "start": start, "speed": 0.1} for start in starts]
    ring = [[i, (i + 1) % agents] for i in range(agents)]
    return PAPER | {
        "grid": grid,
        "steps": steps,
        "shared": {"kind": "stride", "every": every},
        "network": {"kind": "links", "phases": [{"two_way": ring}]},
        "agents": [{"noise_variance": 0.125, "path": path} for path in paths],
    }


def four_of_the_fleet(method: str, local: str) -> Scenario:
    """Four of the fleet's logs in a ring, on the paper's grid and shared points."""
    ring = sum(np.roll(np.eye(4), shift, axis=0) for shift in (-1, 0, 1)) / 3
    return FLEET | {
        "grid": PAPER["grid"],
        "shared": PAPER["shared"],
        "local": {"kind": local},
        "method": METHODS[method],
        "network": {"kind": "matrices", "phases": [np.asarray(ring).tolist()]},
        "agents": FLEET["agents"][::4],
    }


def one_log(samples: int, side: int) -> Scenario:
    """One agent, whose samples are scattered over the whole domain."""
    log = np.random.default_rng(2).uniform([0, 0, -1], [10, 10, 1], (samples, 3)).tolist()
    return PAPER | {
        "steps": samples,
        "grid": [side, side],
        "network": {"kind": "links", "phases": [{}]},
        "agents": [{"noise_variance": 0.125, "path": {"kind": "log", "samples": log}}],
    }
