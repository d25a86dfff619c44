"""A run's maps for xarray."""

import json
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _labels
from ._extras import need
from ._robots import Array, Map
from ._scenario import Scenario

if TYPE_CHECKING:
    from xarray import Dataset

# A step of so many of these seconds is that many calendar months.
MONTH = 2_629_746


def dataset(scenario: Scenario, step: int, method: str, maps: Sequence[Map], truth: Array | None) -> "Dataset":
    """`maps` are the fused ones and then the local ones."""
    need("xarray", "to_xarray")
    import xarray

    keys = scenario.to_dict()
    x, y, value = (_labels.split(keys.get("labels", {}).get(axis, "")) for axis in ("x", "y", "value"))
    squared = {"long_name": f"variance of {value['long_name']}"} if value else {}
    if "units" in value:
        squared["units"] = f"{value['units']}^2" if value["units"].isalpha() else f"({value['units']})^2"
    variables: dict[str, Any] = {}
    for prefix, (mean, variance) in zip(["", "local_"], maps, strict=True):
        variables[f"{prefix}mean"] = (("agent", "y", "x"), mean, value)
        variables[f"{prefix}variance"] = (("agent", "y", "x"), variance, squared)
    if truth is not None:
        variables["truth"] = (("y", "x"), truth, value)
    coordinates: dict[str, Any] = {
        "agent": np.arange(scenario.team_size),
        "y": ("y", scenario.y, y),
        "x": ("x", scenario.x, x),
        "step": step,
    }
    if "clock" in keys:
        coordinates["time"] = _time_of(step, **keys["clock"])
    attributes = {"title": keys.get("name", ""), "method": method, "seed": keys["seed"]}
    if "projection" in keys:
        attributes["projection"] = json.dumps(keys["projection"])
    return xarray.Dataset(variables, coordinates, attributes)


def _time_of(step: int, start: str, seconds_per_step: float) -> Any:
    import pandas

    first = pandas.Timestamp(start).tz_convert(None)
    months, rest = divmod(seconds_per_step, MONTH)
    if rest == 0:
        return (first + pandas.DateOffset(months=int(months) * (step - 1))).to_datetime64()
    return (first + pandas.Timedelta(seconds=seconds_per_step * (step - 1))).to_datetime64()
