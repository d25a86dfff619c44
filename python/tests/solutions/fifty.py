import lidgpr
import numpy as np

PAIRS = 25
# What is left of a sample's worth once it has been sent. It may have been lost, so some is.
FADE = 0.5


class Newsworthy(lidgpr.Method):
    """Moves each sample to a test point, so that it takes two numbers, and passes on those that taught it most."""

    def start(self) -> None:
        self.mean, self.variance = (part.copy() for part in self.local)
        # The covariance is the prior's less factor.T @ factor.
        self.factor = np.empty((self.team_size * self.steps, len(self.points)))
        self.worth: dict[tuple[float, float], float] = {}

    def learn(self, point: float, value: float) -> None:
        if (point, value) in self.worth:
            return
        at = int(point)
        known = self.factor[: len(self.worth)]
        spread = np.sqrt(self.variance[at] + 1.3 * self.noise_variance)
        row = (self.kernel(self.points[at], self.points)[0] - known[:, at] @ known) / spread
        surprise = (value - self.mean[at]) / spread
        self.mean += surprise * row
        self.variance -= row**2
        self.factor[len(self.worth)] = row
        self.worth[point, value] = (1 + surprise**2) * (row @ row)

    def receive(self, sender: int, message: np.ndarray, weight: float) -> None:
        for point, value in message.reshape(-1, 2).tolist():
            self.learn(point, value)

    def observe(self, position: np.ndarray, value: float) -> None:
        self.learn(float(np.argmin(np.linalg.norm(self.points - position, axis=1))), value)

    def send(self) -> np.ndarray:
        chosen = sorted(self.worth, key=self.worth.__getitem__, reverse=True)[:PAIRS]
        for sample in chosen:
            self.worth[sample] *= FADE
        return np.ravel(chosen)

    def predict(self) -> tuple[np.ndarray, np.ndarray]:
        return self.mean, self.variance
