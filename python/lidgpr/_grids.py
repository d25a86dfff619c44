"""An array or a DataArray, as the importer takes it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _labels
from ._convert import floats
from ._errors import Error
from ._robots import Array
from ._tables import seconds

# What marks a dimension: its name, or its coordinate's `axis`, `standard_name` or `units`, all in lower case.
LONGITUDE = {"lon", "long", "longitude", "degrees_east", "degree_east", "degrees_e"}
LATITUDE = {"lat", "latitude", "degrees_north", "degree_north", "degrees_n"}
MARKS = {
    "x": LONGITUDE | {"x", "east", "easting", "projection_x_coordinate"},
    "y": LATITUDE | {"y", "north", "northing", "projection_y_coordinate"},
    "time": {"t", "time", "step"},
}


@dataclass
class Grid:
    # By time, row and column, or by row and column.
    values: Array
    x: ArrayLike | None = None
    y: ArrayLike | None = None
    times: ArrayLike | None = None
    labels: tuple[str, str, str] = ("", "", "")
    degrees: bool = False

    def axes(self) -> list[list[float]]:
        rows, columns = self.values.shape[-2:]
        return [_axis("x", self.x, columns), _axis("y", self.y, rows)]

    def frame_times(self) -> tuple[list[float], bool] | None:
        """With whether they are dates."""
        if self.values.ndim == 2:
            if self.times is not None:
                raise Error("times: a grid that changes must have three axes: time, y and x")
            return None
        kind = np.asarray(self.times).dtype.kind
        times = seconds(np.asarray(self.times)) if kind in "Mm" else self.times
        return _axis("times", times, len(self.values)), kind == "M"


def read_grid(given: Any) -> Grid:
    grid = _from_data_array(given) if hasattr(given, "dims") else Grid(floats("grid", given))
    if grid.values.ndim not in (2, 3) or not grid.values.size:
        raise Error(f"grid: has the shape {grid.values.shape}, and must be (y, x) or (time, y, x)")
    return grid


def _axis(key: str, given: ArrayLike | None, length: int) -> list[float]:
    centres = np.arange(length, dtype=float) if given is None else floats(key, given)
    if centres.shape != (length,):
        raise Error(f"{key}: has the shape {centres.shape}, and the grid needs {length} values")
    return [float(centre) for centre in centres]


def _from_data_array(array: Any) -> Grid:
    if hasattr(array, "data_vars"):
        raise Error(f"grid: is a Dataset; choose one of its variables: {', '.join(map(str, array.data_vars))}")
    for key in ("scale_factor", "add_offset"):
        if array.attrs.get(key, key == "scale_factor") != (key == "scale_factor"):
            raise Error(f"grid: its values are still packed with a {key}; open it with mask_and_scale=True")
    array = array.squeeze([name for name in array.dims if array.sizes[name] == 1 and array.ndim > 2])
    dims = _dimensions(array)
    array = array.transpose(*[dims[role] for role in ("time", "y", "x") if role in dims])
    values = floats("grid", array.values)
    for key in ("_FillValue", "missing_value"):
        values[np.isin(array.values, array.attrs.get(key, []))] = np.nan
    x = array[dims["x"]]
    y = array[dims["y"]]
    times = array[dims["time"]].values if "time" in dims else None
    degrees = bool(_marks(x) & LONGITUDE and _marks(y) & LATITUDE)
    return Grid(values, x.values, y.values, times, (_label(x), _label(y), _label(array)), degrees)


def _dimensions(array: Any) -> dict[str, Any]:
    """The dimension of each role. Where x and y are not marked, they are the last two."""
    dims = {role: name for role, marks in MARKS.items() for name in array.dims if _marks(array[name]) & marks}
    for name in array.dims:
        if array[name].dtype.kind in "Mm":
            dims["time"] = name
    others = [name for name in array.dims if name not in dims.values()]
    for role in ("x", "y"):
        if role not in dims and others:
            dims[role] = others.pop()
    if others or len(set(dims.values())) != len(dims) or not {"x", "y"} <= dims.keys():
        raise Error(f"grid: has the dimensions {array.dims}, and needs y, x and perhaps time; use .sel() or .rename()")
    return dims


def _marks(coordinate: Any) -> set[str]:
    marks = [coordinate.name, *(coordinate.attrs.get(key) for key in ("axis", "standard_name", "units"))]
    return {str(mark).lower() for mark in marks}


def _label(array: Any) -> str:
    name = array.attrs.get("long_name", array.name)
    unit = array.attrs.get("units")
    return "" if name is None and not unit else _labels.join("value" if name is None else name, unit)
