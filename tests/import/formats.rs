//! The files in formats/, which make_formats.py has GDAL, xarray, netCDF4, LibreOffice and Pillow write.

use crate::command::{Imported, assert_refused, file, plain, text, written};
use serde_json::{Value, json};

#[track_caller]
fn read(arguments: &str) -> Imported {
    file(&format!("formats/{arguments}"))
}

/// What every grid holds, changed by `sign` and `offset`.
pub fn grid(sign: f64, offset: f64) -> Value {
    let cell = |row: u8, column: u8| ((row, column) != (1, 2)).then(|| offset + sign * f64::from(10 * column + row));
    json!([0, 1, 2].map(|row| [0, 1, 2, 3].map(|column| cell(row, column))))
}

#[test]
fn a_geotiff_however_it_is_stored() {
    for name in
        ["utm.tif", "tiled.tif", "packed.tif", "point.tif", "two_pixel.tif --band warm", "two_band.tif --band 2"]
    {
        let scenario = read(name).scenario;
        let x = [552_015.0, 552_105.0];
        let y = [5_272_015.0, 5_272_075.0];
        assert_eq!(scenario["field"], json!({"kind": "raster", "x": x, "y": y, "rows": grid(1.0, 0.0)}), "{name}");
        assert_eq!(scenario["projection"], json!({"kind": "epsg", "code": 32_610}), "{name}");
    }
    assert_eq!(read("packed.tif").scenario["labels"]["value"], "warmth (K)");
    assert_eq!(read("two_band.tif").noted("also has `warm`. --band").scenario["field"]["rows"], grid(-1.0, 0.0));
    assert_eq!(read("own_system.tif").scenario["projection"]["kind"], "geo_keys");
    assert_eq!(read("turned.tif").logs()[0][0], [999.5, 2003.5, 2.0]);
    assert_refused("formats/utm.tif --band 2", "", "no band `2`");
    assert_refused("formats/utm.tif --sheet 1", "", "no sheets");
}

#[test]
fn grids_in_degrees_keep_their_cells_and_become_kilometres() {
    for name in ["degrees.tif", "classic.nc", "transposed.nc"] {
        let scenario = read(name).scenario;
        assert_eq!(scenario["field"]["rows"], grid(1.0, 0.0), "{name}");
        assert_eq!(scenario["projection"], json!({"kind": "equirectangular", "centre": [10.75, 59.5]}));
        let corner = ["x", "y"].map(|axis| scenario["field"][axis][1].as_f64().unwrap());
        assert!((corner[0] - 42.33).abs() < 0.01 && (corner[1] - 55.6).abs() < 0.01, "{corner:?}");
        assert_eq!(read(&format!("{name} --degrees=false")).scenario["field"]["x"], json!([10.0, 11.5]));
    }
    assert_eq!(read("classic.nc").scenario["labels"]["value"], "sst (degC)");
}

#[test]
fn a_grid_across_greenwich_stays_in_one_piece() {
    for name in ["greenwich.nc", "greenwich_sorted.nc"] {
        let scenario = read(name).scenario;
        assert_eq!(scenario["field"]["rows"], grid(1.0, 0.0), "{name}");
        assert_eq!(scenario["projection"]["centre"], json!([-0.25, 59.5]), "{name}");
    }
}

#[test]
fn netcdf_that_is_no_grid() {
    assert_eq!(read("swath.nc").noted("Skipped 1 row").values()[0][..5], [0.0, 10.0, 20.0, 30.0, 1.0]);
    let stations = read("stations.nc");
    assert_eq!(stations.names(), ["Moss", "Oslo", "Ski", "Son"]);
    assert_eq!(stations.values()[1..3], [vec![0.0, 1.0, 2.0], vec![20.0, 22.0]]);
    let floats = read("ragged.nc");
    assert_eq!((floats.names(), floats.values()), (vec!["71", "72"], vec![vec![1.1, 2.2, 3.3], vec![4.4, 5.5]]));
}

#[test]
fn a_merged_cell_stands_for_each_of_its_rows() {
    let merged = read("merged.xlsx");
    assert_eq!(merged.names(), ["Moss", "Oslo"]);
    assert_eq!(merged.values(), [[2.0, 3.0, 6.0], [5.0, 6.0, 9.0]]);
}

#[test]
fn workbooks_with_sheets_dates_and_times() {
    for name in ["buoys.xlsx", "buoys.xls", "buoys.ods"] {
        let warm =
            read(name).noted("The sheet `Warm` is read").noted("Skipped 1 row with a missing value, first at row 7");
        assert_eq!(warm.values(), [[1.234, 2.5, 3.125]], "{name}");
        assert_eq!(read(&format!("{name} --sheet cold")).values(), [[-1.234, -2.5, -3.125]]);
        assert_refused(&format!("formats/{name} --sheet About"), "", "In sheet `About`");
    }
}

#[test]
fn geojson_and_gpx_as_gdal_writes_them() {
    let expected = plain(|_| true);
    for name in ["sequence.geojsons", "line.geojson", "waypoints.gpx", "track.csv.gz"] {
        read(name).assert_track(&expected);
    }
    let projected = read("utm.geojson");
    assert_eq!((projected.values(), &projected.scenario["projection"]["code"]), (expected.values(), &json!(32_610)));
}

#[test]
fn gpx_tracks_are_agents_and_extensions_are_values() {
    let point = |lat: f64, temp: f64| {
        let extension =
            format!("<g:TrackPointExtension><g:hr>9{temp}</g:hr><g:atemp>{temp}</g:atemp></g:TrackPointExtension>");
        format!("<trkpt lon='8' lat='{lat}'><ele>{lat}</ele><extensions>{extension}</extensions></trkpt>")
    };
    let [a, b, c] = [point(47.0, 1.5), point(47.1, 2.5), point(47.2, 4.5)];
    let gpx = format!(
        "<gpx><metadata><name>Tour</name></metadata><wpt lat='1' lon='2'/><trk><name>Ann &amp; Bo</name><trkseg>{a}\
         </trkseg><trkseg>{b}</trkseg></trk><trk><name><![CDATA[Cy]]></name><trkseg>{c}</trkseg></trk></gpx>"
    );
    let tour = text("", &gpx).noted("also has `waypoints`. --layer");
    assert_eq!((tour.names(), tour.values()), (vec!["Ann & Bo", "Cy"], vec![vec![1.5, 2.5], vec![4.5]]));
    assert_eq!(text("--value ele", &gpx).values()[1], [47.2]);
    assert_eq!(text("", gpx.split("<trk><name><!").next().unwrap()).noted("cut short").values(), [[1.5, 2.5]]);
}

#[test]
fn geojson_lines_carry_lists_and_polygons_are_counted() {
    let line = json!({"type": "LineString", "coordinates": [[8, 47], [8.1, 47], [8.1, 47.1]]});
    let times = ["2024-05-01T10:02:00Z", "2024-05-01T10:00:00Z", "2024-05-01T10:01:00Z"];
    let features = json!([
        {"type": "Feature", "geometry": line, "properties": {"name": "Ada", "coordTimes": times, "no2": [3, 1, 2]}},
        {"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [0, 1], [0, 0]]]}, "properties": null},
    ]);
    let walk =
        text("", json!({"features": features, "type": "FeatureCollection"}).to_string()).noted("Skipped 1 feature");
    assert_eq!((walk.names(), walk.values()), (vec!["Ada"], vec![vec![1.0, 2.0, 3.0]]));
}

#[test]
fn several_logs_are_one_agent_each() {
    let team = file("ordinary/nofix.csv ordinary/spike85.csv").noted("row 2 of nofix");
    assert_eq!(team.names(), ["nofix", "spike85"]);
    assert_eq!(team.values().iter().map(Vec::len).collect::<Vec<_>>(), [10, 12]);
    let renamed =
        written("temp,Longitude,Latitude,timestamp", |n, lat, lon, v| format!("{v},{lon},{lat},2024-05-01 10:{n:02}"));
    let logs = text("ordinary/fill_m32767.csv", renamed).logs();
    assert_eq!(logs[0][..5], logs[1][..5]);
    assert_eq!(read("robots.zip").names(), ["ada", "bo"]);
    assert_refused("ordinary/nofix.csv formats/utm.tif", "", "imported alone");
}

#[test]
fn files_that_write_their_positions_differently_are_joined_rightly() {
    let team = file("ordinary/spike85.csv ordinary/nmea_suffix.csv ordinary/hemi_col.csv ordinary/onecol_gps.csv");
    let logs = team.logs();
    assert_eq!((logs.len(), &team.scenario["steps"]), (4, &json!(12)));
    assert!(logs.iter().all(|log| (0..2).all(|axis| (log[11][axis] - logs[3][11][axis]).abs() < 1e-4)), "{logs:?}");
}

#[test]
fn pictures_keep_their_depth_and_are_turned_upright() {
    assert_eq!(read("deep.png").scenario["field"]["rows"], json!([[0.389105, 0.77821], [128.0, 255.0], [0.0, 1.0]]));
    let rows: Vec<Vec<f64>> = serde_json::from_value(read("turned.jpg").scenario["field"]["rows"].take()).unwrap();
    assert_eq!((rows.len(), rows[0][0], rows[15][7]), (16, 200.0, 40.0));
}

#[test]
fn netcdf_with_a_time_axis_is_a_changing_field() {
    let scenario = read("changing.nc").noted("The variable `temp` is read").noted("`depth = 10`. --level").scenario;
    assert_eq!(scenario["field"]["frames"], json!([0.0, 100.0, 200.0].map(|offset| grid(1.0, offset))));
    let step = scenario["clock"]["seconds_per_step"].as_f64().unwrap();
    assert_eq!(scenario["field"]["steps"], json!([0.0, 1.0, 3.0].map(|day| 1.0 + day * 86_400.0 / step)));
    assert_eq!(scenario["clock"]["start"], "2024-05-01T00:00:00Z");
    assert!(scenario["kernel"]["time_scale"].is_f64());
    assert_eq!(
        read("changing.nc --variable salt --level 2 --changing=false").scenario["field"]["rows"],
        grid(-1.0, 1.0)
    );
}

#[test]
fn geojson_with_nan_or_a_faulty_feature() {
    let points = std::fs::read_to_string(format!("{}/ordinary/points.geojson", crate::command::FOLDER)).unwrap();
    let flawed = points.replacen("14.0", r#"NaN,"who":"\"NaN\\""#, 1).replacen("-122.29950", "null", 1);
    text("", flawed).noted("Skipped 1 row").noted("Skipped 1 feature").assert_track(&plain(|n| n > 1));
}
