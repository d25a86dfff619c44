"""Plays a scenario once, passing plain data between the engine and any robots that are written in Python."""

import json
from collections.abc import Collection, Sequence
from typing import Any

from . import _native
from ._convert import array
from ._errors import Error
from ._log import Log, Topic
from ._progress import SLICE
from ._robots import Array, Maker, Method, Planner, Reply, Robot, Setup, Team, Turn


class Playthrough:
    def __init__(
        self,
        scenario: _native.Scenario,
        topics: Collection[Topic] = (),
        method: Maker[Method] | None = None,
        planner: Maker[Planner] | None = None,
    ) -> None:
        """With a `method`, the scenario must have been resolved for one that Python runs."""
        has_robots = method is not None or planner is not None
        self.scenario = scenario
        self.team_size = scenario.team_size()
        # Handing each of many short calls to other threads would cost more than it saves.
        self.engine = _native.Simulation(scenario, in_parallel=not (has_robots or topics))
        self.log = Log(topics, self.team_size)
        self.team: Team | None = None
        # An exception that leaves this set has left a step half done.
        self.is_within_step = False
        if has_robots:
            setups = self.setups()
            if planner is not None and all(setup["speed"] is None for setup in setups):
                raise no_explorer("planner")
            self.enlist(Team([Robot(setup, method, planner) for setup in setups]))
        self.log.note(self.engine)

    def enlist(self, team: Team) -> None:
        """Starts a team that was made from `setups`, at step 0."""
        self.team = team
        self.rounds = team.robots[0].setup["rounds"]
        self.has_method = team.robots[0].method is not None
        self._hand_over(team.start())

    def advance(self, until: int) -> None:
        """Takes at least one step towards `until`, and returns soon."""
        if self.team is None and not self.log.topics:
            self.engine.advance(until, SLICE)
            return
        self.is_within_step = True
        if self.team is None:
            self.engine.advance(self.engine.step() + 1, SLICE)
        else:
            for exchange in range(self.rounds):
                self._hand_over(self.team.exchange(self._turns(exchange)))
        self.log.note(self.engine)
        self.is_within_step = False

    def maps(self, local: bool) -> Array:
        """By agent, the mean and the variance at the test points."""
        return array(self.engine.maps(local), self.team_size, 2, -1)

    def trail(self, first_step: int = 0) -> Array:
        """By step and agent: x, y and the reading or NaN."""
        return array(self.engine.trail(first_step), -1, self.team_size, 3)

    def setups(self) -> list[Setup]:
        keys = json.loads(self.scenario.to_json())
        x, y = self.scenario.axes()
        local_maps = self.maps(local=True)
        starts = self.trail()[0]
        setups = []
        for index, speed in enumerate(explorer_speeds(keys)):
            shared, noise_variance, prior_mean, budget = self.engine.setup(index)
            setup = Setup(
                index=index,
                team_size=self.team_size,
                steps=keys["steps"],
                rounds=keys["network"].get("rounds", 1),
                x=x,
                y=y,
                shared=shared,
                noise_variance=noise_variance,
                prior_mean=prior_mean,
                kernel={"time_scale": None} | keys["kernel"],
                budget=budget,
                speed=speed,
                position=starts[index, :2].copy(),
                local=local_maps[index].copy(),
            )
            setups.append(setup)
        return setups

    def _turns(self, exchange: int) -> list[Turn]:
        turns = self.engine.exchange(self.numbers)
        local_maps = self.maps(local=True) if exchange == 0 else None
        fused_maps = self.maps(local=False) if exchange + 1 == self.rounds and not self.has_method else None
        return [
            Turn(
                step=self.engine.step(),
                round=exchange,
                position=position,
                value=value,
                heard=heard,
                signal_variance=self.engine.signal_variance(index),
                local=None if local_maps is None else local_maps[index],
                fused=None if fused_maps is None else fused_maps[index],
            )
            for index, (position, value, heard) in enumerate(turns)
        ]

    def _hand_over(self, replies: Sequence[Reply]) -> None:
        self.numbers = [reply["numbers"] for reply in replies]
        for index, reply in enumerate(replies):
            if reply["map"] is not None:
                self.engine.set_map(index, reply["map"].mean.tobytes(), reply["map"].variance.tobytes())
            if reply["goal"] is not None:
                self.engine.steer(index, reply["goal"])


def explorer_speeds(keys: dict[str, Any]) -> list[float | None]:
    """For each agent of a scenario's dict. None where it is no explorer."""
    return [agent["path"]["speed"] if agent["path"]["kind"] == "explorer" else None for agent in keys["agents"]]


def no_explorer(key: str) -> Error:
    return Error(
        f"{key}: there is no explorer to steer. Use the preset `explorers`, or replace an agent's path, as in "
        "{'agents[0].path': {'kind': 'explorer', 'start': [1, 1], 'speed': 0.3}}"
    )
