"""A DataFrame, or a dict of columns, as the importer takes it."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from . import _labels
from ._convert import floats
from ._errors import Error
from ._robots import Array

# A name, a kind, and the cells as floats or as texts.
Column = tuple[str, str, bytes, list[str]]


def read_table(table: Any, roles: Mapping[str, Hashable | None]) -> tuple[list[Column], dict[str, str]]:
    """The columns, and the importer's options for their roles."""
    columns = _columns_of(table)
    stated = {role: name for role, name in roles.items() if name is not None}
    for role, name in stated.items():
        if name not in columns and name != "none":
            raise Error(f"{role}: there is no column {name!r}; the table has {', '.join(map(repr, columns))}")
    options = dict.fromkeys(stated, "none")
    if {"x", "y", "value"} <= stated.keys():
        # The caller has said what the table is, so no other column may be guessed into a role.
        columns = {name: cells for name, cells in columns.items() if name in stated.values()}
        options |= {role: "none" for role in ("agent", "time")}
    units = getattr(table, "attrs", {}).get("units")
    labels = {name: _labels.join(name, units.get(name) if isinstance(units, Mapping) else None) for name in columns}
    options |= {role: labels[name] for role, name in stated.items() if name in columns}
    return [_column(labels[name], cells) for name, cells in columns.items()], options


def seconds(times: Any) -> Array:
    """Of NumPy's dates since 1970, or of its durations."""
    origin = np.datetime64(0, "s") if times.dtype.kind == "M" else np.timedelta64(0, "s")
    return np.asarray((times - origin) / np.timedelta64(1, "s"))


def _columns_of(table: Any) -> dict[Hashable, Any]:
    if isinstance(table, np.ndarray) and table.dtype.names:
        return {name: table[name] for name in table.dtype.names}
    if isinstance(table, Mapping):
        return dict(table)
    if not hasattr(table, "columns"):
        raise Error(f"table: must be a DataFrame or a dict of columns, and is a {type(table).__name__}")
    names = list(table.columns)
    for name in names:
        if names.count(name) > 1:
            raise Error(f"table: has two columns called {name!r}")
    levels = [name for name in getattr(getattr(table, "index", None), "names", []) if name is not None]
    return {name: table.index.get_level_values(name) for name in levels} | {name: table[name] for name in names}


def _column(label: str, cells: Any) -> Column:
    if getattr(getattr(cells, "dtype", None), "tz", None) is not None:
        cells = getattr(cells, "dt", cells).tz_convert(None)
    values = np.asanyarray(cells)
    if values.ndim != 1:
        raise Error(f"column `{label}`: has the shape {values.shape}, and must be flat")
    if values.dtype.kind in "Mm":
        return label, "dates" if values.dtype.kind == "M" else "numbers", seconds(values).tobytes(), []
    # Whole numbers go as text, since long identifiers would be rounded into one another.
    if values.dtype.kind == "f":
        return label, "numbers", floats(f"column `{label}`", values).tobytes(), []
    missing = np.asarray(cells.isna()) if hasattr(cells, "isna") else np.ma.getmaskarray(values)
    return label, "text", b"", ["" if gap else _text(cell) for cell, gap in zip(values.tolist(), missing, strict=True)]


def _text(cell: object) -> str:
    if isinstance(cell, bytes):
        return cell.decode(errors="replace")
    if isinstance(cell, bool):
        return str(int(cell))
    return "" if cell is None or cell != cell else str(cell)
