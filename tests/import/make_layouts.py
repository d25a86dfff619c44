"""Writes layouts.zip: a matrix of GeoTIFF, NetCDF and NumPy layouts, and what GDAL, xarray and NumPy read from each.

    python3 tests/import/make_layouts.py [OUTPUT SHARE]

Needs rasterio (GDAL), xarray, netCDF4, cftime and pyproj from PyPI. It writes a share of the combinations, drawn at random.
A SHARE of 3 writes them all, and the test reads such an OUTPUT if the variable LIDGPR_LAYOUTS names it.
"""

import itertools
import json
import random
import sys
import tempfile
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import pyproj
import rasterio
import xarray as xr
from rasterio.transform import Affine

Case = dict[str, Any]
# Tiles of 16 leave part of one on the right and at the bottom.
COLUMNS = 19
ROWS = 17


def combinations(share: float, **choices: list[Any]) -> Iterator[Case]:
    draw = random.Random(1)
    for values in itertools.product(*choices.values()):
        if draw.random() < share:
            yield dict(zip(choices, values, strict=True))


def pattern(dtype: str, layers: int, rows: int, columns: int) -> Any:
    """Every layer, row and column differs. Signed types go below zero, and wide types beyond one byte."""
    layer, row, column = np.indices((layers, rows, columns))
    kind = np.dtype(dtype)
    values = (37 * layer + 5 * row + 3 * column + row * column % 3) % 120 + 1
    values = values * (1 if kind.itemsize == 1 else 10) - (65 if kind.kind in "if" else 0)
    return (values + (0.5 if kind.kind == "f" else 0)).astype(kind)


def expected(values: Any, x: Any, y: Any) -> Case:
    """Frames of rows from the lowest y up, with the first and last centres."""
    values = np.ma.filled(np.ma.asarray(values).astype(float), np.nan).reshape(-1, len(y), len(x))
    values = values[:, np.argsort(y)][:, :, np.argsort(x)]
    frames = np.where(np.isnan(values), None, values.round(6)).tolist()
    return {"frames": frames, "x": [float(min(x)), float(max(x))], "y": [float(min(y)), float(max(y))]}


def geotiff(path: Path, case: Case) -> Case:
    values = pattern(case["dtype"], case["bands"], ROWS, COLUMNS)
    compress, predictor = case["compression"]
    options: Case = {"compress": compress, "interleave": case["interleave"], "endianness": case["order"]}
    options["predictor"] = min(predictor, 3 if values.dtype.kind == "f" else 2)
    options |= {"tiled": True, "blockxsize": 16, "blockysize": 16} if case["tiled"] else {"blockysize": 4}
    extra = case["extra"]
    if extra in ("nodata", "sparse"):
        options |= {"nodata": 0, "sparse_ok": extra == "sparse"}
        values[:, :16, :16] = 0
        values[:, :4] = 0
    options |= {"white": {"photometric": "miniswhite"}, "big": {"bigtiff": "yes"}}.get(extra, {})
    if extra == "bits" and values.dtype in (np.uint8, np.uint16, np.float32):
        options |= {"nbits": {1: 7, 2: 12, 4: 16}[values.itemsize], "predictor": 1}
    transform = Affine(30, 0, 552_000, 0, 20 if extra == "south_up" else -20, 5_272_000)
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=True):
        size = (COLUMNS, ROWS, case["bands"])
        with rasterio.open(path, "w", "GTiff", *size, "EPSG:32610", transform, values.dtype, **options) as file:
            if extra == "point":
                file.update_tags(AREA_OR_POINT="Point")
            if extra == "scaled":
                file.scales = [0.5 + band for band in range(file.count)]
                file.offsets = [7.0] * file.count
            file.write(values)
            if extra == "mask":
                file.write_mask(np.indices((ROWS, COLUMNS)).sum(0) % 5 > 0)
                file.build_overviews([2])
    with rasterio.open(path) as file:
        band = file.count
        read = file.read(band, masked=True).astype(float) * file.scales[-1] + file.offsets[-1]
        x = [file.xy(0, column)[0] for column in range(COLUMNS)]
        y = [file.xy(row, 0)[1] for row in range(ROWS)]
        return {"band": str(band), "epsg": file.crs.to_epsg(), **expected(read, x, y)}


def netcdf(path: Path, case: Case) -> Case:
    is_new = case["format"] == "NETCDF4"
    group = "inner" if is_new and case["order"] == "tzyx" else None
    x_name, y_name, x_unit, y_unit, x, y = {
        "degrees": ("lon", "lat", "degrees_east", "degrees_north", 10.0, 50.0),
        "unnamed": ("x", "y", "", "", 10.0, 50.0),
        "metres": ("x", "y", "m", "m", 552e3, 5272e3),
        "kilometres": ("x", "y", "km", "km", 552.0, 5272.0),
    }[case["axes"]]
    axes = {"t": ("time", [0, 6, 12]), "z": ("depth", [5, 20]), "x": (x_name, x + np.arange(5) / 4)}
    axes["y"] = (y_name, y + np.arange(4)[:: case["direction"]] / 2)
    units, calendar = case["time"]
    with netCDF4.Dataset(path, "w", format=case["format"]) as root:
        # A group beside the one that is read has the same names for other places.
        for name, shift in ([("other", 30)] if group else []) + [(group, 0)]:
            file = root.createGroup(name) if name else root
            for letter in case["order"]:
                axis, values = axes[letter]
                file.createDimension(axis, len(values))
                file.createVariable(axis, "f8", (axis,))[:] = np.add(values, shift)
                file[axis].units = {"t": units, "z": "m", "x": x_unit, "y": y_unit}[letter]
            if "t" in case["order"]:
                file["time"].calendar = calendar
            dtype, fill, attributes = case["packing"]
            dimensions = [axes[letter][0] for letter in case["order"]]
            variable = file.createVariable("tas", dtype, dimensions, fill_value=fill, zlib=is_new)
            variable.setncatts(attributes)
            variable.set_auto_maskandscale(False)
            stored = pattern(dtype, variable.size // 20, 4, 5)
            stored[:, 1, 2] = attributes.get("missing_value", fill)
            variable[:] = stored.reshape(variable.shape)
            if x_name == "x":
                system = pyproj.CRS(32_610 if x_unit else 4_326)
                text = system.to_wkt("WKT1_GDAL" if case["direction"] < 0 else "WKT2_2019")
                file.createVariable("crs", "i4").crs_wkt = text
                variable.grid_mapping = "crs"
    coder = xr.coders.CFDatetimeCoder(use_cftime=True)
    with xr.open_dataset(path, group=group, decode_times=coder) as data:
        read = data["tas"].sel(depth=20) if "z" in case["order"] else data["tas"]
        stretch = 1e3 if x_unit == "km" else 1
        found = expected(
            read.transpose(..., y_name, x_name).values, stretch * data[x_name].values, stretch * data[y_name].values
        )
        found |= {"variable": f"{group}/tas" if group else "tas", "epsg": 32_610 if x_unit in ("m", "km") else None}
        if "t" in case["order"]:
            found["start"] = data["time"].values[0].change_calendar("proleptic_gregorian").isoformat() + "Z"
        return found | ({"level": "depth=20"} if "z" in case["order"] else {})


def array(path: Path, case: Case) -> Case:
    values = np.asarray(pattern(case["dtype"], 1, 5, 8)[0].astype(case["bytes"] + case["dtype"]), order=case["order"])
    with path.open("wb") as file:
        np.lib.format.write_array(file, values, case["version"])
    return expected(np.load(path), np.arange(8), np.arange(5)[::-1])


def cases(share: float) -> Iterator[tuple[str, Any, Case]]:
    for case in combinations(
        share / 3,
        dtype=["u1", "i1", "u2", "i2", "u4", "i4", "f4", "f8"],
        bands=[1, 2, 4, 5],
        interleave=["pixel", "band"],
        tiled=[False, True],
        compression=[("none", 1), ("packbits", 1), ("lzw", 1), ("lzw", 2), ("deflate", 2), ("deflate", 3)],
        order=["little", "big"],
        extra=["nodata", "sparse", "mask", "scaled", "white", "big", "bits", "point", "south_up"],
    ):
        yield "tif", geotiff, case
    for case in combinations(
        share,
        format=["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF4"],
        order=["yx", "xy", "tyx", "xyt", "tzyx"],
        axes=["degrees", "unnamed", "metres", "kilometres"],
        direction=[1, -1],
        packing=[
            ("f4", np.nan, {}),
            ("f8", None, {"missing_value": -1.0}),
            ("i2", -32_000, {"scale_factor": 0.25, "add_offset": 273.0}),
            ("i1", -1, {"_Unsigned": "true"}),
        ],
        time=[
            ("hours since 2020-01-01", "standard"),
            ("days since 1850-1-1 12:00:00", "proleptic_gregorian"),
            ("minutes since 2000-01-01 00:00:00 -06:00", "gregorian"),
            ("days since 1500-03-01 00:00:0.0", "standard"),
        ],
    ):
        yield "nc", netcdf, case
    numbers = ["u1", "i2", "i8", "f2", "f4", "f8"]
    for case in combinations(6 * share, dtype=numbers, bytes=["<", ">"], order=["C", "F"], version=[(1, 0), (2, 0)]):
        yield "npy", array, case


def main() -> None:
    warnings.simplefilter("ignore")
    output, share = sys.argv[1:] or [str(Path(__file__).with_name("layouts.zip")), str(1 / 40)]
    listed = {}
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, (ending, write, case) in enumerate(cases(float(share))):
            path = Path(folder) / f"{number}.{ending}"
            listed[path.name] = {"case": str(case), **write(path, case)}
            archive.writestr(zipfile.ZipInfo(path.name), path.read_bytes(), zipfile.ZIP_DEFLATED)
        archive.writestr(zipfile.ZipInfo("expected.json"), json.dumps(listed), zipfile.ZIP_DEFLATED)
    print(len(listed), "layouts")


if __name__ == "__main__":
    main()
