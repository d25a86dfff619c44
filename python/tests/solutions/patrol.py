import lidgpr
import numpy as np

WIND = np.array([0.17, 0.08])
KEPT = 160


class Downwind(lidgpr.Method):
    """Takes the smoke as a part that stands still and a part that the wind carries."""

    def start(self) -> None:
        self.samples: list[np.ndarray] = []
        self.latest: np.ndarray | None = None
        self.map = self.local

    def observe(self, position: np.ndarray, value: float) -> None:
        self.latest = np.array([*position, self.step, value])
        self.samples.append(self.latest)

    def send(self) -> np.ndarray | None:
        return self.latest

    def receive(self, sender: int, message: np.ndarray, weight: float) -> None:
        self.samples.append(message)

    def covariance(self, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        """Of rows of x, y and step."""
        standing = bell(a / [1.3, 1.3, 200], b / [1.3, 1.3, 200])
        carried = [np.column_stack([rows[:, :2] - rows[:, 2:] * WIND, rows[:, 2]]) / [1.3, 1.3, 25] for rows in (a, b)]
        return 0.08 * standing + 0.17 * bell(*carried)

    def predict(self) -> tuple[np.ndarray, np.ndarray]:
        if self.step % 2 == 1:
            samples = np.array(self.samples[-KEPT:])
            places = samples[:, :3]
            among = self.covariance(places, places) + self.noise_variance * np.eye(len(places))
            across = self.covariance(places, np.column_stack([self.points, np.full(len(self.points), self.step)]))
            weights = np.linalg.inv(among) @ across
            mean = np.maximum(samples[:, 3] @ weights, 0)
            self.map = lidgpr.Map(mean, 0.25 - (weights * across).sum(axis=0))
        return self.map


def bell(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.exp(a @ b.T - (a**2).sum(axis=1)[:, None] / 2 - (b**2).sum(axis=1) / 2)


class Sentry(lidgpr.Planner):
    """Goes where the map is both stale and smoky, since clean air stays clean, and avoids its teammates' goals."""

    def start(self) -> None:
        self.goal = self.position
        self.claimed: dict[int, np.ndarray] = {}
        self.smoke = np.zeros(len(self.points))

    def receive(self, sender: int, message: np.ndarray, weight: float) -> None:
        self.claimed[sender] = message

    def send(self) -> np.ndarray:
        return self.goal

    def move(self, position: np.ndarray, mean: np.ndarray, variance: np.ndarray) -> np.ndarray:
        self.smoke = np.maximum(0.95 * self.smoke, mean)
        distance = np.linalg.norm(self.points - position, axis=1)
        appeal = variance * (0.1 + self.smoke) / (3 + distance) * (distance >= 0.8 * self.speed)
        for goal in self.claimed.values():
            appeal *= np.minimum(np.linalg.norm(self.points - goal, axis=1) / 2, 1)
        self.goal = self.points[np.argmax(appeal)]
        return self.goal
