"""One robot's method and planner, and the order in which their hooks are called."""

import copy
import difflib
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .._errors import Error, RobotError
from . import results
from .hooks import FACTS, Method, Planner, Talker
from .plain import Array, Map, Reply, Setup, Turn

HOOKS = ("start", "receive", "observe", "send", "predict", "move")
T = TypeVar("T")
Part = TypeVar("Part", bound=Talker)
# A class, any function that makes an instance, or an instance to copy.
Maker: TypeAlias = Callable[[], Part] | Part


class Packet(NamedTuple):
    """What one robot sends in one exchange."""

    method: Array | None = None
    planner: Array | None = None


def name_of(maker: object) -> str:
    if isinstance(maker, partial):
        arguments = [*map(repr, maker.args), *(f"{key}={value!r}" for key, value in maker.keywords.items())]
        return f"{name_of(maker.func)}({', '.join(arguments)})"
    return str(getattr(maker, "__name__", type(maker).__name__))


class Robot:
    """It is told nothing but its setup, its turns and its packets."""

    def __init__(self, setup: Setup, method: Maker[Method] | None, planner: Maker[Planner] | None) -> None:
        self.setup = setup
        self.facts = _first_facts(setup)
        self.method = self._make(method, Method)
        self.planner = None if setup["speed"] is None else self._make(planner, Planner)
        self.parts = [part for part in (self.method, self.planner) if part is not None]
        self.packet = Packet()

    def start(self) -> Reply:
        for part in self.parts:
            self._call(part, "start")
        return self._reply(ends_step=True, fused=None)

    def take(self, turn: Turn, packets: Sequence[Packet]) -> Reply:
        """`packets` are those of the senders in the turn's `heard`."""
        self.facts.update(step=turn["step"], round=turn["round"], position=np.array(turn["position"], dtype=float))
        for (sender, weight), packet in zip(turn["heard"], packets, strict=True):
            for listener, message in [(self.method, packet.method), (self.planner, packet.planner)]:
                if listener is not None and message is not None:
                    self._call(listener, "receive", sender, message.copy(), weight)
        if turn["local"] is not None:
            self.facts["local"] = _copy_map(turn["local"])
        self.facts["kernel_parameters"] = self.setup["kernel"] | {"signal_variance": turn["signal_variance"]}
        if turn["value"] is not None:
            for part in self.parts:
                self._call(part, "observe", np.array(turn["position"], dtype=float), turn["value"])
        return self._reply(ends_step=turn["round"] + 1 == self.setup["rounds"], fused=turn["fused"])

    def _reply(self, ends_step: bool, fused: ArrayLike | None) -> Reply:
        reply = Reply(numbers=0, map=None, goal=None)
        method_message = self._send(self.method)
        if ends_step and self.method is not None:
            reply["map"] = self._ask(self.method, "predict", partial(results.prediction, shape=self.facts["shape"]))
        # Every robot samples where it starts in step 1, and none moves after the last.
        if ends_step and self.planner is not None and 0 < self.facts["step"] < self.setup["steps"]:
            own_map = _copy_map(reply["map"] if fused is None else fused)
            reply["goal"] = self._ask(self.planner, "move", results.goal, self.facts["position"].copy(), *own_map)
        self.packet = Packet(method_message, self._send(self.planner))
        reply["numbers"] = sum(message.size for message in self.packet if message is not None)
        return reply

    def _send(self, part: Talker | None) -> Array | None:
        return None if part is None else self._ask(part, "send", results.message)

    def _make(self, maker: Maker[Part] | None, kind: type[Part]) -> Part | None:
        if maker is None:
            return None
        if isinstance(maker, Talker):
            part: object = self._guard(maker, "__init__", partial(copy.deepcopy, maker))
        else:
            part = self._guard(maker, "__init__", maker) if callable(maker) else maker
        if not isinstance(part, kind):
            raise Error(f"{kind.__name__.lower()}: {name_of(part)} does not derive from lidgpr.{kind.__name__}")
        if FACTS in vars(part) and not isinstance(maker, Talker):
            raise Error(f"{kind.__name__.lower()}: {name_of(maker)} must make a new instance for each robot")
        if self.setup["index"] == 0:
            _doubt_spelling(type(part), kind)
        vars(part)[FACTS] = self.facts
        return part

    def _ask(self, part: Talker, hook: str, check: Callable[[Any], T], *arguments: Any) -> T:
        result = self._call(part, hook, *arguments)
        try:
            return check(result)
        except results.Unsound as problem:
            raise self._failure(part, hook, str(problem)) from None

    def _call(self, part: Talker, hook: str, *arguments: Any) -> Any:
        return self._guard(part, hook, lambda: getattr(part, hook)(*arguments))

    def _guard(self, owner: object, hook: str, call: Callable[[], T]) -> T:
        try:
            return call()
        except Exception as error:
            failure = self._failure(owner, hook, f"{type(error).__name__}: {error}")
            # With the traceback, a debugger stops in the user's code.
            raise failure.with_traceback(error.__traceback__) from error

    def _failure(self, owner: object, hook: str, problem: str) -> RobotError:
        index = self.setup["index"]
        step = self.facts["step"]
        text = f"{name_of(owner)}.{hook} failed for robot {index} at step {step}: {problem}"
        return RobotError(text, index, step, hook)


def _doubt_spelling(own: type, kind: type) -> None:
    """A hook that is misspelt is never called, and nothing else would show it."""
    unused = [hook for hook in HOOKS if hasattr(kind, hook) and getattr(own, hook) is getattr(kind, hook)]
    for name in dir(own):
        if not hasattr(kind, name) and not name.startswith("_") and callable(getattr(own, name, None)):
            for hook in difflib.get_close_matches(name.lower(), unused, n=1, cutoff=0.8):
                warnings.warn(f"{own.__name__}.{name} is no hook. Did you mean {hook}?", stacklevel=1)


def _copy_map(given: Any) -> Map:
    return Map(*np.array(given, dtype=float).reshape(2, -1))


def _first_facts(setup: Setup) -> dict[str, Any]:
    x, y = np.meshgrid(np.asarray(setup["x"], dtype=float), np.asarray(setup["y"], dtype=float))
    return {
        "index": setup["index"],
        "team_size": setup["team_size"],
        "points": np.column_stack([x.ravel(), y.ravel()]),
        "shape": x.shape,
        "shared": np.array(setup["shared"], dtype=np.intp),
        "noise_variance": setup["noise_variance"],
        "prior_mean": setup["prior_mean"],
        "local": _copy_map(setup["local"]),
        "budget": setup["budget"],
        "position": np.array(setup["position"], dtype=float),
        "step": 0,
        "steps": setup["steps"],
        "round": 0,
        "random": np.random.default_rng(setup["index"]),
        "kernel_parameters": setup["kernel"].copy(),
        "speed": setup["speed"],
    }
