import lidgpr
import numpy as np
import pytest
from lidgpr.conformance import Failure, check
from lidgpr.examples import Flood, LiDGPR, Surest
from support import SMALL


@pytest.mark.parametrize("method", [Surest, LiDGPR, Flood])
def test_the_examples_conform(method):
    check(method)


class NeedsSharedPoints(lidgpr.Method):
    def send(self):
        return [self.local.variance[self.shared].min()]


class Unseeded(lidgpr.Method):
    def send(self):
        return np.random.default_rng().random(1)


class Telepathic(lidgpr.Method):
    board = {}

    def start(self):
        self.board.clear()

    def observe(self, position, value):
        self.board[self.index] = value

    def predict(self):
        return self.local.mean + sum(self.board.values()), self.local.variance


@pytest.mark.parametrize(
    ("method", "failed", "scenario"),
    [
        (NeedsSharedPoints, "Sound maps", "no shared points"),
        (Unseeded, "Repeatable runs", "four robots"),
        (Telepathic, "Separate robots", "four robots"),
    ],
)
def test_each_check_can_fail(method, failed, scenario):
    with pytest.raises(Failure, match=f"{failed}: .*{scenario}") as caught:
        check(method)
    assert caught.value.check == failed
    assert caught.value.scenario.to_dict()["name"] == scenario


def test_a_method_for_a_real_radio_must_refuse_damaged_messages():
    class Wary(Surest):
        def receive(self, sender, message, weight):
            if message.size != 2 * len(self.points) or message[len(self.points) :].min() <= 0:
                raise ValueError("damaged")
            super().receive(sender, message, weight)

    check(Wary, on=[SMALL], damaged_messages=True)
    with pytest.raises(Failure, match="Damaged messages: .*must be positive"):
        check(Surest, on=[SMALL], damaged_messages=True)
