"""Basis consensus. Each map takes a Cholesky factor, its inverse, and one triangular product with all test points."""

import numpy as np
from scipy.linalg.blas import dtrmm
from scipy.linalg.lapack import dpotrf, dtrtri

from .team import Array, NearestTeam, Scenario


def curves(scenario: Scenario) -> Array:
    team = NearestTeam(scenario, "basis")
    n, side, length = team.count, scenario["method"]["side"], scenario["kernel"]["length_scale"]
    corner = np.array([team.xs[0], team.ys[0]]) - 2 * length
    widths = np.array([team.xs[-1], team.ys[-1]]) + 2 * length - corner
    omega = np.pi * (np.indices((side, side)).reshape(2, -1).T + 1) / widths
    density = 2 * np.pi * team.signal * length**2 * np.exp(-0.5 * length**2 * (omega**2).sum(axis=1))
    scale = np.sqrt(4 * density / widths.prod())

    def features(places: Array) -> Array:
        offsets = places - corner
        inside = ((offsets >= 0) & (offsets <= widths)).all(axis=1, keepdims=True)
        return np.asarray(scale * inside * np.sin(offsets[:, :1] * omega[:, 0]) * np.sin(offsets[:, 1:] * omega[:, 1]))

    phi = features(np.column_stack([team.xs[team.columns], team.ys[team.rows]]))
    missed = np.maximum(team.signal - (phi**2).sum(axis=1), 0)
    # G, with h as one more row.
    states, identity = np.zeros((n, side**2 + 1, side**2)), np.eye(side**2)
    scores = np.empty((team.steps, n, 4))
    for step in range(team.steps):
        states = (team.weights(step) @ states.reshape(n, -1)).reshape(states.shape)
        for i, new in enumerate(features(team.logs[:, step, :2])):
            team.learn(i, step)
            states[i] += np.outer(np.append(new, team.logs[i, step, 2] - team.prior_mean), new / team.noises[i])
            factor, _ = dpotrf((identity + n * states[i, :-1]).T, lower=True, overwrite_a=True)
            inverse, _ = dtrtri(factor, lower=True, overwrite_c=True)
            whitened = dtrmm(1.0, inverse, phi.T, lower=True)
            mean = team.prior_mean + (inverse @ (n * states[i, -1])) @ whitened
            variance = np.einsum("ij,ij->j", whitened, whitened) + missed
            scores[step, i] = team.score_alone(i) + team.score(mean, variance)
    return scores
