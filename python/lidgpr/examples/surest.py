import numpy as np

from .._robots import Array, Method


class Surest(Method):
    """At each test point, adopts the estimate with the lowest variance that anyone has passed on."""

    def start(self) -> None:
        self.mean, self.variance = self.local

    def receive(self, sender: int, message: Array, weight: float) -> None:
        self.adopt(*message.reshape(2, -1))

    def send(self) -> Array:
        self.adopt(*self.local)
        return np.concatenate([self.mean, self.variance])

    def predict(self) -> tuple[Array, Array]:
        return self.mean, self.variance

    def adopt(self, mean: Array, variance: Array) -> None:
        self.mean = np.where(variance < self.variance, mean, self.mean)
        self.variance = np.minimum(variance, self.variance)
