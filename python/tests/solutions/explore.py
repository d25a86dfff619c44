import lidgpr
import numpy as np

HORIZON = 12
TRIES = 64
# The field is taken as a sum of this many waves along each axis.
WAVES = 11


class Lookahead(lidgpr.Planner):
    """Every third step it searches for the path that removes most variance, given its teammates' samples and plans.

    A route is a robot's past and planned positions, with NaN beyond its plan. Each robot passes on the newest route
    that it has of every other.
    """

    def start(self) -> None:
        self.routes = np.full((self.team_size, self.steps + HORIZON, 2), np.nan)
        self.routes[self.index, 0] = self.position
        self.dates = np.full(self.team_size, -1.0)
        self.dates[self.index] = 0
        self.headings = self.random.uniform(0, 2 * np.pi) * np.ones(HORIZON)
        # The domain is square, and the kernel is a product of one for each axis.
        self.axis = self.points[: self.shape[1], 0]
        sizes, waves = np.linalg.eigh(self.along_axis(self.axis))
        self.waves = waves[:, -WAVES:] / np.sqrt(sizes[-WAVES:])
        self.sizes = np.outer(sizes[-WAVES:], sizes[-WAVES:]).ravel()
        self.noise = self.noise_variance / self.kernel_parameters["signal_variance"]

    def along_axis(self, places: np.ndarray) -> np.ndarray:
        return np.exp(-((np.subtract.outer(places, self.axis) / self.kernel_parameters["length_scale"]) ** 2) / 2)

    def features(self, places: np.ndarray) -> np.ndarray:
        x, y = (self.along_axis(places[..., axis]) @ self.waves for axis in (0, 1))
        return (x[..., :, None] * y[..., None, :]).reshape(*places.shape[:-1], -1)

    def send(self) -> np.ndarray:
        return np.concatenate([self.dates, np.nan_to_num(self.routes, nan=-1).ravel()])

    def receive(self, sender: int, message: np.ndarray, weight: float) -> None:
        dates = message[: self.team_size]
        routes = message[self.team_size :].reshape(self.routes.shape)
        newer = dates > self.dates
        self.routes[newer] = np.where(routes < 0, np.nan, routes)[newer]
        self.dates[newer] = dates[newer]

    def move(self, position: np.ndarray, mean: np.ndarray, variance: np.ndarray) -> np.ndarray:
        if self.step == 1 or self.step % 3 == self.index % 3:
            self.plan(position)
        self.headings = np.append(self.headings[1:], self.headings[-1])
        return self.routes[self.index, self.step]

    def plan(self, position: np.ndarray) -> None:
        self.routes[self.index, self.step :] = np.nan
        places = self.routes[:, : self.steps].reshape(-1, 2)
        known = self.features(places[~np.isnan(places[:, 0])])
        covariance = np.linalg.inv(np.eye(WAVES**2) + known.T @ known / self.noise)
        # A wide search, and then a narrow one around its best.
        for turn, bend in [(2.0, 0.35), (0.25, 0.15)]:
            bends = self.random.normal(0, bend, (TRIES, HORIZON)).cumsum(axis=1)
            headings = self.headings + self.random.normal(0, turn, (TRIES, 1)) + bends
            headings[0] = self.headings
            strides = self.speed * np.stack([np.cos(headings), np.sin(headings)], axis=-1)
            paths = np.clip(position + strides.cumsum(axis=1), self.axis[0], self.axis[-1])
            best = np.argmax(self.gains(paths[:, : self.steps - self.step], covariance))
            self.headings = headings[best]
        self.routes[self.index, self.step : self.step + HORIZON] = paths[best]
        self.dates[self.index] = self.step

    def gains(self, paths: np.ndarray, covariance: np.ndarray) -> np.ndarray:
        """The variance that each path's samples would remove from the whole map."""
        features = self.features(paths)
        shared = features @ covariance
        among = shared @ features.swapaxes(1, 2) + self.noise * np.eye(paths.shape[1])
        removed = (shared * self.sizes) @ shared.swapaxes(1, 2)
        return np.trace(np.linalg.solve(among, removed), axis1=1, axis2=2)
