import lidgpr
import numpy as np

PULL = 1.0  # how hard a robot follows its neighbours: try 2
TRUST = 1.0  # how far the team corrects its map: is 1 the best?


class Mine(lidgpr.Method):  # the paper's algorithm, for one robot
    def start(self):
        self.state = self.before = self.signal()
        self.pull = 0

    def signal(self):  # what my own samples say at the shared points
        mean, variance = np.array(self.local)[:, self.shared]
        return np.array([mean / variance, 1 / variance, variance])

    def receive(self, sender, message, weight):
        self.pull += weight * (message.reshape(3, -1) - self.state)

    def send(self):  # consensus: follow the neighbours, add my news
        now = self.signal()
        self.state = self.state + PULL * self.pull - self.before + now
        self.before, self.pull = now, 0
        return self.state.ravel()

    def predict(self):  # fusion: borrow from where the team is surer
        mean, variance = self.local
        theta, xi, average = self.state
        mine = variance[self.shared] * (1 - 1e-9)  # a tie is no gain
        surer = np.flatnonzero((xi * mine > 1) & (average < mine))
        if len(surer) == 0:
            return mean, variance
        j = surer[self.nearest(self.shared[surer])]  # per point
        spot = self.shared[j]
        k = self.kernel(self.points - self.points[spot], [0, 0])[:, 0]
        v = TRUST * k / self.kernel_parameters["signal_variance"]
        v *= np.minimum(variance / variance[spot], 1)
        mean = mean + v * (theta[j] / xi[j] - mean[spot])
        rest = np.maximum(variance - v**2 * variance[spot], 0)
        return mean, rest + v**2 / xi[j]
