"""Writes the files in formats/ with other people's programs, so that our readers are checked against theirs.

Needs rasterio (GDAL), xarray, netCDF4, openpyxl and Pillow from PyPI, and `soffice` and `ogr2ogr` on the PATH.
Every grid holds 10 × column + row, with rows counted from the south, and one cell has no data.
"""

import datetime
import gzip
import subprocess
import tempfile
import zipfile
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import openpyxl
import rasterio
import xarray as xr
from PIL import Image
from rasterio.transform import Affine

OUT = Path(__file__).parent / "formats"
ORDINARY = Path(__file__).parent / "ordinary"
GRID = np.array([[10.0 * column + row for column in range(4)] for row in range(3)])
GRID[1, 2] = np.nan
UTM = Affine(30, 0, 552_000, 0, -30, 5_272_090)
LONGITUDES, LATITUDES = [10.0, 10.5, 11.0, 11.5], [59.0, 59.5, 60.0]


def geotiff(name: str, bands: list[Any], dtype: str, nodata: float, **options: Any) -> Any:
    options = {"crs": "EPSG:32610", "transform": UTM, **options}
    file = rasterio.open(OUT / name, "w", "GTiff", 4, 3, len(bands), dtype=dtype, nodata=nodata, **options)
    file.write(np.nan_to_num(np.array(bands)[:, ::-1], nan=nodata).astype(dtype))
    return file


def geotiffs() -> None:
    geotiff("utm.tif", [GRID], "float32", -3.4028235e38).close()
    tiles = {"tiled": True, "blockxsize": 16, "blockysize": 16}
    geotiff("tiled.tif", [GRID], "float64", np.nan, compress="deflate", predictor=3, bigtiff="yes", **tiles).close()
    with geotiff("packed.tif", [(GRID - 5) / 0.5], "int16", -32768, compress="lzw", predictor=2, endianness="big") as f:
        f.scales, f.offsets, f.units, f.descriptions = [0.5], [5], ["K"], ["warmth"]
    with geotiff("point.tif", [GRID], "uint8", 255) as f:
        f.update_tags(AREA_OR_POINT="Point")
    for interleave in ["pixel", "band"]:
        with geotiff(f"two_{interleave}.tif", [-GRID, GRID], "float32", -9999, interleave=interleave) as f:
            f.descriptions = ["cold", "warm"]
    degrees = Affine(0.5, 0, 9.75, 0, -0.5, 60.25)
    geotiff("degrees.tif", [GRID], "float32", -9999, crs="EPSG:4326", transform=degrees).close()
    geotiff("own_system.tif", [GRID], "float32", -9999, crs="+proj=laea +lat_0=40 +lon_0=5 +datum=WGS84").close()
    geotiff("turned.tif", [GRID], "float32", -9999, transform=Affine(3, -4, 1000, 4, 3, 2000)).close()


def netcdfs() -> None:
    lon = ("lon", LONGITUDES, {"units": "degrees_east"})
    lat = ("lat", LATITUDES, {"units": "degrees_north"})
    days = np.array(["2024-05-01", "2024-05-02", "2024-05-04"], "datetime64[ns]")
    plain = xr.Dataset({"sst": (("lat", "lon"), GRID, {"units": "degC"})}, {"lon": lon, "lat": lat})
    packed = {"sst": {"dtype": "int16", "scale_factor": 0.5, "add_offset": 5.0, "_FillValue": -999}}
    plain.isel(lat=slice(None, None, -1)).to_netcdf(OUT / "classic.nc", format="NETCDF3_CLASSIC", encoding=packed)
    plain.transpose().to_netcdf(OUT / "transposed.nc", encoding={"sst": {"zlib": True, "dtype": "float32"}})
    # As a cut across Greenwich comes from a grid that runs from 0° to 360°, and the same cut from west to east.
    across = plain.assign_coords(lon=("lon", [359.0, 359.5, 0.0, 0.5], lon[2]))
    across.sortby("lon").to_netcdf(OUT / "greenwich_sorted.nc", format="NETCDF3_CLASSIC")
    across.to_netcdf(OUT / "greenwich.nc", format="NETCDF3_CLASSIC")
    cube = np.array([[GRID + 100 * day, -GRID] for day in range(3)])
    axes = ("time", "depth", "lat", "lon")
    changing = xr.Dataset({"salt": (axes, cube + 1), "temp": (axes, cube)}, {"lon": lon, "lat": lat, "time": days})
    changing.assign_coords(depth=[0.5, 10]).to_netcdf(
        OUT / "changing.nc", format="NETCDF3_64BIT", unlimited_dims=["time"]
    )
    x, y = np.meshgrid(LONGITUDES, LATITUDES)
    swath = xr.Dataset({"sst": (("j", "i"), GRID)}, {"lon": (("j", "i"), x + 0.1 * y - 6), "lat": (("j", "i"), y)})
    swath.to_netcdf(OUT / "swath.nc", format="NETCDF3_CLASSIC")
    names = ("station", ["Oslo", "Moss", "Ski", "Son"], {"cf_role": "timeseries_id"})
    places = {"lon": ("station", LONGITUDES), "lat": ("station", [59.0, 60.0, 59.5, 59.0]), "name": names, "time": days}
    xr.Dataset({"no2": (("time", "station"), GRID)}, places).to_netcdf(OUT / "stations.nc")
    with netCDF4.Dataset(OUT / "huge.nc", "w") as file:
        file.createVariable("unwritten", "f4", [file.createDimension(name, 100_000) for name in "ab"], zlib=True)
    with netCDF4.Dataset(OUT / "ragged.nc", "w", format="NETCDF3_CLASSIC") as file:
        file.createDimension("obs", 5)
        file.createDimension("trajectory", 2)
        columns: list[tuple[str, str, str, list[float], dict[str, str]]] = [
            ("id", "i4", "trajectory", [71, 72], {"cf_role": "trajectory_id"}),
            ("size", "i4", "trajectory", [3, 2], {"sample_dimension": "obs"}),
            ("time", "f8", "obs", [0, 1, 2, 0, 1], {"units": "hours since 2024-05-01 00:00:00"}),
            ("lon", "f4", "obs", [10, 10.1, 10.2, 11, 11.1], {"units": "degrees_east"}),
            ("lat", "f4", "obs", [59, 59.1, 59.3, 60, 60.1], {"units": "degrees_north"}),
            ("temp", "f4", "obs", [1.1, 2.2, 3.3, 4.4, 5.5], {}),
        ]
        for name, kind, dimension, values, attributes in columns:
            file.createVariable(name, kind, dimension).setncatts(attributes)
            file[name][:] = values


def merged_workbook() -> None:
    """As pandas writes an index of several levels, with a cell merged down each station's rows."""
    book = openpyxl.Workbook()
    book.active.append(["station", "lat", "date", "temp", "lon"])
    for first, name in [(2, "Moss"), (5, "Oslo")]:
        for day in range(3):
            book.active.append([name, 59 + first / 10, datetime.date(2024, 5, 1 + day), first + day**2, first * 2])
        for column in "ABE":
            book.active.merge_cells(f"{column}{first}:{column}{first + 2}")
    book.save(OUT / "merged.xlsx")


def workbooks() -> None:
    book = openpyxl.Workbook()
    book.active.title = "About"
    book.active.append(["Two buoys in May"])
    for title, sign in [("Warm", 1), ("Cold", -1)]:
        sheet = book.create_sheet(title)
        rows: list[list[Any]] = [[], [None, "Survey"], [None, "buoy", "date", "time", "lat", "lon", "temp"]]
        for day, hour, value in [(2, 9, 3.125), (1, 23, 2.5), (1, 8, 1.234)]:
            moment = [datetime.date(2024, 5, day), datetime.time(hour, 30)]
            rows.append([None, "b1", *moment, 59 + hour / 100, 10 + day / 10, sign * value])
        rows.append([None, "b1", datetime.date(2024, 5, 3), datetime.time(1), 59, 10, "=NA()"])
        for row in rows:
            sheet.append(row)
    with tempfile.TemporaryDirectory() as folder:
        book.save(f"{folder}/buoys.xlsx")
        for ending in ["xlsx", "xls", "ods"]:
            command = [
                "soffice",
                f"-env:UserInstallation=file://{folder}/profile",
                "--headless",
                "--convert-to",
                ending,
            ]
            subprocess.run([*command, "--outdir", OUT, f"{folder}/buoys.xlsx"], check=True)


def vectors() -> None:
    def convert(name: str, driver: str, source: str, *options: str) -> None:
        (OUT / name).unlink(missing_ok=True)
        subprocess.run(["ogr2ogr", "-f", driver, OUT / name, ORDINARY / source, *options], check=True)

    convert("utm.geojson", "GeoJSON", "points.geojson", "-t_srs", "EPSG:32610")
    convert("sequence.geojsons", "GeoJSONSeq", "points.geojson")
    convert("line.geojson", "GeoJSON", "track.gpx", "tracks", "--config", "GPX_ELE_AS_25D", "YES")
    convert("waypoints.gpx", "GPX", "points.geojson", "-dsco", "GPX_USE_EXTENSIONS=YES")


def pictures_and_archives() -> None:
    Image.fromarray(np.array([[0, 257], [32_896, 65_535], [100, 200]], np.uint16)).save(OUT / "deep.png")
    exif = Image.Exif()
    exif[0x0112] = 6  # Turn clockwise to show.
    Image.fromarray(np.kron([[40, 200]], np.ones((8, 8))).astype(np.uint8)).save(OUT / "turned.jpg", exif=exif)
    table = (ORDINARY / "hemi_col.csv").read_bytes()
    (OUT / "track.csv.gz").write_bytes(gzip.compress(table, mtime=0))
    with zipfile.ZipFile(OUT / "robots.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name in ["logs/ada.csv", "logs/bo.csv", "__MACOSX/._ada.csv"]:
            archive.writestr(name, table)


if __name__ == "__main__":
    for write in [geotiffs, netcdfs, merged_workbook, workbooks, vectors, pictures_and_archives]:
        write()
