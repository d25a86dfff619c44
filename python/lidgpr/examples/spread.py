import numpy as np

from .._robots import Array, Planner


class Spread(Planner):
    """Heads for high variance nearby, and keeps away from the goals that its teammates have announced."""

    def start(self) -> None:
        self.goal: Array = self.position
        self.claimed: dict[int, Array] = {}

    def receive(self, sender: int, message: Array, weight: float) -> None:
        self.claimed[sender] = message

    def move(self, position: Array, mean: Array, variance: Array) -> Array:
        reach = 3 * self.kernel_parameters["length_scale"]
        appeal = variance**4 / (reach + np.linalg.norm(self.points - position, axis=1))
        for goal in self.claimed.values():
            appeal *= np.minimum(np.linalg.norm(self.points - goal, axis=1) / reach, 1)
        self.goal = self.points[np.argmax(appeal)]
        return self.goal

    def send(self) -> Array:
        return self.goal
