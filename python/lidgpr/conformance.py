"""The checks that every method should pass. They mirror those of the built-in methods.

| check | holds that |
|---|---|
| Sound maps | On small scenarios of every kind, no hook fails, and maps are finite with a positive variance |
| Repeatable runs | A scenario gives the same messages and maps each time |
| Separate robots | A robot that runs alone on the same samples and messages gives the same. Robots share no variable |
| Damaged messages | No empty or damaged message spoils a map. `receive` may refuse one by raising an exception |
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from ._errors import Error, RobotError
from ._playthrough import Playthrough
from ._robots import Array, Maker, Method, Reply, Robot, Setup, Team, Turn
from ._robots.robot import Packet
from ._scenario import Scenario, checked

__all__ = ["Failure", "check", "scenarios"]

DAMAGES = (0.0, -1.0, 1e-300, 1e20, -1e100)


class Failure(AssertionError):
    """The first check that a method did not pass, and the scenario that shows it."""

    def __init__(self, text: str, check: str = "", scenario: Scenario | None = None) -> None:
        super().__init__(text)
        self.check = check
        self.scenario = scenario


def check(method: Maker[Method], on: Sequence[Scenario] | None = None, damaged_messages: bool = False) -> None:
    """Raises `Failure` unless the method passes every check on `scenarios()`, or on the scenarios given.

    A simulation never damages a message, so ask for `damaged_messages` only if the method is meant for a real radio.
    """
    if isinstance(method, str):
        raise Error("method: must derive from lidgpr.Method; the built-in ones are checked with the engine")
    for scenario in scenarios() if on is None else map(checked, on):
        with _checking("Sound maps", scenario):
            diaries = _play(scenario, method)
        with _checking("Repeatable runs", scenario):
            for first, second in zip(diaries, _play(scenario, method), strict=True):
                _compare(first, second, "in a second run. Use self.random, and keep state in the instance")
        with _checking("Separate robots", scenario):
            for diary in diaries:
                _compare(diary, diary.alone(method), "when it runs alone. Robots may share nothing but messages")
        if damaged_messages:
            with _checking("Damaged messages", scenario):
                _damage(diaries[0], method)


def scenarios() -> list[Scenario]:
    """Short runs on a small grid that is not square, each named for what is special about it."""
    walker = {"kind": "random_walk", "start": [5, 5], "speed": 1}
    log = {"kind": "log", "samples": [None, [1, 2, 0.5], None, [1, 2, 0.7], [-3, 12, -1]]}
    island = {"kind": "points", "points": [[0, 0, 1], [9, 0, 2], [0, 9, -1]]}
    kinds: dict[str, dict[str, Any]] = {
        "four robots": {},
        "one robot": {"network": {"kind": "range", "range": 1}, "team_size": 1},
        "links by distance": {"network": {"kind": "range", "range": 5}, "agents[*].path": walker, "team_size": 6},
        "one-way loss": {"radio": {"loss": 0.4, "one_way": True}},
        "a tight budget": {"radio.budget": 20},
        "three rounds a step": {"network.rounds": 3},
        "a silent robot": {"events": [{"kind": "silence", "step": 2, "agent": 1}]},
        "no shared points": {"shared": {"kind": "indices", "indices": []}},
        "parked robots without noise": {
            "agents[*].path": {"kind": "parked", "at": [0, 0]},
            "agents[*].noise_variance": 0,
        },
        "logs with gaps": {"field": None, "agents[*].path": log},
        "a masked field": {"field": island, "prior_mean": 100},
        "a changing field": {"kernel.time_scale": 5, "field": "prior", "local": "full"},
        "another kernel": {"kernel.kind": "matern32", "tuning.online_signal_variance": True},
        "four explorers": {"agents[*].path": walker | {"kind": "explorer"}},
    }
    base = Scenario.preset("paper").replace({"kernel.length_scale": 2, "domain.y": [0, 7.5]}, steps=8, grid=[9, 7])
    return [base.replace(changes, name=name, seed=seed) for seed, (name, changes) in enumerate(kinds.items())]


class _Diary(Robot):
    """A robot that notes all that it is told, and all that it answers."""

    def __init__(self, setup: Setup, method: Maker[Method]) -> None:
        super().__init__(setup, method, None)
        self.told: list[tuple[Turn, Sequence[Packet]]] = []
        self.answers: list[tuple[int, Any, Any]] = []

    def take(self, turn: Turn, packets: Sequence[Packet]) -> Reply:
        reply = super().take(turn, packets)
        self.told.append((turn, packets))
        self.answers.append((turn["step"], self.packet.method, reply["map"]))
        return reply

    def alone(self, method: Maker[Method]) -> "_Diary":
        twin = _Diary(self.setup, method)
        twin.start()
        for turn, packets in self.told:
            twin.take(turn, packets)
        return twin


class _Fault(Exception):
    pass


@contextmanager
def _checking(name: str, scenario: Scenario) -> Iterator[None]:
    try:
        yield
    except (RobotError, _Fault) as error:
        text = f"{name}: {error}. The scenario is {scenario.to_dict().get('name', '')!r}"
        raise Failure(text, name, scenario) from error.__cause__


def _play(scenario: Scenario, method: Maker[Method]) -> list[_Diary]:
    run = Playthrough(scenario._engine.resolve(None, "[]", scenario.to_dict()["seed"]))
    diaries = [_Diary(setup, method) for setup in run.setups()]
    run.enlist(Team(diaries))
    for step in range(scenario.steps):
        run.advance(step + 1)
    return diaries


def _compare(first: _Diary, second: _Diary, when: str) -> None:
    for (step, *ours), (_, *theirs) in zip(first.answers, second.answers, strict=True):
        for what, one, other in zip(["message", "map"], ours, theirs, strict=True):
            if not np.array_equal(one, other):
                raise _Fault(f"robot {first.setup['index']} has another {what} at step {step} {when}")


def _damage(diary: _Diary, method: Maker[Method]) -> None:
    random = np.random.default_rng(0)
    for damage in (*DAMAGES, "cut short", "empty"):
        robot = Robot(diary.setup, method, None)
        robot.start()
        for turn, packets in diary.told:
            for (sender, weight), packet in zip(turn["heard"], packets, strict=True):
                if robot.method is not None and packet.method is not None:
                    try:
                        robot.method.receive(sender, _damaged(packet.method, damage, random), weight)
                    except Exception:
                        continue
            robot.take(turn | {"heard": []}, [])


def _damaged(message: Array, damage: float | str, random: np.random.Generator) -> Array:
    if isinstance(damage, str):
        return message[: 0 if damage == "empty" else -1].copy()
    return np.where(random.random(message.size) < 0.1, damage, message)
