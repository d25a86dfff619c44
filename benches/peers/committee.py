"""The robust Bayesian committee machine. Signals are redone only where a sample won, and mixed by one product."""

import numpy as np

from .team import Array, NearestTeam, Scenario


def curves(scenario: Scenario) -> Array:
    team = NearestTeam(scenario, "committee")
    if scenario["method"]["rule"] != "rbcm":
        raise ValueError("method.rule: this peer has only rbcm")
    n, points = team.mean.shape
    signals, states, mixed = np.zeros((3, n, 2, points))
    scores = np.empty((team.steps, n, 4))
    for step in range(team.steps):
        np.matmul(team.weights(step), states.reshape(n, -1), out=mixed.reshape(n, -1))
        states, mixed = mixed, states
        for i in range(n):
            won = team.learn(i, step)
            variance = team.variance[i][won]
            beta = 0.5 * np.log(team.signal / variance)
            new = beta * (team.mean[i][won] - team.prior_mean) / variance, beta * (1 / variance - 1 / team.signal)
            for state, signal, value in zip(states[i], signals[i], new, strict=True):
                state[won] += value - signal[won]
                signal[won] = value
            a, b = states[i]
            fused = 1 / (1 / team.signal + n * np.maximum(b, 0))
            scores[step, i] = team.score_alone(i) + team.score(team.prior_mean + n * a * fused, fused)
    return scores
