"""Plays a program for an engine that is somewhere else, as the page's is. web/model/src/code/wire.rs is the other end.

A request and its answer are each a header in JSON and a block of 64-bit floats. The block holds the maps, each as its
means and then its variances.
"""

import json
import traceback
from typing import Any

import numpy as np

from .._errors import Error, RobotError
from .plain import Array, Reply
from .program import Program
from .robot import Robot, name_of
from .team import Team

FILE = "program.py"
# Of a traceback's frames, the innermost that are shown.
MOST_FRAMES = 8
LONGEST_TEXT = 1000


class Session:
    """Its requests are `load`, then `start`, and then `exchange` until the run ends."""

    def answer(self, header: str, floats: bytes) -> tuple[str, bytes]:
        ((kind, request),) = json.loads(header).items()
        try:
            if kind == "load":
                return json.dumps({"loaded": self._load(request)}), b""
            maps = np.frombuffer(floats)
            return _pack(self._start(request, maps) if kind == "start" else self._exchange(request, maps))
        # A program may call `exit`, too.
        except BaseException as error:
            return json.dumps({"failed": self._describe(error)}, ensure_ascii=False), b""

    def _load(self, source: str) -> dict[str, str | None]:
        self.program = Program(source, FILE)
        makers = {"method": self.program.method, "planner": self.program.planner}
        return {key: None if maker is None else name_of(maker) for key, maker in makers.items()}

    def _start(self, setups: list[Any], maps: Array) -> list[Reply]:
        for setup, local in zip(setups, maps.reshape(len(setups), -1), strict=True):
            setup["local"] = local
            setup["kernel"].setdefault("time_scale", None)
        self.team = Team([Robot(setup, self.program.method, self.program.planner) for setup in setups])
        return self.team.start()

    def _exchange(self, turns: list[Any], maps: Array) -> list[Reply]:
        """A turn says whether it has a `local` and a `fused` map, and the block has those in order."""
        numbers = self.team.robots[0].facts["points"].size
        waiting = iter(maps.reshape(-1, numbers))
        for turn in turns:
            for key in ("local", "fused"):
                turn[key] = next(waiting) if turn[key] else None
        return self.team.exchange(turns)

    def _describe(self, error: BaseException) -> dict[str, Any]:
        cause = error.__cause__ if isinstance(error, RobotError) and error.__cause__ else error
        frames = [frame for frame in traceback.extract_tb(cause.__traceback__) if frame.filename == FILE]
        line = frames[-1].lineno if frames else self._line_of_hook(error)
        message = str(error) if isinstance(error, Error) else f"{type(error).__name__}: {error}"
        if isinstance(error, SyntaxError) and error.filename == FILE:
            line = error.lineno
            message = f"{type(error).__name__}: {error.msg}"
        if isinstance(cause, ModuleNotFoundError):
            message += ". The page has NumPy and Python's standard library"
        if type(error) is Error:
            message = message[:1].upper() + message[1:]
        return {
            "message": _cut(message.removesuffix(": ")),
            "line": line,
            "traceback": "".join(_cut(entry) for entry in traceback.format_list(frames[-MOST_FRAMES:])),
            "out_of_memory": isinstance(cause, MemoryError),
        }

    def _line_of_hook(self, error: BaseException) -> int | None:
        """An unsound result has no traceback, so the hook that returned it is marked."""
        if not isinstance(error, RobotError) or not hasattr(self, "team"):
            return None
        for part in self.team.robots[error.robot].parts:
            code = getattr(getattr(part, error.hook, None), "__code__", None)
            if code is not None and code.co_filename == FILE and str(error).startswith(f"{name_of(part)}."):
                return int(code.co_firstlineno)
        return None


def _cut(text: str) -> str:
    """Also replaces half a surrogate pair, which is no Unicode."""
    whole = text.encode(errors="replace").decode()
    return whole if len(whole) <= LONGEST_TEXT else f"{whole[:LONGEST_TEXT]}…"


def _pack(replies: list[Reply]) -> tuple[str, bytes]:
    header = [{"numbers": reply["numbers"], "goal": reply["goal"]} for reply in replies]
    maps = [part.tobytes() for reply in replies for part in reply["map"] or ()]
    return json.dumps({"replies": header}), b"".join(maps)
