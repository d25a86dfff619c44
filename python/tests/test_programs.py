"""Programs of the Code tab, under the package."""

import json
import pickle

import numpy as np
import pytest
from lidgpr import Error, Scenario, Simulation, load_program
from lidgpr._robots.nearest import nearest
from lidgpr._robots.session import Session
from support import EXPLORERS, ROOT

COUNTING = """
import lidgpr
from lidgpr.examples import Surest

made = []

class Unused(lidgpr.Method): ...

class Counter(lidgpr.Method):
    def start(self):
        made.append(self.index)

    def send(self):
        return [0] * len(made)

class Idle(lidgpr.Planner):
    def move(self, position, mean, variance):
        assert made == [self.index]
        return position

if __name__ == "__main__":
    raise SystemExit
"""


@pytest.mark.parametrize("preset", ["opening", "lossy", "calibration", "plume"])
def test_the_starter_is_the_papers_algorithm(preset):
    scenario = Scenario.preset(preset)
    own = Simulation(scenario, *load_program(ROOT / "web/code/starter.py"))
    built_in = Simulation(scenario, "lidgpr")
    for steps in (1, 4, 15):
        np.testing.assert_allclose(own.step(steps).mean, built_in.step(steps).mean, atol=1e-9)
        np.testing.assert_allclose(own.variance, built_in.variance, atol=1e-9)


@pytest.mark.parametrize(("shape", "cell"), [((7, 9), 1), ((2, 30), 1), ((9, 5), 3), ((130, 130), 1)])
@pytest.mark.parametrize("share", [0.02, 0.2])
def test_nearest_equals_a_search_of_every_pair(shape, cell, share):
    y, x = np.indices(shape).reshape(2, -1) * [[cell], [1]]
    chosen = np.random.default_rng(1).permutation(len(x))[: min(1 + int(share * len(x)), 200)]
    distance = (x[:, None] - x[chosen]) ** 2 + (y[:, None] - y[chosen]) ** 2
    expected = np.argmin(distance * 10**6 + x[chosen] * 10**3 + y[chosen], axis=1)
    np.testing.assert_array_equal(nearest(np.column_stack([x, y]), shape, chosen), expected)


@pytest.mark.parametrize("indices", [[], [-1], [4], [0.5], [True], [[0, 1]]])
def test_nearest_refuses_what_is_no_list_of_indices(indices):
    with pytest.raises(Error, match="nearest: "):
        nearest(np.array([[0, 0], [1, 0], [0, 1], [1, 1]]), (2, 2), indices)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_each_robot_has_its_own_copy_of_the_module(tmp_path, encoding):
    (tmp_path / "mine.py").write_text(COUNTING, encoding, newline="\r\n")
    parts = pickle.loads(pickle.dumps(load_program(tmp_path / "mine.py")))
    simulation = Simulation(EXPLORERS, *parts).step(2)
    assert (simulation.method_name, simulation.planner_name) == ("Counter", "Idle")
    assert simulation.scores[-1].numbers_sent == len(simulation.links) > 0


def test_a_program_without_a_class_is_refused(tmp_path):
    (tmp_path / "mine.py").write_text("from lidgpr.examples import Surest")
    with pytest.raises(Error, match="no subclass"):
        load_program(tmp_path / "mine.py")


@pytest.mark.parametrize(
    ("body", "line", "words"),
    [
        ("def start(self) pass", 3, "SyntaxError"),
        ("def start(self):\n        self.kernel([1], [1])", 4, "Mine.start failed for robot 0 at step 0"),
        ("def start(self):\n        exit('\\ud800')", 4, "SystemExit"),
        ("def predict(self):\n        return 1", 3, "must return a mean and a variance"),
        ("import torch_that_is_missing", 3, "The page has NumPy"),
    ],
)
def test_a_failure_names_its_line(body, line, words):
    setup = {"index": 0, "team_size": 1, "steps": 1, "rounds": 1, "x": [0], "y": [0], "shared": [], "position": [0, 0]}
    setup |= {"noise_variance": 1, "prior_mean": 0, "kernel": {}, "budget": None, "speed": None}
    session = Session()
    header, _ = session.answer(json.dumps({"load": f"import lidgpr\nclass Mine(lidgpr.Method):\n    {body}"}), b"")
    if "loaded" in json.loads(header):
        header, _ = session.answer(json.dumps({"start": [setup]}), np.ones(2).tobytes())
    failure = json.loads(header.encode())["failed"]
    assert failure["line"] == line
    assert words in failure["message"]
