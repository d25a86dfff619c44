import lidgpr
import numpy as np
import pytest
from lidgpr.examples import Surest
from lidgpr.pettingzoo import parallel_env
from pettingzoo.test import parallel_api_test, parallel_seed_test
from support import EXPLORERS, SMALL


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", [None, Surest])
def test_it_passes_pettingzoos_own_tests(method):
    parallel_api_test(parallel_env(EXPLORERS, method), num_cycles=20)
    parallel_seed_test(lambda: parallel_env(EXPLORERS, method))


def test_an_episode_equals_a_simulation():
    class East(lidgpr.Planner):
        def move(self, position, mean, variance):
            return position + [1, 0]

    scores = lidgpr.Simulation(EXPLORERS.replace(seed=5), planner=East).run().agent_scores
    env = parallel_env(EXPLORERS)
    env.reset(seed=5)
    total = 0
    while env.agents:
        seen, rewards, _, truncated, infos = env.step(dict.fromkeys(env.agents, [3, 0]))
        assert env.observation_space("robot_0").contains(seen["robot_0"])
        total += rewards["robot_0"]
    own = scores[scores.agent == 0]
    assert truncated["robot_0"]
    assert (total, infos["robot_0"]["error"]) == pytest.approx((own.variance[1] - own.variance[-1], own.error[-1]))


def test_misuse_is_refused():
    with pytest.raises(lidgpr.Error, match="no explorer"):
        parallel_env(SMALL)
    env = parallel_env(EXPLORERS)
    with pytest.raises(lidgpr.Error, match="call reset"):
        env.step({})
    env.reset()
    with pytest.raises(lidgpr.Error, match="must have one for each"):
        env.step({"robot_0": [0, 0]})
    with pytest.raises(lidgpr.Error, match="must be finite"):
        env.step(dict.fromkeys(env.agents, [np.nan, 0]))
