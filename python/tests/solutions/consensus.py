import lidgpr
import numpy as np
from numpy.typing import ArrayLike


class Average(lidgpr.Method):
    """Consensus with momentum: each move repeats a share of the one before."""

    estimate = 0.0
    move = 0.0

    def receive(self, sender: int, message: np.ndarray, weight: float) -> None:
        self.move += weight * (message[0] - self.estimate)

    def observe(self, position: np.ndarray, value: float) -> None:
        self.estimate = value

    def send(self) -> ArrayLike:
        self.estimate += self.move
        self.move *= 0.6
        return [self.estimate]

    def predict(self) -> tuple[ArrayLike, ArrayLike]:
        return np.full(self.shape, self.estimate), np.full(self.shape, 0.01)
