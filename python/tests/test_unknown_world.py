import json
import math

import lidgpr
import pytest
from lidgpr import Agent, Simulation
from lidgpr.examples import Surest
from support import SMALL, command

TOLD_NOTHING = SMALL.replace(
    {"tuning.learn_kernel": True, "tuning.screen_faults": True, "agents[1].fault": {"kind": "stuck", "step": 5}},
    steps=25,
    method="pool",
)


def test_kernels_and_suspects_equal_the_command_lines():
    simulation = Simulation(TOLD_NOTHING).run()
    printed = json.loads(command("run - --json", TOLD_NOTHING))["agents"]
    assert simulation.kernels == [agent["kernel"] for agent in printed]
    assert simulation.suspects == [agent["suspects"] for agent in printed] == [[1]] * 4
    assert simulation.kernels[0]["length_scale"] != Simulation(TOLD_NOTHING).kernels[0]["length_scale"] == 1.5


def test_an_agent_alone_learns_the_mean_and_sees_that_its_sensor_is_stuck():
    agent = Agent(TOLD_NOTHING, 2)
    for step in range(30):
        agent.observe([step / 3, 5], 7.5 + math.sin(min(step, 14)) / 2)
        agent.finish_step()
    assert agent.suspects == [2]
    assert agent.kernel["prior_mean"] == pytest.approx(7.5, abs=0.5)


def test_an_experiment_varies_the_switches_and_the_faults():
    pytest.importorskip("pandas")
    biased = TOLD_NOTHING.replace({"tuning": None, "agents[1].fault.kind": "spikes", "agents[1].fault.size": 0})
    table = lidgpr.experiment(
        biased, vary={"agents[1].fault.size": [0, 30], "tuning.screen_faults": [False, True]}, seeds=2
    )
    errors = table[table.step == 25].groupby(["agents[1].fault.size", "tuning.screen_faults"]).error.mean()
    assert errors[30, False] > 2 * errors[30, True]


def test_a_method_in_python_is_refused_by_name():
    with pytest.raises(lidgpr.Error, match=r"tuning\.learn_kernel: cannot go with the method"):
        Simulation(TOLD_NOTHING, Surest)
