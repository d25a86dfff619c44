"""Methods × planners × settings × seeds, giving one long table."""

import itertools
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from threading import Event
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from . import _log
from ._convert import array, entries_to_json, to_json, whole
from ._errors import Error
from ._extras import need
from ._playthrough import Playthrough
from ._progress import SLICE, Display, Progress
from ._robots import Array, Maker, Method, Planner, name_of
from ._scenario import Scenario, checked

if TYPE_CHECKING:
    from pandas import DataFrame

T = TypeVar("T")
MEASURES = ("error", "variance", "coverage", "numbers_sent")
MOST_RUNS = 1_000_000
BUILT_IN_PLANNER = "explorer"


class Run:
    """One item of an experiment. It depends on no other, so it can be pickled and played anywhere."""

    def __init__(
        self,
        scenario: Scenario,
        method: str | Maker[Method],
        planner: Maker[Planner] | None,
        setting: Mapping[str, Any],
        seed: int,
    ) -> None:
        self.scenario = scenario
        self.method = method
        self.planner = planner
        self.setting = setting
        self.seed = seed

    def needs_python(self) -> bool:
        return not isinstance(self.method, str) or self.planner is not None

    def play(self, is_abandoned: Callable[[], bool] = bool) -> Array:
        """The step and the measures, for each step from 1."""
        setting = entries_to_json("vary", self.setting)
        if isinstance(self.method, str) and self.planner is None:
            rows = self.scenario._engine.rows(self.method, setting, self.seed)
            played = b""
            while not is_abandoned() and (more := rows.play(SLICE)):
                played += more
            return array(played, -1, 1 + len(MEASURES))
        built_in = self.method if isinstance(self.method, str) else None
        own_method = None if isinstance(self.method, str) else self.method
        scenario = self.scenario._engine.resolve(built_in, setting, self.seed)
        try:
            run = Playthrough(scenario, ["scores"], own_method, self.planner)
            while run.engine.step() < scenario.steps():
                run.advance(scenario.steps())
        except Error as error:
            error.add_note(f"This was in the run with {dict(self.setting, seed=self.seed)}.")
            raise
        scores = _log.team_scores(np.array(run.log.scores))[1:]
        return np.column_stack([scores[name] for name in ("step", *MEASURES)])


def experiment(
    scenario: Scenario,
    methods: Iterable[str | Maker[Method]] | Mapping[str, str | Maker[Method]] | None = None,
    vary: Mapping[str, Iterable[Any]] | None = None,
    seeds: int | Iterable[int] | None = None,
    planners: Iterable[Maker[Planner] | None] | Mapping[str, Maker[Planner] | None] | None = None,
    executor: Executor | None = None,
    progress: Display = None,
) -> "DataFrame":
    """Plays every method with every planner, under every setting, with every seed.

    The table has a row for each of those and each step from 1. Its columns are `method`, `planner` if any are given,
    the varied keys, `seed`, `step`, `error`, `variance`, `coverage` and `numbers_sent`. Runs with one seed have the same
    field, noise and lost messages.

    `methods` and `planners` are lists of what `Simulation` takes, or dicts that name them. The planner None is the
    built-in explorer. `vary` gives keys of `Scenario.replace`, each with a list of values. `seeds` is a list, or a
    number N for 0 to N − 1. What is not given is as in the scenario.

    Without an `executor`, built-in methods use every core and Python code uses one. Any executor gives the same table.
    """
    need("pandas", "experiment")
    scenario = checked(scenario)
    if executor is not None and not hasattr(executor, "submit"):
        raise Error(f"executor: must be an executor, such as ProcessPoolExecutor(), and is {executor!r}")
    named_methods = _named("methods", [scenario.method] if methods is None else methods)
    named_planners = _named("planners", [None] if planners is None else planners)
    variables = _variables({} if vary is None else vary)
    seed_list = _seeds([scenario.to_dict()["seed"]] if seeds is None else seeds)
    built_in = [method if isinstance(method, str) else None for method in named_methods.values()]
    scenario._engine.check_experiment(built_in, entries_to_json("vary", variables), seed_list)

    runs = []
    labels = []
    settings = itertools.product(*variables.values())
    for method, planner, values, seed in itertools.product(named_methods, named_planners, settings, seed_list):
        setting = dict(zip(variables, values, strict=True))
        runs.append(Run(scenario, named_methods[method], named_planners[planner], setting, seed))
        names = {"method": method} if planners is None else {"method": method, "planner": planner}
        labels.append(names | {key: _cell(key, value) for key, value in setting.items()} | {"seed": seed})
    with Progress(progress, len(runs), "runs") as bar:
        return _table(labels, _play_all(runs, executor, bar))


def _play_all(runs: Sequence[Run], executor: Executor | None, bar: Progress) -> list[Array]:
    results: dict[int, Array] = {}
    futures: dict[Future[Array], int] = {}
    abandoned = Event()
    with ExitStack() as cleanup:
        threads = cleanup.enter_context(ThreadPoolExecutor(_cores()))
        # These come first on the way out, so that Ctrl-C or a failure does not wait for the other runs.
        cleanup.callback(abandoned.set)
        cleanup.callback(lambda: [future.cancel() for future in futures if not future.done()])
        # A Dask client hands out futures of its own kind, but has an executor.
        executor = executor.get_executor(pure=False) if executor and hasattr(executor, "get_executor") else executor
        for place, run in enumerate(runs):
            if executor is not None:
                futures[executor.submit(Run.play, run)] = place
            elif not run.needs_python():
                futures[threads.submit(run.play, abandoned.is_set)] = place
        for place in sorted(set(range(len(runs))) - set(futures.values())):
            results[place] = runs[place].play()
            bar.reach(len(results))
        for future in as_completed(futures):
            results[futures[future]] = future.result()
            bar.reach(len(results))
    return [results[place] for place in range(len(runs))]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _table(labels: Sequence[Mapping[str, Any]], results: Sequence[Array]) -> "DataFrame":
    import pandas

    run_of_row = np.repeat(np.arange(len(results)), [len(rows) for rows in results])
    measures = pandas.DataFrame(_log.table(["step", *MEASURES], np.concatenate(results)))
    return pandas.concat([pandas.DataFrame(labels).iloc[run_of_row].reset_index(drop=True), measures], axis=1)


def _named(key: str, given: Iterable[T] | Mapping[str, T]) -> dict[str, T]:
    named: dict[str, T] = {}
    if isinstance(given, Mapping):
        named.update(given)
    else:
        for item in _listed(key, given):
            name = item if isinstance(item, str) else BUILT_IN_PLANNER if item is None else name_of(item)
            if name in named:
                raise Error(f"{key}: two are called {name}; pass a dict that gives each a name")
            named[name] = item
    if not named:
        raise Error(f"{key}: there are none to try")
    if key == "methods" and None in named.values():
        raise Error("methods: None is not a method; the scenario's own is `scenario.method`")
    return named


def _listed(key: str, given: Iterable[T]) -> list[T]:
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        raise Error(f"{key}: must be a list, and is {given!r}")
    # One too many is enough for the engine to refuse a range that would never fit in memory.
    return list(itertools.islice(given, MOST_RUNS + 1))


def _variables(vary: Mapping[str, Iterable[Any]]) -> dict[str, list[Any]]:
    if not isinstance(vary, Mapping):
        raise Error("vary: must be a dict such as {'radio.loss': [0, 0.3]}")
    if "method" in vary:
        raise Error("vary: give the methods to try as `methods`")
    return {key: _listed(key, values) for key, values in vary.items()}


def _seeds(seeds: int | Iterable[int]) -> list[int]:
    listed = seeds if isinstance(seeds, Iterable) else range(whole("seeds", seeds, MOST_RUNS))
    return [whole("seeds", seed) for seed in _listed("seeds", listed)]


def _cell(key: str, value: Any) -> Any:
    """Lists and dicts become JSON, so that the table can be grouped by them."""
    return value if value is None or np.isscalar(value) else to_json(key, value)
