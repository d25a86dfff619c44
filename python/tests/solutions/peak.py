import lidgpr
import numpy as np


class Optimist(lidgpr.Planner):
    """Looks where the peak could be, away from its teammates' goals, and leaves in time to reach the best place."""

    def start(self) -> None:
        self.goal = self.position
        self.claimed: dict[int, np.ndarray] = {}

    def receive(self, sender: int, message: np.ndarray, weight: float) -> None:
        # If each gave way to the other, both would dither.
        if sender < self.index:
            self.claimed[sender] = message

    def send(self) -> np.ndarray:
        return self.goal

    def move(self, position: np.ndarray, mean: np.ndarray, variance: np.ndarray) -> np.ndarray:
        steps_away = np.linalg.norm(self.points - position, axis=1) / self.speed
        best = np.argmax(mean)
        if steps_away[best] + 2 >= self.steps - self.step:
            self.goal = self.points[best]
            return self.goal
        doubt = np.sqrt(variance)
        for goal in self.claimed.values():
            doubt *= 1 - self.kernel(goal, self.points)[0]
        hope = doubt * np.exp(mean - mean[best])
        self.goal = self.points[np.argmax(hope / (2 + steps_away))]
        return self.goal
