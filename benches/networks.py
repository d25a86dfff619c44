#!/usr/bin/env python3
"""Imports sensor networks, validates them, and sets the result beside a central computer's on the same folds.

Usage: python3 benches/networks.py [BINARY [CSV...]], after `cargo build --release`. It always takes synthetic networks,
whose prior is known. Prints one JSON line for each network. The central figures are inverse-distance weighting and
simple kriging of each step's readings, the latter with the fitted kernel.
"""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
FOLDS = 5
CORRELATIONS = {
    "exponential": lambda s: np.exp(-s),
    "matern32": lambda s: (1 + 3**0.5 * s) * np.exp(-(3**0.5) * s),
    "squared_exponential": lambda s: np.exp(-s * s / 2),
}
# Kernel, stations, length scale in a square of side 100, τ in days, noise and station bias (σ_f² = 25), share missing.
SYNTHETIC = [
    ("matern32", 60, 30, 4, 1, 0, 0.0),
    ("exponential", 120, 40, 1.5, 4, 0, 0.1),
    ("squared_exponential", 40, 20, 10, 0.25, 0, 0.3),
    ("matern32", 80, 50, 2, 1, 3, 0.05),
    ("matern32", 50, 25, float("inf"), 4, 0, 0.0),
]


def apart(a: Array, b: Array) -> Array:
    return np.asarray(np.linalg.norm(a[:, None] - b[None], axis=-1))


def synthetic(
    kind: str, count: int, length: float, tau: float, noise: float, bias: float, gaps: float
) -> Iterator[str]:
    random = np.random.default_rng(count)
    places = random.uniform(0, 100, (count, 2))
    root = np.linalg.cholesky(25 * CORRELATIONS[kind](apart(places, places) / length) + 1e-8 * np.eye(count))
    field, offsets, decay = root @ random.normal(size=count), bias**0.5 * random.normal(size=count), np.exp(-1 / tau)
    yield "station,date,x,y,value"
    for day in range(60):
        field = decay * field + (1 - decay**2) ** 0.5 * root @ random.normal(size=count)
        values = 40 + field + offsets + noise**0.5 * random.normal(size=count)
        for station in np.flatnonzero(random.uniform(size=count) >= gaps):
            x, y = places[station]
            yield f"{station},{np.datetime64('2024-03-01') + day},{x:.4f},{y:.4f},{values[station]:.4f}"


def central(scenario: dict[str, Any]) -> dict[str, float]:
    kernel, mean = scenario["kernel"], scenario["prior_mean"]
    ratio = scenario["agents"][0]["noise_variance"] / kernel["signal_variance"]
    logs = [agent["path"]["samples"] for agent in scenario["agents"]]
    errors: dict[str, list[float]] = {"idw": [], "kriging": []}
    for step in range(scenario["steps"]):
        rows = np.array([[a % FOLDS, *log[step]] for a, log in enumerate(logs) if step < len(log) and log[step]])
        for fold in range(FOLDS if len(rows) else 0):
            out, kept = rows[rows[:, 0] == fold], rows[rows[:, 0] != fold]
            between, within = (apart(some[:, 1:3], kept[:, 1:3]) for some in (out, kept))
            weights = 1 / np.maximum(between, 1e-9) ** 2
            errors["idw"].extend(mean + weights @ (kept[:, 3] - mean) / np.maximum(weights.sum(1), 1e-300) - out[:, 3])
            cross, gram = (CORRELATIONS[kernel["kind"]](r / kernel["length_scale"]) for r in (between, within))
            solved = np.linalg.solve(gram + ratio * np.eye(len(kept)), kept[:, 3] - mean)
            errors["kriging"].extend(mean + cross @ solved - out[:, 3])
    return {name: round(float(np.mean(np.square(all_errors)) ** 0.5), 3) for name, all_errors in errors.items()}


def measure(binary: str, name: str, table: str) -> None:
    def run(arguments: list[str], text: str) -> tuple[str, float]:
        start = time.perf_counter()
        done = subprocess.run([binary, *arguments], input=text, capture_output=True, text=True, check=True)
        return done.stdout, round(time.perf_counter() - start, 1)

    text, import_seconds = run(["import", "-"], table)
    report, seconds = run(["validate", "-", "--json"], text)
    scenario, scores = json.loads(text), json.loads(report)
    figures = {key: round(scores[key], 3) for key in ("rmse", "coverage", "rmse_alone")} | central(scenario)
    fitted = scenario["kernel"] | {"noise": scenario["agents"][0]["noise_variance"]}
    print(json.dumps({"what": name, **figures, "seconds": [import_seconds, seconds], "fit": fitted}), flush=True)


def main() -> None:
    binary = sys.argv[1] if len(sys.argv) > 1 else str(Path(__file__).parents[1] / "target/release/lidgpr")
    for path in map(Path, sys.argv[2:]):
        measure(binary, path.name, path.read_text())
    for network in SYNTHETIC:
        measure(binary, str(network), "\n".join(synthetic(*network)))


if __name__ == "__main__":
    main()
