"""What the methods are measured against."""

import numpy as np

from .problem import Problem, Sample
from .regression import Map, covariance_among, covariance_now, predict, residuals


def everyone(problem: Problem, last: int) -> list[Sample]:
    return [sample for sample in problem.samples if sample.step <= last]


def central_nearest(problem: Problem, last: int) -> Map:
    return predict(problem, {"kind": "nearest"}, everyone(problem, last), last)


def central_full(problem: Problem, last: int) -> Map:
    return predict(problem, {"kind": "full"}, everyone(problem, last), last)


def central_npae(problem: Problem, last: int) -> Map:
    """Regression on the agents' full means, each of which is a weighted sum of that agent's samples."""
    samples = everyone(problem, last)
    mean, variance = predict(problem, {"kind": "full"}, [], last)
    if not samples:
        return Map(mean, variance)
    k, among, y = (
        covariance_now(problem, samples, last),
        covariance_among(problem, samples),
        residuals(problem, samples),
    )
    # By test point, agent and sample.
    weights = np.zeros((len(problem.points), len(problem.agents), len(samples)))
    for agent in problem.agents:
        own = [n for n, sample in enumerate(samples) if sample.agent == agent]
        weights[:, agent, own] = np.linalg.solve(among[np.ix_(own, own)], k[:, own].T).T
    for point, experts in enumerate(weights):
        # An expert's scale changes nothing, and a far one's would otherwise be lost in rounding.
        scaled = np.array([row / np.abs(row).max() for row in experts if row.any()]).reshape(-1, len(samples))
        combined = np.linalg.solve(scaled @ among @ scaled.T, scaled @ k[point]) @ scaled
        mean[point] += combined @ y
        variance[point] -= combined @ k[point]
    return Map(mean, variance)


def flooding_limit(problem: Problem, last: int) -> list[Map]:
    """For each agent, full regression on every sample that could have reached it."""
    known: list[set[Sample]] = [set() for _ in problem.agents]
    for step in range(1, last + 1):
        for _ in range(problem.rounds):
            heard = [[known[j] for j in problem.heard(i, step)] for i in problem.agents]
            known = [set(problem.own(i, step)).union(*heard[i]) for i in problem.agents]
    return [predict(problem, {"kind": "full"}, samples, last) for samples in known]


CENTRAL = {"central_nearest": central_nearest, "central_full": central_full, "central_npae": central_npae}
BASELINES = [*CENTRAL, "flooding_limit"]
