"""The ways of talking. Each gives, for every agent, the maps that `lidgpr run --json` prints beside `local`."""

from collections.abc import Callable

import numpy as np

from .problem import Array, Json, Problem, Sample, UnsupportedError, kind_of, only_keys
from .regression import Map, alone, distances, log_correlation, log_correlation_now, places, predict, residuals

USABLE_BELOW = 1 - 1e-9


def track(problem: Problem, last: int, signal: Callable[[int, int], Array]) -> Array:
    """x(t) = A(t−1) x(t−1) + r(t) − r(t−1) from x(0) = r(0), where r is `signal(agent, step)`."""
    r = np.array([[signal(agent, step) for agent in problem.agents] for step in range(last + 1)])
    x = r[0]
    for step in range(1, last + 1):
        x = np.tensordot(problem.weights(step), x, axes=1) + r[step] - r[step - 1]
        for _ in range(problem.rounds - 1):
            x = np.tensordot(problem.weights(step), x, axes=1)
    return np.array(x)


def lidgpr(problem: Problem, last: int) -> list[Json]:
    def signal(agent: int, step: int) -> Array:
        mean, variance = alone(problem, agent, step)
        return np.array([mean / variance, 1 / variance, variance])[:, problem.shared]

    noises = np.array(problem.noises)
    psi, chi = problem.signal_variance / (problem.signal_variance + noises), 1 / noises + 1 / problem.signal_variance
    printed = np.maximum(0, chi @ psi / chi.sum() - psi)
    gains = printed if problem.method.get("gain") == "paper" else np.ones(len(noises))
    return [
        {
            "distributed": {"mean": theta / xi, "variance": 1 / xi, "average_variance": average},
            "fused": fuse(problem, alone(problem, agent, last), Map(theta / xi, 1 / xi), average, gains[agent]),
        }
        for agent, (theta, xi, average) in enumerate(track(problem, last, signal))
    ]


def fuse(problem: Problem, local: Map, distributed: Map, average: Array, gain: float) -> Map:
    """Algorithm 4. The result is NaN where it depends on a choice between equally near points."""
    bar = USABLE_BELOW * local.variance[problem.shared]
    usable = np.flatnonzero((distributed.variance > 0) & (distributed.variance < bar) & (average < bar))
    if not len(usable):
        return local
    # Test points are rows, and each column borrows from one usable point.
    a = np.array(problem.shared)[usable]
    apart = distances(problem.points, problem.points[a])
    v = gain * np.exp(log_correlation(problem, apart)) * np.minimum(local.variance[:, None] / local.variance[a], 1)
    nearest = apart <= apart.min(axis=1, keepdims=True) * (1 + 1e-9)

    def from_nearest(changes: Array) -> Array:
        low, high = np.where(nearest, changes, np.inf).min(axis=1), np.where(nearest, changes, -np.inf).max(axis=1)
        return np.where(high - low < 1e-9, low, np.nan)

    return Map(
        local.mean + from_nearest(v * (distributed.mean[usable] - local.mean[a])),
        local.variance + from_nearest(v**2 * (distributed.variance[usable] - local.variance[a])),
    )


def relay(problem: Problem, last: int) -> list[Json]:
    def best(offered: set[Sample], now: int) -> set[Sample]:
        samples = sorted(offered)
        if not samples:
            return set()
        closeness = log_correlation_now(problem, problem.points[problem.shared], samples, now)
        worth = 2 * closeness - np.log([problem.signal_variance + sample.noise for sample in samples])
        return {samples[k] for k in worth.argmax(axis=1)}

    held: list[set[Sample]] = [set() for _ in problem.agents]
    learned = [set(problem.own(agent, last)) for agent in problem.agents]
    for step in range(1, last + 1):
        new = [{sample for sample in problem.own(agent, step) if sample.step == step} for agent in problem.agents]
        for _ in range(problem.rounds):
            held = [best(new[i].union(*(held[j] for j in problem.heard(i, step))), step) for i in problem.agents]
            learned = [before | now for before, now in zip(learned, held, strict=True)]

    def fused(agent: int) -> Map:
        local, together = alone(problem, agent, last), predict(problem, problem.local, learned[agent], last)
        return Map(*np.where(local.variance < together.variance, local, together))

    return [{"fused": fused(agent)} for agent in problem.agents]


def committee(problem: Problem, last: int) -> list[Json]:
    rule, n, prior_variance = problem.method["rule"], len(problem.agents), problem.signal_variance

    def signal(agent: int, step: int) -> Array:
        mean, variance = alone(problem, agent, step)
        beta = np.log(prior_variance / variance) / 2 if rule == "rbcm" else {"poe": 1, "bcm": 1, "gpoe": 1 / n}[rule]
        return np.array([beta * (mean - problem.prior_mean) / variance, beta * (1 / variance - 1 / prior_variance)])

    def fused(a: Array, b: Array) -> Map:
        precision = (n if rule == "poe" else 1) / prior_variance + np.maximum(n * b, 0)
        return Map(problem.prior_mean + n * a / precision, 1 / precision)

    return [{"fused": fused(a, b)} for a, b in track(problem, last, signal)]


def features(problem: Problem, points: Array) -> Array:
    """φ at each point, in rows."""
    length, side = problem.length_scale, int(problem.method["side"])
    corner, widths = problem.domain[:, 0] - 2 * length, problem.domain[:, 1] - problem.domain[:, 0] + 4 * length
    omega = np.pi * np.array([(i, j) for i in range(1, side + 1) for j in range(1, side + 1)]) / widths
    u = length**2 * (omega**2).sum(axis=1)
    nu = {"exponential": 0.5, "matern32": 1.5, "matern52": 2.5}.get(problem.kernel)
    shape = np.exp(-u / 2) if nu is None else (1 + u / (2 * nu)) ** -(nu + 1)
    density = 2 * np.pi * problem.signal_variance * length**2 * shape
    offsets = points - corner
    inside = ((offsets >= 0) & (offsets <= widths)).all(axis=1, keepdims=True)
    waves = np.sin(offsets[:, None, :] * omega).prod(axis=2)
    return np.array(np.sqrt(4 * density / widths.prod()) * waves * inside)


def basis(problem: Problem, last: int) -> list[Json]:
    if problem.time_scale != np.inf:
        raise UnsupportedError("kernel.time_scale: basis is for static fields")
    n, phi = len(problem.agents), features(problem, problem.points)

    def signal(agent: int, step: int) -> Array:
        """G, with h as one more column."""
        samples = problem.own(agent, step)
        rows = features(problem, places(samples))
        return np.array(rows.T @ np.column_stack([rows, residuals(problem, samples)]) / problem.noises[agent])

    def fused(state: Array) -> Map:
        solved = np.linalg.solve(np.eye(len(state)) + n * state[:, :-1], phi.T).T
        missed = np.maximum(problem.signal_variance - (phi**2).sum(axis=1), 0)
        return Map(problem.prior_mean + solved @ (n * state[:, -1]), (solved * phi).sum(axis=1) + missed)

    return [{"fused": fused(state)} for state in track(problem, last, signal)]


METHODS = {"lidgpr": lidgpr, "relay": relay, "committee": committee, "basis": basis}


def talk(problem: Problem, last: int) -> list[Json]:
    method = METHODS[kind_of(problem.method, "method", *METHODS)]
    only_keys(problem.method, "method.", "kind gain rule side")
    return method(problem, last)
