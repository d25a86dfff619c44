"""The robots' loop stands apart from the engine."""

import json
import shutil
import subprocess
import sys

import numpy as np
from lidgpr import Simulation, _playthrough
from lidgpr._robots import Team
from lidgpr.examples import LiDGPR, Spread
from support import EXPLORERS, ROOT

ELSEWHERE = """
import json, sys
from lidgpr._robots import Robot, Team
from lidgpr.examples import LiDGPR, Spread

setups, *exchanges = json.load(sys.stdin)
team = Team([Robot(setup, LiDGPR, Spread) for setup in setups])
team.start()
replies = [team.exchange(turns) for turns in exchanges]
json.dump([reply["map"].mean.tolist() for reply in replies[-1]], sys.stdout)
"""


def test_it_gives_the_same_maps_from_json_without_the_engine(monkeypatch, tmp_path):
    told = []

    class Overheard(Team):
        def start(self):
            told.append([robot.setup for robot in self.robots])
            return super().start()

        def exchange(self, turns):
            told.append(turns)
            return super().exchange(turns)

    monkeypatch.setattr(_playthrough, "Team", Overheard)
    simulation = Simulation(EXPLORERS.replace({"radio.loss": 0.3}, seed=987654321), LiDGPR, Spread).run()
    text = json.dumps(told, default=np.ndarray.tolist)
    assert "987654321" not in text

    for folder in ("_robots", "examples"):
        shutil.copytree(ROOT / "python/lidgpr" / folder, tmp_path / "lidgpr" / folder)
    shutil.copy(ROOT / "python/lidgpr/_errors.py", tmp_path / "lidgpr")
    (tmp_path / "lidgpr/__init__.py").touch()
    printed = subprocess.check_output([sys.executable, "-E", "-c", ELSEWHERE], input=text, text=True, cwd=tmp_path)
    np.testing.assert_array_equal(json.loads(printed), simulation.mean.reshape(4, -1))
