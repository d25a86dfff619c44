import lidgpr
import numpy as np
import pytest
from lidgpr import Scenario, Simulation
from lidgpr.examples import LiDGPR, Spread
from support import EXPLORERS, SMALL


class East(lidgpr.Planner):
    def move(self, position, mean, variance):
        return [100, position[1]]


def test_a_robot_goes_towards_its_goal_at_its_speed_and_stays_in_the_domain():
    paths = Simulation(EXPLORERS.replace(steps=20), planner=East).run().paths
    np.testing.assert_allclose(paths[1:, 0, 0], np.minimum(4.6 + 0.4 * np.arange(20), 10))
    np.testing.assert_allclose(paths[:, 0, 1], 4.6)


def test_only_explorers_are_steered():
    mixed = EXPLORERS.replace({"agents[1].path": {"kind": "parked", "at": [1, 1]}})
    simulation = Simulation(mixed, planner=Spread).run()
    assert simulation.positions[1].tolist() == [1, 1]
    with pytest.raises(lidgpr.Error, match="planner: there is no explorer"):
        Simulation(SMALL, planner=East)


@pytest.mark.parametrize("method", [None, "pool/full", LiDGPR])
@pytest.mark.parametrize("rounds", [1, 2])
def test_a_planner_sees_its_robots_map_once_a_step(method, rounds):
    seen = []

    class Looking(East):
        def move(self, position, mean, variance):
            seen.append([mean.copy(), variance.copy()])
            variance[:] = -1
            return super().move(position, mean, variance)

    simulation = Simulation(EXPLORERS.replace({"network.rounds": rounds}), method, Looking).step(4)
    assert len(seen) == 4 * 4
    np.testing.assert_array_equal(seen[-1], [simulation.mean[3].ravel(), simulation.variance[3].ravel()])


@pytest.mark.parametrize("method", ["lidgpr", LiDGPR])
def test_a_planners_messages_share_the_methods_links_and_budget(method):
    heard = []

    class Chatty(East):
        def receive(self, sender, message, weight):
            heard.append((self.step, sender, self.index))

        def send(self):
            return np.zeros(10)

    size = 3 * 6 * 5
    lossy = EXPLORERS.replace({"radio.loss": 0.3, "radio.budget": size})
    simulation = Simulation(lossy, method, Chatty).run()
    assert heard == simulation.links[["step", "sender", "receiver"]].tolist()
    assert 0 < len(heard) < len(Simulation(lossy, method, East).run().links)
    lossless = Simulation(EXPLORERS, method, Chatty).run()
    assert lossless.scores[-1].numbers_sent == (size + 10) * len(lossless.links)


@pytest.mark.parametrize(
    ("goal", "refusal"),
    [(None, "must be real numbers"), (3, "has the shape"), ([1, np.nan], "is NaN"), ([1e13, 0], "may pass 1e")],
)
def test_an_unsound_goal_is_refused_by_name(goal, refusal):
    wrong = type("Wrong", (lidgpr.Planner,), {"move": lambda *_: goal})
    with pytest.raises(lidgpr.RobotError, match=f"Wrong.move failed for robot 0 at step 1: the goal.* {refusal}"):
        Simulation(EXPLORERS, planner=wrong).run()


def test_steering_by_hand_equals_a_planner():
    by_hand = Simulation(EXPLORERS).step()
    while not by_hand.finished:
        for agent, (_, y) in enumerate(by_hand.positions):
            by_hand.steer(agent, [100, y])
        by_hand.step()
    np.testing.assert_array_equal(by_hand.scores, Simulation(EXPLORERS, planner=East).run().scores)


def test_a_link_retraces_a_planners_run():
    steered = Simulation(EXPLORERS.replace({"radio.loss": 0.2}), "pool", Spread).run()
    again = Simulation(Scenario.from_link(steered.link())).run()
    np.testing.assert_array_equal(again.samples, steered.samples)
    np.testing.assert_array_equal(again.mean, steered.mean)
