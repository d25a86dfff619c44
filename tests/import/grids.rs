//! The rasters and NetCDF files in ordinary/. The expected figures are those of GDAL and xarray.

use crate::command::{FOLDER, Imported, assert_refused, bytes, ordinary, text};
use serde_json::{Value, json};

/// The count, the sum and the first of the cells with data, from the lowest row up.
fn digest(imported: &Imported) -> [f64; 3] {
    let rows: Vec<Vec<Option<f64>>> = serde_json::from_value(imported.scenario["field"]["rows"].clone()).unwrap();
    let cells: Vec<f64> = rows.concat().into_iter().flatten().collect();
    [cells.len() as f64, cells.iter().sum(), cells[0]]
}

fn centre(arguments: &str) -> Value {
    ordinary(arguments).scenario["projection"]["centre"].take()
}

#[test]
fn bands_tiles_and_cells_without_data() {
    for (arguments, expected) in [
        ("four_bands_predictor.tif --band 2", [2000.0, 206000.0, 137.0]),
        ("four_bands_plain.tif --band 4", [2000.0, 286000.0, 177.0]),
        ("tiled_planes.tif --band 2", [1600.0, -1279200.0, -1560.0]),
        ("white_is_zero.tif", [48.0, 6168.0, 150.0]),
        ("sparse.tif", [1744.0, 332720.0, 217.0]),
        ("tiff_mask.tif", [132.0, 27691.026, 220.49]),
        ("raster_code.tif", [132.0, 27606.0, 220.0]),
        ("escaped_label.tif", [48.0, 301.68, 6.5]),
        ("unsigned.nc", [48.0, 6168.0, 150.0]),
    ] {
        let found = digest(&ordinary(arguments));
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.01), "{arguments}: {found:?}");
    }
    assert_eq!(digest(&ordinary("raster_code.tif --keep-codes"))[0], 192.0);
    assert_eq!(ordinary("escaped_label.tif").scenario["labels"]["value"], "T & <x> (°C)");
}

#[test]
fn the_coordinate_system_is_kept() {
    for name in ["kilometers.nc", "stations_projected.nc", "sidecars.zip"] {
        assert_eq!(ordinary(name).scenario["projection"], json!({"kind": "epsg", "code": 32_610}), "{name}");
    }
    for name in ["kilometers.nc", "sidecars.zip"] {
        let grid = ordinary(name);
        assert!((grid.number("/field/x/0") - 500_015.0).abs() + (grid.number("/field/y/1") - 3_999_985.0).abs() < 1e-6);
    }
    assert_eq!(centre("esri_with_prj.zip"), json!([12.0, 58.5]));
    assert_eq!(centre("xy_in_degrees.nc")[1], 59.98);
    assert_eq!(centre("gda2020.geojson")[0], 145.05);
    let nad27 = ordinary("nad27.tif").scenario;
    let tiff = bytes("export - --step 1 --format geotiff", nad27.to_string()).unwrap().0;
    assert_eq!(text("", tiff).scenario["projection"]["datum"], 4_267);
}

#[test]
fn the_variables_own_coordinates_place_it() {
    assert_eq!(centre("groups.nc --variable south/tas"), json!([13.5, -47.5]));
    for name in ["two_grids.nc", "rotated_pole.nc", "curvilinear.nc"] {
        let [longitude, latitude]: [f64; 2] = serde_json::from_value(centre(name)).unwrap();
        assert!((longitude - 10.425).abs() + (latitude - 50.18).abs() < 0.02, "{name}");
    }
    for (name, times) in [("curvilinear.nc", 5), ("wrf.nc", 3), ("curved_time.nc", 4)] {
        let scenario = ordinary(name).warned("curved").scenario;
        assert_eq!(scenario["field"]["frames"].as_array().unwrap().len(), times);
        assert_eq!(scenario["clock"]["start"], "2020-01-01T00:00:00Z");
    }
}

#[test]
fn a_curved_grid_keeps_its_values_in_their_places() {
    // The file holds 100 + column + 10 row, at longitude 10 + 0.1 column + 0.03 row and latitude 50 − 0.02 column + 0.1 row.
    let grid = ordinary("curvilinear.nc --degrees=false --changing=false");
    let rows: Vec<Vec<Option<f64>>> = serde_json::from_value(grid.scenario["field"]["rows"].clone()).unwrap();
    let place = |axis: &str, index: usize| {
        let [low, high] = [0, 1].map(|end| grid.number(&format!("/field/{axis}/{end}")));
        low + (high - low) * index as f64 / (rows.len() - 1) as f64
    };
    for (row, column) in [(5, 12), (12, 12), (15, 6)] {
        let [east, north] = [place("x", column) - 10.0, place("y", row) - 50.0];
        let expected = 100.0 + (0.1 * east - 0.03 * north + 10.0 * (0.02 * east + 0.1 * north)) / 0.0106;
        assert!((rows[row][column].unwrap() - expected).abs() < 1e-3);
    }
}

#[test]
fn stations_in_netcdf_and_geojson() {
    let buoys = ordinary("buoy_1.nc ordinary/buoy_2.nc").noted("10 steps of 1 day");
    assert_eq!(buoys.names(), ["buoy_1", "buoy_2"]);
    assert!((buoys.values()[1][1] - 10.124_283_28).abs() < 1e-8);
    let mooring = ordinary("oceansites.nc").logs().concat();
    assert!(mooring.len() == 40 && mooring[39][0] - mooring[0][0] > 13.0);
    assert_eq!(ordinary("multipoint.geojson").values()[0][1], 0.165_731_151_952_272_17);
    assert_eq!(ordinary("z_and_ele.geojson").values()[0][1], 1.657_311_519_522_721_7);
}

#[test]
fn reference_times_and_levels() {
    assert_eq!(ordinary("year_one.nc").scenario["clock"]["start"], "1948-01-01T00:00:00Z");
    assert_eq!(ordinary("zone_in_units.nc").scenario["clock"]["start"], "2000-01-01T00:00:00Z");
    let fifth = ordinary("levels.nc --level 5").warned("`depth = 20` is read");
    for level in ["depth=20", "20.0"] {
        assert_eq!(ordinary(&format!("levels.nc --level {level}")).scenario, fifth.scenario);
    }
}

#[test]
fn surfer_rows_run_from_the_bottom() {
    let field = ordinary("surfer.grd").scenario["field"].take();
    assert_eq!([&field["x"], &field["y"]], [&json!([500.0, 570.0]), &json!([200.0, 250.0])]);
    assert_eq!(field["rows"][0][1], 104.8);
}

#[test]
fn a_feature_that_is_not_read_is_refused_by_name() {
    let tiff = std::fs::read(format!("{FOLDER}/ordinary/white_is_zero.tif")).unwrap();
    let with = |tag: u16, value: u8| {
        let entry = [&tag.to_le_bytes()[..], &[3, 0, 1, 0, 0, 0]].concat();
        let mut bytes = tiff.clone();
        bytes[tiff.windows(8).position(|part| part == entry).unwrap() + 8] = value;
        bytes
    };
    assert_refused("-", with(259, 4), "CCITT compression");
    assert_refused("-", with(262, 5), "CMYK");
    assert_refused("-", with(258, 24), "24 bits");
    assert_refused("-", &tiff[..tiff.len() - 9], "cut short");
    let cube = "{'descr': '<f8', 'fortran_order': False, 'shape': (2, 2, 2), }";
    assert_refused(
        "-",
        [b"\x93NUMPY\x01\0", &[cube.len() as u8, 0][..], cube.as_bytes()].concat(),
        "Scenario.from_grid",
    );
}
