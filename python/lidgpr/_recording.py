"""A run as plain data, and its file. docs/python.md describes the format."""

import base64
import json
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _log
from ._errors import Error
from ._files import RECORDING, FilePath, read_json_text, write_whole
from ._log import LINKS, SCORES, Table
from ._playthrough import explorer_speeds
from ._robots import Array
from ._scenario import Scenario

VERSION = 1


@dataclass(frozen=True, eq=False, repr=False)
class Recording:
    """What a simulation did. It holds no code, and its tables are those of `Simulation`."""

    scenario: Scenario
    method: str
    planner: str | None
    trail: Array
    """x, y and the reading or NaN, by step from 0 and by agent."""
    link_rows: Array
    score_rows: Array
    map_steps: tuple[int, ...]
    """The steps that have maps. A large run keeps only every second, or fourth, and so on, and its last."""
    mean: NDArray[np.float32]
    """Shaped (map step, agent, y, x)."""
    variance: NDArray[np.float32]

    @property
    def samples(self) -> Table:
        return _log.samples(self.trail)

    @property
    def links(self) -> Table:
        return _log.table(LINKS, self.link_rows)

    @property
    def scores(self) -> Table:
        return _log.team_scores(self.score_rows)

    @property
    def agent_scores(self) -> Table:
        return _log.agent_scores(self.score_rows)

    def retraced(self) -> Scenario:
        """The scenario with its explorers tied to the paths that they took, so that any method gets the same samples."""
        return with_tracks(self.scenario, self.trail[..., :2])

    def save(self, path: FilePath) -> None:
        keys = {
            "format": RECORDING,
            "version": VERSION,
            "method": self.method,
            "planner": self.planner,
            "steps": len(self.trail) - 1,
            "scenario": self.scenario.to_dict(),
            "trail": _with_nulls(self.trail),
            "links": self.links.tolist(),
            "scores": {name: _with_nulls(self.score_rows[..., place]) for place, name in enumerate(SCORES)},
            "maps": {"steps": self.map_steps, "mean": _pack(self.mean), "variance": _pack(self.variance)},
        }
        write_whole(path, json.dumps(keys, allow_nan=False, separators=(",", ":")) + "\n")

    @staticmethod
    def load(path: FilePath) -> "Recording":
        """Reads what `Simulation.save` wrote. A damaged file, or one of a later version, is refused."""
        try:
            keys = json.loads(read_json_text(path))
        except (json.JSONDecodeError, RecursionError) as error:
            raise Error(f"{path} is malformed JSON: {error}") from None
        if not isinstance(keys, dict) or keys.get("format") != RECORDING:
            raise Error(f"{path} is not a recording. If it is a scenario, use Scenario.load")
        if keys.get("version") != VERSION:
            raise Error(f"version: this package reads recordings of version {VERSION}, and not {keys.get('version')}")
        try:
            return _read(keys)
        except KeyError as error:
            raise Error(f"{path} is damaged: the key {error} is missing") from None
        except (TypeError, ValueError) as error:
            raise Error(f"{path} is damaged: {error}") from None

    def __repr__(self) -> str:
        return f"<Recording of {self.method} over {len(self.trail) - 1} steps>"


def with_tracks(scenario: Scenario, paths: Array) -> Scenario:
    if len(paths) == 1:
        return scenario
    explorers = [index for index, speed in enumerate(explorer_speeds(scenario.to_dict())) if speed is not None]
    return scenario.replace({f"agents[{i}].path": {"kind": "track", "positions": paths[1:, i]} for i in explorers})


def _read(keys: dict[str, Any]) -> Recording:
    scenario = Scenario.from_dict(keys["scenario"])
    by_step = (keys["steps"] + 1, scenario.team_size)
    map_steps = tuple(keys["maps"]["steps"])
    if sorted(set(map_steps) & set(range(min(keys["steps"], scenario.steps) + 1))) != list(map_steps):
        raise Error("maps.steps: must be steps of the run, in rising order")
    shape = (len(map_steps), scenario.team_size, len(scenario.y), len(scenario.x))
    links = keys["links"] or np.empty((0, len(LINKS)))
    return Recording(
        scenario=scenario,
        method=keys["method"],
        planner=keys["planner"],
        trail=_shaped("trail", keys["trail"], (*by_step, 3)),
        link_rows=_shaped("links", links, (len(links), len(LINKS))),
        score_rows=np.stack([_shaped(f"scores.{name}", keys["scores"][name], by_step) for name in SCORES], axis=-1),
        map_steps=map_steps,
        mean=_unpack("maps.mean", keys["maps"]["mean"], shape),
        variance=_unpack("maps.variance", keys["maps"]["variance"], shape),
    )


def _with_nulls(values: Array) -> Any:
    cells = values.astype(object)
    cells[~np.isfinite(values)] = None
    return cells.tolist()


def _shaped(key: str, cells: Any, shape: tuple[int, ...]) -> Array:
    values = np.array(cells, dtype=float)
    if values.shape != shape:
        raise Error(f"{key}: has the shape {values.shape}, and must have {shape}")
    return values


def _pack(maps: NDArray[np.float32]) -> str:
    return base64.b64encode(maps.astype("<f4").tobytes()).decode()


def _unpack(key: str, text: str, shape: tuple[int, ...]) -> NDArray[np.float32]:
    raw = base64.b64decode(text, validate=True)
    if len(raw) != 4 * np.prod(shape):
        raise Error(f"{key}: has {len(raw)} bytes, and must have {4 * np.prod(shape)}")
    return np.frombuffer(raw, dtype="<f4").astype(np.float32).reshape(shape)
