import lidgpr
import numpy as np

# The variance of a liar's offset.
OFFSET = 9.0


class Sceptic(lidgpr.Method):
    """Passes on every sample with its author, and gives an offset to the author for whom that explains most."""

    def start(self) -> None:
        self.known: set[tuple[float, ...]] = set()
        self.map = self.local

    def observe(self, position: np.ndarray, value: float) -> None:
        self.known.add((self.index, *position, value))

    def receive(self, sender: int, message: np.ndarray, weight: float) -> None:
        self.known.update(map(tuple, message.reshape(-1, 4).tolist()))

    def send(self) -> np.ndarray:
        return np.ravel(sorted(self.known))

    def predict(self) -> tuple[np.ndarray, np.ndarray]:
        if self.step > 0 and self.step % 6 == 0:
            self.map = self.regress(self.send().reshape(-1, 4))
        return self.map

    def regress(self, samples: np.ndarray) -> lidgpr.Map:
        authors = samples[:, :1] == np.arange(self.team_size)
        places = samples[:, 1:3]
        values = samples[:, 3]
        among = self.kernel(places, places) + self.noise_variance * np.eye(len(places))
        solved = np.linalg.solve(among, authors)
        precision = (authors * solved).sum(axis=0) + 1 / OFFSET
        evidence = (values @ solved) ** 2 / precision - np.log(precision)
        lies = authors[:, np.argmax(evidence)]
        across = self.kernel(places, self.points)
        weights = np.linalg.solve(among + OFFSET * np.outer(lies, lies), across)
        return lidgpr.Map(values @ weights, 1 - (weights * across).sum(axis=0))
