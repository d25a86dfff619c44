//! The files in ordinary/, each of a kind that instruments and their programs really write.

use crate::command::{ordinary, plain, text};
use serde_json::json;

#[test]
fn plain_degrees_give_a_track_110_metres_across() {
    let track = plain(|_| true).logs().concat();
    assert!((track[3][0] - track[0][0] - 0.1125).abs() < 1e-3, "{track:?}");
}

#[test]
fn every_spelling_of_the_position_gives_that_track() {
    let expected = plain(|_| true);
    for (name, note) in [
        ("e7.csv", "degrees × 10⁷"),
        ("nmea_suffix.csv", "ddmm.mmmm"),
        ("radians.csv", "radians"),
        ("hemi_col.csv", "`E/W` gives the hemisphere"),
        ("onecol_gps.csv", "latitude, then longitude"),
        ("wkt.csv", "longitude, then latitude"),
        ("track.gpx", "value from `ele`"),
        ("points.geojson", "value from `temp`"),
    ] {
        ordinary(name).noted(note).assert_track(&expected);
    }
}

#[test]
fn a_row_of_units_is_not_the_header() {
    let gliders = ordinary("erddap.csv").noted("`depth` (a constant)");
    assert_eq!(gliders.names(), ["g1", "g2"]);
    assert_eq!(gliders.scenario["labels"]["value"], "sea_water_temperature (degree_C)");
    assert_eq!(gliders.logs()[1][0], plain(|_| true).logs()[0][1]);
    let small = ordinary("erddap_min.csv").logs().concat();
    assert_eq!(small.iter().map(|sample| sample[2]).collect::<Vec<_>>(), [8.1, 8.4, 8.9]);
    assert!((small[1][1] - small[0][1] - 11.12).abs() < 0.01);
}

#[test]
fn clocks_counters_and_constants_are_not_the_value() {
    ordinary("ardupilot.csv").noted("Other measurements: `Spd`. --value").assert_track(&plain(|_| true));
    let drone = ordinary("px4_min.csv").noted("`time_utc_usec` (a clock)");
    assert_eq!(drone.values(), [[66_800.0, 66_900.0, 67_000.0]]);
    assert_eq!(drone.scenario["projection"]["centre"], json!([8.5, 47.6]));
    let robots = ordinary("ros2_stamp.csv").noted("joined from `header.stamp.sec` and `header.stamp.nanosec`");
    assert_eq!(robots.values().concat(), plain(|_| true).values().concat());
}

#[test]
fn a_station_is_an_agent_and_the_time_may_come_in_parts() {
    let stations = ordinary("stations.csv");
    assert_eq!(stations.names(), ["101", "102", "103"]);
    assert_eq!(stations.values(), [[16.0, 18.0], [31.0, 25.0], [5.0, 7.0]]);
    let buoys = ordinary("ymd.csv");
    assert_eq!(buoys.values(), [[14.0, 14.52, 14.88, 15.08, 15.12, 15.0], [14.48, 14.92, 15.2, 15.32, 15.28, 15.08]]);
}

#[test]
fn degrees_minutes_and_seconds() {
    let sites = |rows: [[f64; 2]; 3]| {
        let rows = rows.iter().zip([5.5, 6.7, 5.1]).map(|([lat, lon], wind)| format!("{lat},{},{wind}\n", -lon));
        text("", format!("lat,lon,wind\n{}", rows.collect::<String>()))
    };
    let west = [10.0 + 1.0 / 6.0, 9.0 + 2.0 / 3.0, 6.0 + 1.0 / 3.0];
    ordinary("dms_d.csv").assert_track(&sites([
        [51.83333333, west[0]],
        [54.16666667, west[1]],
        [53.33333333, west[2]],
    ]));
    ordinary("dms_space.csv").assert_track(&sites([
        [51.83611111, west[0]],
        [54.17222222, west[1]],
        [53.34166667, west[2]],
    ]));
}

#[test]
fn rows_without_a_fix_or_with_a_code_are_dropped_and_counted() {
    ordinary("nofix.csv").noted("Skipped 2 rows with no fix").assert_track(&plain(|n| n > 1));
    ordinary("fill_m32767.csv").noted("Skipped 1 row with a code").assert_track(&plain(|n| n != 5));
    assert_eq!(ordinary("fill_utm.csv").noted("first at row 7, column 1").values(), plain(|n| n != 5).values());
    assert_eq!(ordinary("fill_m32767.csv --keep-codes").values()[0][5], -32_767.0);
}

#[test]
fn a_spike_is_kept_and_named() {
    let kept = ordinary("spike85.csv").noted("row 7, column 4 (temp): `85.0`").noted("--drop-spikes");
    assert_eq!(kept.values()[0][5], 85.0);
    ordinary("spike85.csv --drop-spikes").noted("Skipped 1 row with a spike").assert_track(&plain(|n| n != 5));
}

#[test]
fn cells_that_look_like_something_else() {
    assert_eq!(ordinary("quoted_list.csv").logs(), [[[0.0, 0.0, 1.0], [1.0, 0.0, 2.0], [0.0, 1.0, 4.0]]]);
    assert_eq!(ordinary("watts.csv").values(), [[12.5, 14.0, 9.5]]);
    assert_eq!(ordinary("hash_names.csv").values(), [[5.0, 7.0], [6.0, 8.0]]);
    assert_eq!(ordinary("zone_and_offset.csv").values(), [[1.0, 2.0, 3.0]]);
    assert_eq!(ordinary("keys_in_any_order.asc").scenario["field"]["rows"], json!([[4.0, null, 6.0], [1.0, 2.0, 3.0]]));
}
