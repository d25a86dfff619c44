import numpy as np

from .._robots import Array, Method


class Flood(Method):
    """Passes on every sample that it knows, and regresses on them all. Without a budget it is the flooding limit."""

    def start(self) -> None:
        # Each is an author, x, y, step, value and noise variance.
        self.known: set[tuple[float, ...]] = set()

    def receive(self, sender: int, message: Array, weight: float) -> None:
        self.known.update(map(tuple, message.reshape(-1, 6).tolist()))

    def observe(self, position: Array, value: float) -> None:
        self.known.add((self.index, *position, self.step, value, self.noise_variance))

    def send(self) -> Array:
        return np.ravel(sorted(self.known))

    def predict(self) -> tuple[Array, Array]:
        samples = self.send().reshape(-1, 6)
        places = samples[:, 1:4]
        signal = self.kernel_parameters["signal_variance"]
        noises = np.maximum(samples[:, 5], 1e-8 * signal)
        root = np.linalg.cholesky(self.kernel(places, places) + np.diag(noises))
        now = np.insert(self.points, 2, self.step, axis=1)
        whitened = np.linalg.solve(root, self.kernel(places, now))
        mean = self.prior_mean + np.linalg.solve(root, samples[:, 4] - self.prior_mean) @ whitened
        return mean, np.maximum(signal - (whitened**2).sum(axis=0), 1e-12 * signal)
