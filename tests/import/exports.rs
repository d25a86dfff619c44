//! Results go back to where the data came from.

use crate::command::{bytes, file, lidgpr, text};
use serde_json::Value;

fn columns(scenario: &Value, names: [&str; 2]) -> Vec<[f64; 2]> {
    let csv = lidgpr("export - --step 3", scenario.to_string()).unwrap().0;
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let places = names.map(|name| reader.headers().unwrap().iter().position(|own| own == name).unwrap());
    reader.records().map(|row| places.map(|place| row.as_ref().unwrap()[place].parse().unwrap_or(f64::NAN))).collect()
}

#[track_caller]
fn assert_near(found: [f64; 2], expected: [f64; 2], within: f64) {
    assert!((found[0] - expected[0]).hypot(found[1] - expected[1]) < within, "{found:?} is not {expected:?}");
}

#[test]
fn the_csv_has_longitude_and_latitude() {
    let corner = |name: &str| columns(&file(name).scenario, ["longitude", "latitude"])[0];
    assert_near(corner("ordinary/wkt.csv"), [-122.3, 47.6], 1e-7);
    assert_near(corner("formats/classic.nc"), [10.0, 59.0], 1e-7);
    // From `gdaltransform -s_srs EPSG:32610 -t_srs EPSG:4326`, for 552015 5272015.
    assert_near(corner("formats/utm.tif"), [-122.308043594, 47.599456646], 1e-7);
    let southern = text("--epsg 32756", "x,y,v\n334000,6252000,1\n335000,6252000,2\n334000,6253000,4\n");
    assert_near(columns(&southern.scenario, ["longitude", "latitude"])[0], [151.205514687, -33.859261705], 1e-7);
}

#[test]
fn a_geotiff_imports_again_to_the_same_map_in_the_same_place() {
    for name in ["utm.tif", "own_system.tif", "degrees.tif"] {
        let scenario = file(&format!("formats/{name}")).scenario;
        let tiff = bytes("export - --step 3 --format geotiff --agent B", scenario.to_string()).unwrap().0;
        let again = text("--band fused_mean", tiff).scenario;
        let cells: Vec<Vec<f64>> = serde_json::from_value(again["field"]["rows"].clone()).unwrap();
        let expected: Vec<f64> = columns(&scenario, ["x", "B_fused_mean"]).iter().map(|row| row[1]).collect();
        assert_eq!(cells.concat(), expected, "{name}");
        assert_eq!(again["projection"], scenario["projection"], "{name}");
        for axis in ["x", "y"] {
            let [found, expected] =
                [&again, &scenario].map(|of| serde_json::from_value(of["domain"][axis].clone()).unwrap());
            assert_near(found, expected, 1e-5);
        }
    }
}

#[test]
fn an_export_names_what_is_wrong() {
    let scenario = file("ordinary/watts.csv").scenario.to_string();
    assert!(lidgpr("export -", &scenario).unwrap().1.contains("x and y alone"));
    assert!(lidgpr("export - --format geotiff --agent Z", &scenario).unwrap_err().contains("no agent `Z`"));
    assert!(lidgpr("export - -o no/such/folder.tif", &scenario).unwrap_err().contains("cannot write"));
}
