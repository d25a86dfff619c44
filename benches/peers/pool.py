"""Pool with the full local model.

Like the engine it adds each piece of news to the regression as one more observation, and merges the most alike
within each cell when there are too many. It orders its gossip more simply, so its fused scores differ a little from the
engine's.
"""

import heapq

import numpy as np
from scipy.linalg.blas import dtrsm
from scipy.linalg.lapack import dpotrf

from .team import Array, Scenario, Team

SENDS = 3
PARTNERS = 12
Key = tuple[int, int]


class Regression:
    """Exact regression that grows by a block of rows at a time."""

    def __init__(self, team: Team, capacity: int) -> None:
        self.team = team
        self.places, self.spreads = np.empty((capacity, 2)), np.empty(capacity)
        # L⁻¹, L⁻¹ y and L⁻¹ K(samples, test points), where L is the Cholesky factor.
        self.inverse, self.values = np.zeros((capacity, capacity)), np.empty(capacity)
        self.whitened = np.empty((capacity, len(team.truth)))
        self.clear()

    def clear(self) -> None:
        self.count = 0
        self.mean = np.full(len(self.team.truth), self.team.prior_mean)
        self.variance = np.full(len(self.team.truth), self.team.signal)

    def learn(self, places: Array, values: Array, noises: Array, spreads: Array) -> None:
        """An observation with a spread is a mean over a patch, which widens the kernel and lowers it."""
        team, n, size = self.team, self.count, len(places)
        new = slice(n, n + size)
        self.places[new], self.spreads[new], self.count = places, spreads, n + size
        apart = places[:, None] - self.places[: n + size]
        growth = 1 - team.decay * (spreads[:, None] + self.spreads[: n + size])
        among = team.signal / growth * np.exp(team.decay / growth * np.einsum("ijk,ijk->ij", apart, apart))
        # The kernel is a product of one factor for each axis.
        growth = 1 - team.decay * spreads[:, None]
        along_x = np.exp(team.decay / growth * (places[:, :1] - team.xs) ** 2)
        along_y = team.signal / growth * np.exp(team.decay / growth * (places[:, 1:] - team.ys) ** 2)
        cross = (along_y[:, :, None] * along_x[:, None, :]).reshape(size, -1)
        below = among[:, :n] @ self.inverse[:n, :n].T
        corner, _ = dpotrf(among[:, n:] + np.diag(noises) - below @ below.T, lower=True)
        self.inverse[new, new] = undo = dtrsm(1.0, corner, np.eye(size), lower=True)
        self.inverse[new, :n] = -undo @ (below @ self.inverse[:n, :n])
        self.values[new] = undo @ (values - below @ self.values[:n])
        self.whitened[new] = rows = undo @ (cross - below @ self.whitened[:n])
        self.mean += self.values[new] @ rows
        self.variance -= np.einsum("ij,ij->j", rows, rows)


class Agent:
    """A record is five sums weighted by 1/σ²: of 1, the value, x, y and x² + y². So merging records adds them."""

    def __init__(self, team: Team, index: int, room: int) -> None:
        cells = max(len(team.shared), 100)
        # The engine's agents merge at different sizes.
        self.team, self.room, self.fewest = team, room, cells + cells // 2
        self.limit = 2 * cells - index % 8 * (2 * cells - self.fewest) // 16
        self.local, self.pooled = Regression(team, team.steps), Regression(team, self.limit)
        self.records: dict[Key, Array] = {}
        self.sends: dict[Key, int] = {}
        self.pieces: list[tuple[int, Array]] = []
        self.news: list[Array] = []

    def take(self, key: Key, record: Array) -> None:
        held = self.records.get(key)
        if held is None or record[0] > held[0]:
            news = record if held is None else record - held
            self.records[key], self.sends[key] = record, 0
            self.pieces.append((key[1], news))
            self.news.append(news)
            if len(self.pieces) >= self.limit:
                self.merge_down()
                self.pooled.clear()
                self.news = [sums for _, sums in self.pieces]

    def merge_down(self) -> None:
        """Merges pairs within a cell, those that lose least first."""
        self.pieces.sort(key=lambda piece: piece[0])
        while (count := len(self.pieces)) > self.fewest:
            cells, sums = np.array([cell for cell, _ in self.pieces]), np.array([sums for _, sums in self.pieces])
            ahead = np.arange(count) - np.arange(count)[:, None]
            a, b = np.nonzero((cells[:, None] == cells) & (ahead > 0) & (ahead <= PARTNERS))
            centres = sums[:, 2:4] / sums[:, :1]
            unlike = -np.expm1(self.team.decay * ((centres[a] - centres[b]) ** 2).sum(axis=1))
            merged, kept = np.zeros(count, bool), np.ones(count, bool)
            for k in np.argsort(unlike / (1 / sums[a, 0] + 1 / sums[b, 0]), kind="stable")[: count - self.fewest]:
                if not merged[a[k]] and not merged[b[k]]:
                    sums[a[k]] += sums[b[k]]
                    merged[a[k]], merged[b[k]], kept[b[k]] = True, True, False
            self.pieces = list(zip(cells[kept].tolist(), sums[kept], strict=True))

    def message(self) -> list[tuple[Key, Array]]:
        chosen = heapq.nsmallest(self.room, self.sends, key=self.sends.__getitem__)
        for key in chosen:
            self.sends[key] += 1
            if self.sends[key] == SENDS:
                del self.sends[key]
        return [(key, self.records[key]) for key in chosen]

    def fused(self) -> tuple[Array, Array]:
        team, sums = self.team, np.array(self.news)
        self.news.clear()
        means = sums / sums[:, :1]
        spread = np.maximum(means[:, 4] - (means[:, 2:4] ** 2).sum(axis=1), 0)
        noises = 1 / sums[:, 0] + 2 * team.signal * np.expm1(team.decay * spread) ** 2
        self.pooled.learn(means[:, 2:4], means[:, 1], noises, spread)
        own = self.local.variance < self.pooled.variance
        return np.where(own, self.local.mean, self.pooled.mean), np.minimum(self.local.variance, self.pooled.variance)


def curves(scenario: Scenario) -> Array:
    team = Team(scenario, "pool", "full")
    agents = [Agent(team, i, scenario["method"]["records"]) for i in range(team.count)]
    origins = np.column_stack([team.xs[team.columns], team.ys[team.rows]])[team.shared]
    scores = np.empty((team.steps, team.count, 4))
    for step in range(team.steps):
        messages = [agent.message() for agent in agents]
        for i, agent in enumerate(agents):
            for j in np.flatnonzero(team.weights(step)[i]):
                for key, record in messages[j] if j != i else []:
                    agent.take(key, record)
            x, y, value = team.logs[i, step] - [0, 0, team.prior_mean]
            agent.local.learn(np.array([[x, y]]), np.array([value]), team.noises[i : i + 1], np.zeros(1))
            key = (i, int(((origins - (x, y)) ** 2).sum(axis=1).argmin()))
            agent.take(key, agent.records.get(key, 0) + np.array([1, value, x, y, x * x + y * y]) / team.noises[i])
            scores[step, i] = team.score(agent.local.mean, agent.local.variance) + team.score(*agent.fused())
    return scores
