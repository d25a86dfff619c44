"""Methods in Python, against the engine."""

import json
import pickle
import traceback
from functools import partial

import lidgpr
import numpy as np
import pytest
from lidgpr import Scenario, Simulation
from lidgpr.examples import Flood, LiDGPR, Surest
from support import SMALL, command

CLOSE = {"rtol": 1e-8, "atol": 1e-8}
PRESETS = ["opening", "paper", "lossy", "silence", "range", "plume", "explorers"]
KINDS = {scenario.to_dict()["name"]: scenario for scenario in lidgpr.conformance.scenarios()}


@pytest.mark.parametrize("name", [*PRESETS, *KINDS])
def test_lidgpr_in_numpy_equals_the_engine(name):
    scenario = KINDS.get(name) or Scenario.preset(name)
    ours = Simulation(scenario, LiDGPR)
    engine = Simulation(scenario, "lidgpr")
    while not engine.finished:
        np.testing.assert_allclose(ours.step(3).mean, engine.step(3).mean, **CLOSE)
        np.testing.assert_allclose(ours.variance, engine.variance, **CLOSE)
    np.testing.assert_array_equal(ours.links, engine.links)
    np.testing.assert_allclose(ours.agent_scores.tolist(), engine.agent_scores.tolist(), **CLOSE)


@pytest.mark.parametrize(
    "name",
    ["four robots", "one-way loss", "three rounds a step", "a silent robot", "a changing field", "logs with gaps"],
)
def test_flooding_equals_the_flooding_limit(name):
    ours = Simulation(KINDS[name], Flood).run()
    agents = json.loads(command("run - --json --compare flooding_limit", KINDS[name]))["agents"]
    for part in ("mean", "variance"):
        limit = [agent["flooding_limit"][part] for agent in agents]
        np.testing.assert_allclose(getattr(ours, part).reshape(len(agents), -1), limit, **CLOSE)


@pytest.mark.parametrize("kind", ["squared_exponential", "exponential", "matern32", "matern52"])
def test_each_kernel_is_the_engines(kind):
    alone = SMALL.replace({"kernel.kind": kind, "radio.loss": 1}, local="full", prior_mean=2)
    ours = Simulation(alone, Flood).run()
    np.testing.assert_allclose([ours.mean, ours.variance], [ours.local_mean, ours.local_variance], **CLOSE)


def test_hooks_come_in_order():
    calls = []

    class Noting(lidgpr.Method):
        def note(self, hook):
            if self.index == 0:
                calls.append(f"{self.step}.{self.round} {hook}{'' if self.local.variance.min() > 1 else '*'}")

        def start(self):
            self.note("start")

        def receive(self, sender, message, weight):
            self.note(f"receive {sender} {message.tolist()} {weight}")

        def observe(self, position, value):
            self.note(f"observe {position.tolist()}")

        def send(self):
            self.note("send")
            return [self.step, self.round]

        def predict(self):
            self.note("predict")
            return self.local

    Simulation(
        SMALL.replace({"network.rounds": 2, "agents[0].path": {"kind": "parked", "at": [2.5, 2.5]}}), Noting
    ).step()
    # A star says that `local` has taken in a sample.
    assert calls == [
        *["0.0 start", "0.0 send", "0.0 predict"],
        *["1.0 receive 1 [0.0, 0.0] 0.25", "1.0 receive 3 [0.0, 0.0] 0.25", "1.0 observe [2.5, 2.5]*", "1.0 send*"],
        *["1.1 receive 1 [1.0, 0.0] 0.25*", "1.1 receive 3 [1.0, 0.0] 0.25*", "1.1 send*", "1.1 predict*"],
    ]


def test_messages_are_copied_and_counted():
    class Vandal(lidgpr.Method):
        def start(self):
            self.buffer = np.zeros(5)

        def receive(self, sender, message, weight):
            assert message.tolist() == [sender] * 5
            message[:] = self.buffer[:] = -1

        def send(self):
            self.buffer[:] = self.index
            return self.buffer

    simulation = Simulation(SMALL, Vandal).run()
    assert simulation.scores[-1].numbers_sent == 5 * len(simulation.links) > 0


def test_a_silent_method_sends_nothing_and_keeps_its_local_map():
    simulation = Simulation(SMALL, lidgpr.Method).run()
    assert simulation.scores[-1].numbers_sent == 0
    np.testing.assert_array_equal(simulation.mean, simulation.local_mean)


def test_a_misspelt_hook_gets_a_warning():
    class Slip(lidgpr.Method):
        def recieve(self, sender, message, weight):
            pass

    with pytest.warns(UserWarning, match="Slip.recieve is no hook. Did you mean receive"):
        Simulation(SMALL, Slip)


def test_a_subclass_may_use_the_name_of_a_fact():
    class Counting(lidgpr.Method):
        def start(self):
            self.step = 10

        def predict(self):
            self.step += 1
            return np.full(self.shape, self.step), np.ones(self.shape)

    assert Simulation(SMALL, Counting).step(2).mean[0, 0, 0] == 13


class Constant(lidgpr.Method):
    def __init__(self, level=0):
        self.levels = [level]

    def predict(self):
        self.levels.append(self.index)
        return np.full(self.shape, sum(self.levels)), np.ones(self.shape)


@pytest.mark.parametrize("maker", [Constant(7), partial(Constant, level=7), lambda: Constant(7)])
def test_each_robot_gets_its_own_instance(maker):
    assert Simulation(SMALL, maker).mean[:, 0, 0].tolist() == [7, 8, 9, 10]


@pytest.mark.parametrize(
    ("maker", "refusal"),
    [
        (dict, "method: dict does not derive from lidgpr.Method"),
        (lidgpr.Planner, "method: Planner does not derive"),
        (3, "method: int does not derive"),
        (partial(lambda one: one, Constant()), "must make a new instance for each robot"),
        (lambda: lidgpr.Method().points, "`points` is known only once"),
        ("poool", "poool"),
    ],
)
def test_what_is_no_method_is_refused(maker, refusal):
    with pytest.raises(lidgpr.Error, match=refusal):
        Simulation(SMALL, maker)


def test_an_exception_keeps_its_traceback_and_names_the_robot_and_the_step():
    class Faulty(Surest):
        def observe(self, position, value):
            return 1 / ((self.index, self.step) != (2, 5))

    simulation = Simulation(SMALL, Faulty)
    with pytest.raises(lidgpr.RobotError, match="Faulty.observe failed for robot 2 at step 5: ZeroDivision") as caught:
        simulation.run()
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
    assert traceback.extract_tb(caught.tb)[-1].name == "observe"
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (str(copy), copy.robot, copy.step, copy.hook) == (str(caught.value), 2, 5, "observe")
    with pytest.raises(lidgpr.Error, match="broken off in step 5"):
        simulation.step()
    assert simulation.scores.step[-1] == 4


ONES = np.ones(99)


@pytest.mark.parametrize(
    ("hook", "result", "refusal"),
    [
        ("send", np.ones((2, 3)), r"the message has the shape \(2, 3\), and must be flat"),
        ("send", [1, np.nan], "the message at place 1 is NaN"),
        ("send", [ONES, 1], "the message must be one array"),
        ("send", {"mean": 1}, "the message must be real numbers, and is a dict"),
        ("send", ["1"], "the message must be real numbers"),
        ("send", [1j], "the message must be real numbers"),
        ("send", np.ma.masked_equal([1, 2], 2), "the message has masked values"),
        ("predict", None, "must return a mean and a variance, and returned None"),
        ("predict", ONES, "must return a mean and a variance"),
        ("predict", (ONES[1:], ONES), r"the mean has the shape \(98,\), and must have \(99,\) or \(9, 11\)"),
        ("predict", (ONES, ONES.reshape(11, 9)), r"the variance has the shape \(11, 9\)"),
        ("predict", (ONES * np.inf, ONES), "the mean at test point 0 is infinite"),
        ("predict", (ONES, ONES * np.nan), "the variance at test point 0 is NaN"),
        ("predict", (ONES, 3 - np.arange(99)), "the variance at test point 3 is 0.0, and must be positive"),
    ],
)
def test_an_unsound_result_is_refused_by_name(hook, result, refusal):
    wrong = type("Wrong", (lidgpr.Method,), {hook: lambda self: result})
    with pytest.raises(lidgpr.RobotError, match=f"Wrong.{hook} failed for robot 0 at step 0: .*{refusal}"):
        Simulation(SMALL, wrong)
