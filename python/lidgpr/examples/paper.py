import numpy as np

from .._robots import Array, Method


class LiDGPR(Method):
    """Yuan and Zhu's consensus and fusion, with a gain of 1. Its maps equal those of the built-in `lidgpr`.

    Where the grid's cells are not square, the two may choose differently between equally near shared points.
    """

    def start(self) -> None:
        self.before = self.signals()
        self.states = self.before.copy()
        self.pull = np.zeros_like(self.states)
        anchors = self.points[self.shared]
        self.correlation = self.kernel(anchors, self.points) / self.kernel([0, 0], [0, 0])
        # Ranks each shared point by its distance from each test point. On a tie the leftmost wins, then the lowest.
        x, y = anchors.T[:, :, None] - self.points.T[:, None, :]
        distance = np.rint((x**2 + y**2) / np.ptp(self.points, axis=0).max() ** 2 * 2**32).astype(np.int64)
        self.by_place = np.lexsort(anchors.T[::-1])
        self.rank = distance * len(anchors) + np.argsort(self.by_place)[:, None]

    def signals(self) -> Array:
        mean, variance = (part[self.shared] for part in self.local)
        return np.array([mean / variance, 1 / variance, variance])

    def receive(self, sender: int, message: Array, weight: float) -> None:
        self.pull += weight * (message.reshape(self.states.shape) - self.states)

    def send(self) -> Array:
        """Algorithm 3: move towards the neighbours, and add what has changed in the robot's own map."""
        now = self.signals()
        self.states = self.states + self.pull - self.before + now
        self.before = now
        self.pull[:] = 0
        return self.states.ravel()

    def predict(self) -> tuple[Array, Array]:
        """Algorithm 4: correct each test point by the nearest shared point at which the team is surer."""
        mean, variance = self.local
        theta, xi, average_variance = self.states
        bar = (1 - 1e-9) * variance[self.shared]
        usable = (xi * bar > 1) & (average_variance < bar)
        if not usable.any():
            return mean, variance
        nearest = self.by_place[self.rank[usable].min(axis=0) % len(self.shared)]
        anchor = self.shared[nearest]
        v = self.correlation[nearest, np.arange(len(mean))] * np.minimum(variance / variance[anchor], 1)
        fused_mean = mean + v * (theta[nearest] / xi[nearest] - mean[anchor])
        fused_variance = variance + v**2 * (1 / xi[nearest] - variance[anchor])
        return fused_mean, np.maximum(fused_variance, v**2 / xi[nearest])
