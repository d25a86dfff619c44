import lidgpr
import numpy as np

PULL = 1.0  # how far a robot follows its neighbours: try 0.1, or 2
TRUST = 1.0  # how far the team corrects its own map: try 0.5


class Mine(lidgpr.Method):  # the paper's algorithm, for one robot
    def start(self):
        x, y = self.points[self.shared].T
        self.spots = self.shared[np.lexsort([y, x])]  # the shared points
        k = self.kernel(self.points, self.points[self.spots])
        self.alike = k / self.kernel([0, 0], [0, 0])  # 1 near, 0 far away
        self.near = np.float32(self.alike)  # quicker to search
        self.state = self.before = self.signal()
        self.pull = 0

    def signal(self):  # what my own samples say at the shared points
        mean, variance = np.array(self.local)[:, self.spots]
        return np.array([mean / variance, 1 / variance, variance])

    def receive(self, sender, message, weight):
        self.pull += weight * (message.reshape(3, -1) - self.state)

    def send(self):  # consensus: follow the neighbours, and add my news
        now = self.signal()
        self.state = self.state + PULL * self.pull - self.before + now
        self.before, self.pull = now, 0
        return self.state.ravel()

    def predict(self):  # fusion: borrow from where the team is surer
        mean, variance = self.local
        theta, xi, average = self.state
        mine = variance[self.spots] * (1 - 1e-9)
        surer = np.float32((xi * mine > 1) & (average < mine))
        if not surer.any():
            return mean, variance
        j = (self.near * surer).argmax(axis=1)  # the nearest such point
        spot = self.spots[j]
        v = self.alike[np.arange(len(j)), j] * surer[j] * TRUST
        v *= np.minimum(variance / variance[spot], 1)
        mean = mean + v * (theta[j] / xi[j] - mean[spot])
        rest = np.maximum(variance - v**2 * variance[spot], 0)
        return mean, rest + v**2 / xi[j]
