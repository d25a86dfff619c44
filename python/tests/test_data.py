"""DataFrames and DataArrays, in and out."""

import sys

import lidgpr
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from lidgpr import Scenario, Simulation
from support import SMALL

pytestmark = pytest.mark.filterwarnings("ignore::lidgpr.DataWarning")

X = np.linspace(500, 610, 12)
Y = np.linspace(200, 270, 8)
HILL = xr.DataArray(
    100 + 10 * np.sin(X / 30) + (Y[:, None] - 200) / 7,
    {"northing": ("northing", Y, {"units": "m"}), "easting": ("easting", X, {"units": "m"})},
    name="height",
    attrs={"units": "m"},
)


def truth_of(scenario):
    return Simulation(scenario.replace(grid=[12, 8])).to_xarray().truth


@pytest.mark.parametrize("hill", [HILL, HILL.T, HILL[::-1, ::-1], HILL.expand_dims("band")])
def test_a_data_array_comes_out_with_its_coordinates_and_units(hill):
    maps = Simulation(Scenario.from_grid(hill).replace(grid=[12, 8])).step(5).to_xarray()
    np.testing.assert_allclose(maps.truth, HILL)
    np.testing.assert_allclose(maps.x, X)
    np.testing.assert_allclose(maps.y, Y)
    assert maps.x.attrs == {"long_name": "easting", "units": "m"}
    assert maps["mean"].attrs == {"long_name": "height", "units": "m"}
    assert (maps["variance"].units, maps["variance"].dims, maps.step) == ("m^2", ("agent", "y", "x"), 5)


def test_a_plain_array_is_indexed_as_the_maps_are():
    np.testing.assert_allclose(truth_of(Scenario.from_grid(HILL.values)), HILL)
    np.testing.assert_allclose(truth_of(Scenario.from_grid(HILL.values, origin="upper")), HILL[::-1])
    np.testing.assert_allclose(truth_of(Scenario.from_grid(HILL.values, x=X, y=Y)).x, X)


def test_a_grid_is_fitted():
    keys = Scenario.from_grid(HILL).to_dict()
    assert HILL.min() < keys["prior_mean"] < HILL.max()
    assert keys["kernel"]["length_scale"] > 10
    assert Scenario.from_grid(HILL).replace(prior_mean=0).fit().to_dict()["prior_mean"] > HILL.min()


def test_masks_and_fill_values_are_no_data():
    holed = HILL.copy()
    holed[0, 0] = -5
    for grid in (np.ma.masked_equal(holed.values, -5), holed.assign_attrs(_FillValue=-5)):
        assert np.isnan(truth_of(Scenario.from_grid(grid))[0, 0])
    assert holed[0, 0] == -5


def test_degrees_are_projected_and_dates_become_a_clock():
    days = pd.date_range("2024-05-01", periods=3)
    frames = xr.concat([HILL, HILL + 1, HILL + 2], pd.Index(days, name="day"))
    globe = frames.rename(easting="lon", northing="lat").assign_coords(lon=X / 100, lat=Y / 100 + 50)
    maps = Simulation(Scenario.from_grid(globe)).step().to_xarray()
    assert "projection" in maps.attrs
    assert (maps.x.units, maps.time) == ("km", days[0])


@pytest.mark.parametrize(
    ("grid", "options", "refusal"),
    [
        (np.ones(5), {}, r"grid: has the shape \(5,\)"),
        (np.ones((9, 9, 3)), {}, "looks like colours"),
        ([["a"]], {}, "grid: must be an array of real numbers"),
        (HILL.values, {"x": Y}, "x: has the shape"),
        (HILL.values, {"times": [1]}, "times: a grid that changes"),
        (HILL.values, {"colour": 1}, "colour: there is no such option"),
        (HILL.to_dataset(), {}, "choose one of its variables: height"),
        (HILL.expand_dims(depth=[1, 2]), {}, "has the dimensions"),
        (HILL.assign_attrs(scale_factor=0.1), {}, "still packed"),
    ],
)
def test_a_bad_grid_is_refused_by_name(grid, options, refusal):
    with pytest.raises(lidgpr.Error, match=refusal):
        Scenario.from_grid(grid, **options)


def buoys():
    hours = pd.date_range("2024-05-01 02:00", periods=6, freq="h", tz="Europe/Berlin")
    rows = [
        {"b": 2**60 + k, "when": hour, "p": 30.0 * k + t, "q": 7.0 * t + k**2, "s": 31 + k + t / 4, "time": -t}
        for t, hour in enumerate(hours)
        for k in range(3)
    ]
    return pd.DataFrame(rows)


@pytest.mark.parametrize(
    "shape", [lambda frame: frame, lambda frame: frame.set_index(["when", "b"]), pd.DataFrame.convert_dtypes]
)
def test_a_data_frames_logs_are_replayed(shape):
    frame = shape(buoys())
    frame.attrs["units"] = {"s": "g/kg"}
    scenario = Scenario.from_table(frame, x="p", y="q", value="s", agent="b", time="when")
    simulation = Simulation(scenario).run()
    np.testing.assert_allclose(pd.DataFrame(simulation.samples)[["x", "y", "value"]], buoys()[["p", "q", "s"]])
    maps = simulation.to_xarray()
    assert (scenario.team_size, simulation.truth, "truth" in maps) == (3, None, False)
    assert (maps["variance"].units, maps.time) == ("(g/kg)^2", np.datetime64("2024-05-01T05:00"))
    assert scenario.notes
    assert len(simulation.plot().axes) == 6


def test_columns_without_a_role_are_left_out():
    columns = buoys().to_dict("list")
    assert Scenario.from_table(columns, x="p", y="q", value="s").to_dict()["field"]["kind"] == "points"
    with pytest.raises(lidgpr.Error, match="value: there is no column 'salt'; the table has 'b', 'when'"):
        Scenario.from_table(columns, x="p", y="q", value="salt")


def test_a_table_equals_its_file_and_warns_of_what_it_skips(tmp_path):
    frame = buoys()[["p", "q", "s"]].set_axis(["x", "y", "zinc"], axis=1)
    frame.loc[4, "zinc"] = np.nan
    frame.to_csv(tmp_path / "soil.csv", index=False)
    with pytest.warns(lidgpr.DataWarning, match="Skipped 1 row"):
        from_table = Scenario.from_table(frame, role="field")
    assert from_table.replace(name=None) == Scenario.from_file(tmp_path / "soil.csv", role="field").replace(name=None)


def test_a_plot_shows_the_chosen_robots_map():
    simulation = Simulation(SMALL.replace({"labels.value": "$ per $^"})).run()
    figure = simulation.plot(agent=2)
    figure.canvas.draw()
    np.testing.assert_array_equal(figure.axes[1].collections[0].get_array(), simulation.mean[2])
    assert figure.axes[0].get_xlim() == (-0.5, 10.5)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="experiment needs pandas: pip install pandas"):
        lidgpr.experiment(SMALL)
