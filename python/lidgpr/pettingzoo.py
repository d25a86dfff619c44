"""Steering the explorers, as a PettingZoo environment. Importing this needs the package `pettingzoo`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._convert import position, whole
from ._errors import Error
from ._extras import need
from ._log import SCORES
from ._playthrough import Playthrough, explorer_speeds, no_explorer
from ._robots import Array, Maker, Method
from ._scenario import Scenario, checked

need("pettingzoo", "lidgpr.pettingzoo")
import pettingzoo  # noqa: E402
from gymnasium import spaces  # noqa: E402

Observation = dict[str, Array]
Info = dict[str, float]
REWARDS = ("variance", "error")


class ParallelEnv(pettingzoo.ParallelEnv):  # type: ignore[misc]
    """Each explorer of a scenario is an agent, called `robot_0` and so on by its place in the team.

    It observes its `position` and its own map's `mean` and `variance`. Its action is a velocity along x and y as a share
    of its speed, and is shortened to length 1. Its reward is the fall in its own map's mean `variance`, or in its
    `error`. Its info holds its scores. `reset` takes step 1, where robots sample at their starts.
    """

    metadata = {"name": "lidgpr_v0", "render_modes": []}
    render_mode = None

    def __init__(
        self, scenario: Scenario | None = None, method: str | Maker[Method] | None = None, reward: str = "variance"
    ) -> None:
        self.scenario = Scenario.preset("explorers") if scenario is None else checked(scenario)
        keys = self.scenario.to_dict()
        self._speeds = explorer_speeds(keys)
        self._indices = {f"robot_{index}": index for index, speed in enumerate(self._speeds) if speed is not None}
        if not self._indices:
            raise no_explorer("scenario")
        if self.scenario.steps < 2:
            raise Error("scenario: needs at least 2 steps, since no robot moves in the first")
        if reward not in REWARDS:
            raise Error(f"reward: must be {' or '.join(REWARDS)}, and is {reward!r}")
        self._method = self.scenario.method if method is None else method
        self._reward = reward
        self._next_seed: int = keys["seed"]
        self._shape = (len(self.scenario.y), len(self.scenario.x))
        self.possible_agents = list(self._indices)
        self.agents: list[str] = []
        self.observation_spaces = {name: self._new_observation_space() for name in self._indices}
        self.action_spaces = {name: spaces.Box(-1, 1, (2,), np.float32) for name in self._indices}

    def observation_space(self, agent: str) -> spaces.Dict:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> spaces.Box:
        return self.action_spaces[agent]

    def reset(
        self, seed: int | None = None, options: Mapping[str, Any] | None = None
    ) -> tuple[dict[str, Observation], dict[str, Info]]:
        """`seed` is the scenario's. Without one, each episode takes the next."""
        seed = self._next_seed if seed is None else whole("seed", seed)
        built_in = self._method if isinstance(self._method, str) else None
        own_method = None if isinstance(self._method, str) else self._method
        self._run = Playthrough(self.scenario._engine.resolve(built_in, "[]", seed), ["scores"], own_method)
        self._run.advance(1)
        self._next_seed = seed + 1
        self.agents = list(self._indices)
        return self._observations(), self._infos()

    def step(
        self, actions: Mapping[str, ArrayLike]
    ) -> tuple[dict[str, Observation], dict[str, float], dict[str, bool], dict[str, bool], dict[str, Info]]:
        if not self.agents or self._run.is_within_step:
            raise Error("no episode is under way; call reset")
        if set(actions) != set(self.agents):
            raise Error(f"actions: must have one for each of {', '.join(self.agents)}")
        positions = self._positions()
        for name, index in self._indices.items():
            velocity = np.array(position(name, actions[name]))
            if not np.isfinite(velocity).all():
                raise Error(f"{name}: its action is {velocity.tolist()}, and must be finite")
            stride = velocity / max(1, np.hypot(*velocity)) * self._speeds[index]
            self._run.engine.steer(index, (positions[index] + stride).tolist())
        before = self._infos()
        self._run.advance(self._run.engine.step() + 1)
        infos = self._infos()
        rewards = {name: before[name][self._reward] - infos[name][self._reward] for name in infos}
        is_over = self._run.engine.step() == self.scenario.steps
        self.agents = [] if is_over else self.agents
        return self._observations(), rewards, dict.fromkeys(infos, False), dict.fromkeys(infos, is_over), infos

    def _new_observation_space(self) -> spaces.Dict:
        return spaces.Dict(
            position=spaces.Box(-np.inf, np.inf, (2,), np.float64),
            mean=spaces.Box(-np.inf, np.inf, self._shape, np.float64),
            variance=spaces.Box(0, np.inf, self._shape, np.float64),
        )

    def _positions(self) -> Array:
        return self._run.trail(self._run.engine.step())[0, :, :2]

    def _observations(self) -> dict[str, Observation]:
        positions = self._positions()
        maps = self._run.maps(local=False).reshape(-1, 2, *self._shape)
        return {
            name: {"position": positions[index], "mean": maps[index, 0], "variance": maps[index, 1]}
            for name, index in self._indices.items()
        }

    def _infos(self) -> dict[str, Info]:
        scores = self._run.log.scores[-1].tolist()
        return {name: dict(zip(SCORES, scores[index], strict=True)) for name, index in self._indices.items()}


# PettingZoo's own environments are made by a function of this name.
parallel_env = ParallelEnv
