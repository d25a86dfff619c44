"""The description of one run."""

import json
import warnings
from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import Future
from pathlib import Path
from threading import Thread
from typing import Any, Literal, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._convert import entries_to_json, to_json
from ._errors import DataWarning, Error
from ._files import RECORDING, FilePath, read_json_text, write_whole
from ._grids import read_grid
from ._progress import SLICE
from ._robots import Array
from ._tables import read_table

# Where `scripts/serve` and `lidgpr serve` put the page.
LOCAL_PAGE = "http://127.0.0.1:8080/"

Imported = tuple[_native.Scenario, list[str], list[str]]


class Scenario:
    """A checked description of one run. It is immutable, and gives the same numbers on every platform."""

    __slots__ = ("_engine", "notes")
    _engine: _native.Scenario
    notes: tuple[str, ...]
    """What an import read, and how well its fit predicts the data."""

    def __init__(self, engine: _native.Scenario, notes: tuple[str, ...] = ()) -> None:
        if not isinstance(engine, _native.Scenario):
            raise TypeError("make a scenario with Scenario.preset, load, from_dict, from_link, from_table or from_grid")
        object.__setattr__(self, "_engine", engine)
        object.__setattr__(self, "notes", notes)

    @staticmethod
    def preset(name: str) -> "Scenario":
        """A ready scenario, such as `opening` or `paper`. The command `lidgpr preset` lists them."""
        return Scenario(_native.Scenario.preset(name))

    @staticmethod
    def load(path: FilePath) -> "Scenario":
        """Reads a scenario file."""
        text = read_json_text(path)
        if text.startswith(f'{{"format":"{RECORDING}"'):
            raise Error(f"{path} is a recording, and not a scenario; use Recording.load")
        return _from_json(text)

    @staticmethod
    def from_dict(keys: Mapping[str, Any]) -> "Scenario":
        """Takes what a scenario file holds."""
        return _from_json(to_json("scenario", keys))

    @staticmethod
    def from_link(link: str) -> "Scenario":
        """The scenario in a share link. Nothing is fetched."""
        return Scenario(_native.Scenario.from_link(link))

    @staticmethod
    def from_table(
        table: Any,
        x: Hashable | None = None,
        y: Hashable | None = None,
        value: Hashable | None = None,
        agent: Hashable | None = None,
        time: Hashable | None = None,
        **options: Any,
    ) -> "Scenario":
        """Imports a DataFrame or a dict of columns, and fits the kernel to it.

        With an `agent` or a `time` column its rows are logs to replay, and otherwise points of a field. Unless `x`, `y`
        and `value` are all given, the roles left open are found as in a file. Units come from a column's name, as in
        `depth (m)`, or from a dict in `table.attrs["units"]`. `options` are those of `from_file`.
        """
        columns, roles = read_table(table, {"x": x, "y": y, "value": value, "agent": agent, "time": time})
        stated = _import_options(options | roles)
        return _imported(lambda: _native.import_table(columns, stated))

    @staticmethod
    def from_grid(
        grid: Any,
        x: ArrayLike | None = None,
        y: ArrayLike | None = None,
        times: ArrayLike | None = None,
        origin: Literal["lower", "upper"] = "lower",
        **options: Any,
    ) -> "Scenario":
        """Imports an array or a DataArray as a field for robots to sweep, and fits the kernel to it.

        It is shaped (y, x) or (time, y, x), with NaN where there is no data. `x`, `y` and `times` place its columns,
        rows and frames; a DataArray brings its own, with units. Without them, cell [j, i] lies at x = i and y = j.
        `origin="upper"` turns the rows over, for a picture whose first row is the top. `options` are those of `from_file`.
        """
        if origin not in ("lower", "upper"):
            raise Error(f"origin: must be 'lower' or 'upper', and is {origin!r}")
        read = read_grid(grid)
        read.x = read.x if x is None else x
        read.y = read.y if y is None else y
        read.times = read.times if times is None else times
        if read.values.ndim == 3 and read.values.shape[2] in (3, 4) and read.x is None and read.times is None:
            raise Error("grid: its last axis looks like colours. Choose one, or give `times` if it is (time, y, x)")
        values = read.values[..., ::-1, :] if origin == "upper" else read.values
        stated = _import_options(({"degrees": True} if read.degrees else {}) | options)
        return _imported(
            lambda: _native.import_grid(values.tobytes(), read.axes(), read.frame_times(), read.labels, stated)
        )

    @staticmethod
    def from_file(*paths: FilePath, **options: Any) -> "Scenario":
        """Imports data files as `lidgpr import` does. `options` are its flags, as in `value="zinc"`; `--as` is `role`."""
        files = [(Path(path).name, Path(path).read_bytes()) for path in paths]
        stated = _import_options(options)
        return _imported(lambda: _native.import_files(files, stated))

    def fit(self) -> "Scenario":
        """A copy whose prior and noise are fitted again, to its logs or else to its field."""
        return _imported(lambda: _native.fit(self._engine))

    def replace(self, changes: Mapping[str, Any] | None = None, /, **more: Any) -> "Scenario":
        """A copy with other values, such as `replace({"radio.loss": 0.2, "agents[*].noise_variance": 0.1}, seed=3)`.

        The keys are those of the file, joined by dots, or `team_size`. None gives a key its default. The changes are
        made in order, and only their result is checked.
        """
        entries = {**changes, **more} if isinstance(changes, Mapping) else changes or more
        return Scenario(self._engine.replace(entries_to_json("changes", entries)))

    def to_dict(self) -> dict[str, Any]:
        """What its file holds. Changing the result does not change the scenario."""
        keys: dict[str, Any] = json.loads(self._engine.to_json())
        return keys

    def save(self, path: FilePath) -> None:
        """Writes a file that the page and the command line open."""
        write_whole(path, self._engine.to_json())

    def link(self, page: str = LOCAL_PAGE) -> str:
        """A link that opens it in the page at this address. A scenario too large for a link is refused."""
        return self._engine.link(page)

    def agent_config(self) -> dict[str, Any]:
        """What its robots agree on, without the field, the paths or the network. An `Agent` is built from it."""
        config: dict[str, Any] = json.loads(self._engine.agent_config())
        return config

    @property
    def steps(self) -> int:
        return self._engine.steps()

    @property
    def team_size(self) -> int:
        return self._engine.team_size()

    @property
    def method(self) -> str:
        return self._engine.method()

    @property
    def x(self) -> Array:
        """Of each column of test points."""
        return np.array(self._engine.axes()[0])

    @property
    def y(self) -> Array:
        """Of each row of test points, from the lowest."""
        return np.array(self._engine.axes()[1])

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Scenario is immutable; `replace` gives a changed copy")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and self._engine == other._engine

    def __hash__(self) -> int:
        return hash((self.steps, self.team_size, self.to_dict()["seed"]))

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_json, (self._engine.to_json(), self.notes)

    def __repr__(self) -> str:
        size = f"{self.team_size} agents, {self.steps} steps, {len(self.x)}×{len(self.y)} test points"
        return f"<Scenario {self.to_dict().get('name', '')!r}: {size}, {self.method}>"


def checked(scenario: object) -> Scenario:
    if not isinstance(scenario, Scenario):
        raise Error(
            f"scenario: must be a Scenario, such as Scenario.preset('opening'), and is a {type(scenario).__name__}"
        )
    return scenario


def _from_json(text: str, notes: tuple[str, ...] = ()) -> Scenario:
    return Scenario(_native.Scenario.from_json(text), notes)


def _import_options(options: Mapping[str, Any]) -> str:
    def spelled(key: str, value: Any) -> Any:
        if key == "into":
            return checked(value).to_dict()
        if key in ("role", "angles"):
            return str(value).capitalize()
        # A column, a sheet or a band may be given by its position.
        return str(value) if type(value) is int and key != "epsg" else value

    return to_json("options", {key: spelled(key, value) for key, value in options.items() if value is not None})


def _imported(work: Callable[[], Imported]) -> Scenario:
    """An import is one long call, so it has a thread of its own. Ctrl-C then returns at once, and abandons it."""
    outcome: Future[Imported] = Future()

    def settle() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    thread = Thread(target=settle, daemon=True)
    thread.start()
    while not outcome.done():
        thread.join(SLICE)
    engine, doubts, notes = outcome.result()
    for doubt in doubts:
        warnings.warn(doubt, DataWarning, stacklevel=3)
    return Scenario(engine, tuple(notes))
