"""Carries messages between robots. The engine decides which of them arrive, and sees only their sizes."""

from collections.abc import Sequence

from .plain import Reply, Turn
from .robot import Robot


class Team:
    """Call `start`, and then `exchange` with the engine's turns until it has none. Each gives a reply for each robot."""

    def __init__(self, robots: Sequence[Robot]) -> None:
        self.robots = robots

    def start(self) -> list[Reply]:
        return [robot.start() for robot in self.robots]

    def exchange(self, turns: Sequence[Turn]) -> list[Reply]:
        # All hear what was sent before this exchange, whoever takes a turn first.
        sent = [robot.packet for robot in self.robots]
        return [
            robot.take(turn, [sent[sender] for sender, _ in turn["heard"]])
            for robot, turn in zip(self.robots, turns, strict=True)
        ]
