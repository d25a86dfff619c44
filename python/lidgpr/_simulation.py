"""A scenario being played."""

import json
import warnings
from collections.abc import Collection
from typing import TYPE_CHECKING, Any, NoReturn, Self

import numpy as np
from numpy.typing import ArrayLike

from . import _log
from ._convert import array, position, positions, whole
from ._dataset import dataset
from ._errors import DataWarning, Error
from ._figure import figure
from ._files import FilePath
from ._log import EVERYTHING, Log, Table, Topic
from ._playthrough import Playthrough
from ._progress import Display, Progress
from ._recording import Recording, with_tracks
from ._robots import Array, Maker, Map, Method, Planner, name_of
from ._scenario import LOCAL_PAGE, Scenario, checked

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from xarray import Dataset


class Simulation:
    """A scenario being played, from step 0, where every robot believes the prior.

    `method` is a built-in one, such as `"pool:records=30/full"`, or a subclass of `Method`. It is the scenario's by
    default. `planner` is a subclass of `Planner`. In place of a class, pass an instance to copy or a function that
    makes one.

    Maps are those of the present step. Tables cover the run so far, and are NumPy records that `pandas.DataFrame` takes.
    """

    def __init__(
        self, scenario: Scenario, method: str | Maker[Method] | None = None, planner: Maker[Planner] | None = None
    ) -> None:
        played = checked(scenario)._engine
        built_in = method if isinstance(method, str) else None
        own_method = None if isinstance(method, str) else method
        if method is not None:
            played = played.resolve(built_in, "[]", scenario.to_dict()["seed"])
        self.scenario = scenario if built_in is None else Scenario(played)
        self.method_name = self.scenario.method if method is None else built_in or name_of(method)
        self.planner_name = None if planner is None else name_of(planner)
        # A run that only the engine decides keeps no log until one is asked for, and is then played again.
        self._is_replayable = own_method is None and planner is None
        self._run = Playthrough(played, () if self._is_replayable else EVERYTHING, own_method, planner)

    def step(self, n: int = 1) -> Self:
        """Takes `n` steps, or as many as are left."""
        self._play_to(min(self.steps_taken + whole("n", n), self.scenario.steps), progress=False)
        return self

    def run(self, progress: Display = None) -> Self:
        """Takes all the steps that are left. `progress` is True, False, or a function of the step and the last step."""
        self._play_to(self.scenario.steps, progress)
        for warning in self._run.engine.warnings():
            warnings.warn(warning, DataWarning, stacklevel=2)
        return self

    def steer(self, agent: int, goal: ArrayLike) -> None:
        """Has an explorer go towards `goal` in the next step. In step 1 every robot samples where it starts."""
        self._logged(EVERYTHING)
        self._run.engine.steer(whole("agent", agent, self.scenario.team_size - 1), position("goal", goal))
        self._is_replayable = False

    @property
    def steps_taken(self) -> int:
        return self._run.engine.step()

    @property
    def finished(self) -> bool:
        return self.steps_taken == self.scenario.steps

    @property
    def mean(self) -> Array:
        """Each robot's map, shaped (agent, y, x). Row 0 is at the lowest y."""
        return self._maps(local=False).mean

    @property
    def variance(self) -> Array:
        return self._maps(local=False).variance

    @property
    def local_mean(self) -> Array:
        """Each robot's map from its own samples alone."""
        return self._maps(local=True).mean

    @property
    def local_variance(self) -> Array:
        return self._maps(local=True).variance

    def predict(self, points: ArrayLike, local: bool = False) -> Map:
        """Each robot's mean and variance at any positions. For N × 2 points, each is shaped (agent, N).

        Committees and methods in Python know only the test points, so their maps are interpolated, within the domain.
        """
        places = positions("points", points)
        maps = array(self._run.engine.maps_at(places.tobytes()), self.scenario.team_size, 2, 2, *places.shape[:-1])
        return Map(*maps[:, 0 if local else 1].swapaxes(0, 1))

    @property
    def kernels(self) -> list[dict[str, Any]]:
        """Each robot's `kind`, `length_scale`, `signal_variance`, `prior_mean` and `roughness` now."""
        kernels: list[dict[str, Any]] = json.loads(self._run.engine.kernels())
        return kernels

    @property
    def suspects(self) -> list[list[int]]:
        """For each robot, the places of those whose sensors it takes to be faulty. It needs `tuning.screen_faults`."""
        return self._run.engine.suspects()

    @property
    def truth(self) -> Array | None:
        """The field now, shaped (y, x), with NaN where it is masked. None where only logs exist."""
        values = self._run.engine.truth()
        return None if values is None else array(values, len(self.scenario.y), -1)

    @property
    def positions(self) -> Array:
        """Where the robots are, shaped (agent, 2)."""
        return self._run.trail(self.steps_taken)[0, :, :2]

    @property
    def paths(self) -> Array:
        """Where they have been, shaped (step, agent, 2), from step 0."""
        return self._run.trail()[..., :2]

    @property
    def samples(self) -> Table:
        """`step`, `agent`, `x`, `y` and `value` of every sample."""
        return _log.samples(self._run.trail())

    @property
    def links(self) -> Table:
        """`step`, `round`, `sender`, `receiver` and `weight` of every message that was delivered."""
        return _log.table(_log.LINKS, np.concatenate(self._logged(["links"]).links))

    @property
    def scores(self) -> Table:
        """The team's `error`, `variance`, `coverage`, `numbers_sent`, `local_error` and `local_variance` by `step`.

        Row 0 is step 0, so `scores[-1]` is the present step and `scores.error` is a curve.
        """
        return _log.team_scores(np.array(self._logged(["scores"]).scores))

    @property
    def agent_scores(self) -> Table:
        """The same by `step` and `agent`."""
        return _log.agent_scores(np.array(self._logged(["scores"]).scores))

    def to_xarray(self) -> "Dataset":
        """The maps and the truth, with their coordinates and units."""
        maps = [self._maps(local=False), self._maps(local=True)]
        return dataset(self.scenario, self.steps_taken, self.method_name, maps, self.truth)

    def plot(self, agent: int = 0) -> "Figure":
        """Draws the field with the robots' paths, one robot's map and its deviation, and the team's error."""
        index = whole("agent", agent, self.scenario.team_size - 1)
        own_map = Map(self.mean[index], self.variance[index])
        return figure(self.scenario, self.method_name, index, own_map, self.truth, self.paths, self.scores)

    def recording(self) -> Recording:
        """The run so far, as plain data."""
        log = self._logged(EVERYTHING)
        frames = log.maps | {self.steps_taken: log.frame(self._run.engine)}
        maps = np.array(list(frames.values())).reshape(len(frames), log.team_size, 2, len(self.scenario.y), -1)
        return Recording(
            scenario=self.scenario,
            method=self.method_name,
            planner=self.planner_name,
            trail=self._run.trail(),
            link_rows=np.concatenate(log.links),
            score_rows=np.array(log.scores),
            map_steps=tuple(frames),
            mean=maps[:, :, 0],
            variance=maps[:, :, 1],
        )

    def save(self, path: FilePath) -> None:
        """Writes the run so far as a recording, which `Recording.load` reads."""
        self.recording().save(path)

    def link(self, page: str = LOCAL_PAGE) -> str:
        """A link that opens the scenario in the page, where robots that Python steered go the same way again.

        A link holds no code, so a method in Python gives way to the scenario's own.
        """
        return (self.scenario if self._is_replayable else with_tracks(self.scenario, self.paths)).link(page)

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Simulation cannot be pickled or copied; its scenario and its recording() can")

    def __repr__(self) -> str:
        return f"<Simulation of {self.method_name} at step {self.steps_taken} of {self.scenario.steps}>"

    def _maps(self, local: bool) -> Map:
        maps = self._run.maps(local).reshape(self.scenario.team_size, 2, len(self.scenario.y), -1)
        return Map(maps[:, 0].copy(), maps[:, 1].copy())

    def _play_to(self, last: int, progress: Display) -> None:
        if self._run.is_within_step and not self._is_replayable:
            raise Error(f"this run was broken off in step {self.steps_taken}, and cannot go on; make a new Simulation")
        self._logged(())
        _play(self._run, last, progress)

    def _logged(self, topics: Collection[Topic]) -> Log:
        run = self._run
        if self._is_replayable and (run.is_within_step or not run.log.topics.issuperset(topics)):
            again = Playthrough(run.scenario, run.log.topics.union(topics))
            _play(again, self.steps_taken, progress=None)
            self._run = again
        return self._run.log


def _play(run: Playthrough, last: int, progress: Display) -> None:
    with Progress(progress, last, "steps") as bar:
        while run.engine.step() < last:
            run.advance(last)
            bar.reach(run.engine.step())
