"""Challenges, judged as the page judges them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from . import _native
from ._convert import whole
from ._files import FilePath, write_whole
from ._playthrough import Playthrough
from ._robots import Maker, Method, Planner, Reply
from ._robots.program import Program
from ._scenario import LOCAL_PAGE, Scenario


class Achieved(NamedTuple):
    """What an answer got on one mark."""

    name: str
    goal: str
    value: float
    shown: str
    met: bool
    bonus: bool

    def __str__(self) -> str:
        kind = "bonus" if self.bonus else "mark"
        return f"{self.name}: {self.shown}. The {kind}, {self.goal}, is {'met' if self.met else 'not met'}."


@dataclass(frozen=True)
class Verdict:
    """An answer has `passed` if it meets every mark that is no bonus."""

    passed: bool
    summary: str
    marks: tuple[Achieved, ...]

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return "\n".join([f"{self.summary}.", *map(str, self.marks)])


class Challenge:
    """A task with marks to beat. `check` gives the verdict that the page would."""

    def __init__(self, engine: _native.Challenge) -> None:
        if not isinstance(engine, _native.Challenge):
            raise TypeError("make a challenge with Challenge.shipped, load or from_link")
        self._engine = engine
        self.title, self.task, self.hint, self.starter = engine.texts()
        self.scenario = Scenario(engine.scenario())
        self.seeds = tuple(engine.seeds())

    @staticmethod
    def keys() -> list[str]:
        """Those of the shipped challenges, from the easiest to the hardest."""
        return _native.Challenge.keys()

    @staticmethod
    def shipped(key: str) -> "Challenge":
        return Challenge(_native.Challenge.shipped(key))

    @staticmethod
    def load(path: FilePath) -> "Challenge":
        return Challenge(_native.Challenge.open(Path(path).read_bytes()))

    @staticmethod
    def from_link(link: str) -> "Challenge":
        return Challenge(_native.Challenge.from_link(link))

    def save(self, path: FilePath) -> None:
        write_whole(path, self._engine.to_json())

    def link(self, page: str = LOCAL_PAGE) -> str:
        return self._engine.link(page)

    def check(
        self, answer: FilePath | Scenario | type[Method] | type[Planner], seeds: Iterable[int] | None = None
    ) -> Verdict:
        """Judges a file as it would be handed in, a class, or an edited scenario. A broken rule is an `Error`.

        A program runs in this process, with no sandbox and no time limit. Mark other people's programs in the page.
        """
        challenge = self._engine
        if seeds is not None:
            challenge = challenge.with_seeds([whole("seeds", seed) for seed in seeds])
        source, edited = None, None
        if isinstance(answer, Scenario):
            edited = answer._engine
        elif not isinstance(answer, type):
            source, edited = challenge.read_answer(Path(answer).name, Path(answer).read_bytes())
        judge = _native.Judge(challenge)
        for scenario, seed in zip(challenge.runs(edited), challenge.seeds(), strict=True):
            # As in the page, a program starts afresh on each seed.
            method, planner = _parts(answer if source is None else Program(source, str(answer)))
            if edited is None:
                challenge.check_parts(method is not None, planner is not None)
            _Watched(scenario if method is None else scenario.resolve(None, "[]", seed), method, planner, judge).run()
        passed, summary, marks = judge.verdict()
        return Verdict(passed, summary, tuple(Achieved(*mark) for mark in marks))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Challenge) and self._engine == other._engine

    def __hash__(self) -> int:
        return hash(self._engine.to_json())

    def __repr__(self) -> str:
        return f"<Challenge {self.title!r}>"


def _parts(answer: Any) -> tuple[Maker[Method] | None, Maker[Planner] | None]:
    if isinstance(answer, Program):
        return answer.method, answer.planner
    bases = getattr(answer, "__mro__", ())
    return answer if Method in bases else None, answer if Planner in bases else None


class _Watched(Playthrough):
    """Shows the judge every exchange."""

    def __init__(
        self,
        scenario: _native.Scenario,
        method: Maker[Method] | None,
        planner: Maker[Planner] | None,
        judge: _native.Judge,
    ) -> None:
        self.judge = judge
        super().__init__(scenario, (), method, planner)
        self._show_built_in()

    def run(self) -> None:
        for step in range(1, self.scenario.steps() + 1):
            self.advance(step)
            self._show_built_in()

    def _show_built_in(self) -> None:
        if self.team is None:
            self.judge.watch(self.engine, [])

    def _hand_over(self, replies: Sequence[Reply]) -> None:
        super()._hand_over(replies)
        self.judge.watch(self.engine, self.numbers)
