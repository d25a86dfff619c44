import lidgpr
import numpy as np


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
