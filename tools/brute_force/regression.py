"""Kernels, and the three local models."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .problem import Array, Json, Problem, Sample


class Map(NamedTuple):
    mean: Array
    variance: Array


def distances(a: Array, b: Array) -> Array:
    return np.array(np.sqrt(((a[:, None] - b[None]) ** 2).sum(axis=-1)))


def places(samples: list[Sample]) -> Array:
    return np.array([(sample.x, sample.y) for sample in samples], dtype=float).reshape(-1, 2)


def log_correlation(problem: Problem, distance: Array) -> Array:
    """ln ρ, which still tells far samples apart where ρ itself is zero."""
    s = distance / problem.length_scale
    match problem.kernel:
        case "squared_exponential":
            return -(s**2) / 2
        case "exponential":
            return -s
        case "matern32":
            return np.array(np.log1p(3**0.5 * s) - 3**0.5 * s)
        case _:
            return np.array(np.log1p(5**0.5 * s + 5 * s**2 / 3) - 5**0.5 * s)


def log_correlation_now(problem: Problem, points: Array, samples: list[Sample], now: int) -> Array:
    """Between the field now at each point (rows) and at each sample (columns)."""
    ages = np.array([now - sample.step for sample in samples], dtype=float)
    return log_correlation(problem, distances(points, places(samples))) - ages / problem.time_scale


def covariance_now(problem: Problem, samples: list[Sample], now: int) -> Array:
    return problem.signal_variance * np.exp(log_correlation_now(problem, problem.points, samples, now))


def covariance_among(problem: Problem, samples: list[Sample]) -> Array:
    """Of the measured values, so with their noise."""
    steps = np.array([sample.step for sample in samples], dtype=float)
    in_space = log_correlation(problem, distances(places(samples), places(samples)))
    in_time = -np.abs(steps[:, None] - steps) / problem.time_scale
    noise = np.diag([sample.noise for sample in samples])
    return np.array(problem.signal_variance * np.exp(in_space + in_time) + noise)


def residuals(problem: Problem, samples: list[Sample]) -> Array:
    return np.array([sample.value - problem.prior_mean for sample in samples])


def averaged_repeats(samples: list[Sample]) -> list[Sample]:
    repeats = defaultdict(list)
    for sample in samples:
        repeats[sample.agent, sample.x, sample.y].append(sample)
    return [replace(same[0], value=sum(s.value for s in same) / len(same)) for same in repeats.values()]


def predict(problem: Problem, local: Json, given: Iterable[Sample], now: int) -> Map:
    """Exact regression at each test point, on the samples that the model `local` picks for it."""
    samples, size = sorted(given), len(problem.points)
    if not samples:
        return Map(np.full(size, problem.prior_mean), np.full(size, problem.signal_variance))
    if local["kind"] == "nearest" and problem.time_scale == np.inf:
        samples = averaged_repeats(samples)
    k, among, y = covariance_now(problem, samples, now), covariance_among(problem, samples), residuals(problem, samples)
    if local["kind"] == "full":
        weights = np.linalg.solve(among, k.T).T
    else:
        closeness = log_correlation_now(problem, problem.points, samples, now)
        chosen = np.argsort(-closeness, axis=1, kind="stable")[:, : int(local.get("count", 1))]
        k, y = np.take_along_axis(k, chosen, axis=1), y[chosen]
        weights = np.linalg.solve(among[chosen[:, :, None], chosen[:, None, :]], k[..., None])[..., 0]
    return Map(problem.prior_mean + (weights * y).sum(axis=1), problem.signal_variance - (weights * k).sum(axis=1))


def alone(problem: Problem, agent: int, step: int) -> Map:
    return predict(problem, problem.local, problem.own(agent, step), step)
