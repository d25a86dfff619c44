//! The import looks at its own result: it chooses the fit that predicts best, and says how good that is.

use crate::command::{Imported, contents, lidgpr, ordinary, text};
use serde_json::Value;

/// The file with each row's cells changed, or without the row.
fn edited(name: &str, edit: impl Fn(usize, &mut Vec<f64>) -> bool) -> String {
    let file = contents(name);
    let (header, rows) = file.split_once('\n').unwrap();
    let row = |(place, line): (usize, &str)| {
        let mut cells: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        edit(place, &mut cells).then(|| Vec::from_iter(cells.iter().map(f64::to_string)).join(",") + "\n")
    };
    format!("{header}\n{}", rows.lines().enumerate().filter_map(row).collect::<String>())
}

#[track_caller]
fn assert_fits_alike(own: &Imported, other: &Imported) {
    for key in ["/kernel/length_scale", "/agents/0/noise_variance"] {
        assert!((own.number(key) / other.number(key) - 1.0).abs() < 0.25, "{}\n{}", own.notes, other.notes);
    }
}

fn validated(imported: &Imported) -> Value {
    serde_json::from_str(&lidgpr("validate - --json", imported.scenario.to_string()).unwrap().0).unwrap()
}

#[test]
fn error_along_a_track_is_not_change() {
    let survey = ordinary("sweep_changing.csv").noted("Stretches of track that are left out");
    assert_eq!(survey.scenario["kernel"].get("time_scale"), None);
}

#[test]
fn stations_that_share_a_cycle_do_as_well_as_their_mean() {
    let outcome = validated(&ordinary("common_cycle.csv").warned("no better than a plain average"));
    assert!(outcome["rmse"].as_f64() < outcome["rmse_of_step_mean"].as_f64().map(|mean| 1.1 * mean), "{outcome}");
}

#[test]
fn a_faulty_station_is_named_and_does_not_move_the_fit() {
    let all = ordinary("bad_station.csv").warned("Agent `8`");
    let without = text("", edited("bad_station.csv", |_, cells| cells[0] != 8.0));
    assert!(!without.notes.contains("warning"), "{}", without.notes);
    assert_fits_alike(&all, &without);
    // Two at once, of which one is stuck at 0.
    let second = |_, cells: &mut Vec<f64>| {
        cells[4] *= f64::from(cells[0] != 20.0);
        true
    };
    text("", edited("bad_station.csv", second)).warned("Agent `8`").warned("Agent `20`");
}

#[test]
fn a_noisy_station_is_named() {
    let shaken = |place: usize, cells: &mut Vec<f64>| {
        cells[4] += if cells[0] == 3.0 { [-4.0, 5.0, 3.0, -5.0, 1.0][place / 25 % 5] } else { 0.0 };
        cells[0] != 8.0
    };
    text("", edited("bad_station.csv", shaken)).warned("Agent `3` differs by about");
}

#[test]
fn wild_readings_are_named_and_do_not_move_the_fit() {
    let all = ordinary("outliers.csv").warned("4 wild readings");
    let without = text("", edited("outliers.csv", |_, cells| cells[4] < 35.0));
    assert_fits_alike(&all, &without);
    assert_eq!(all.values().concat().len(), 250);
    assert_eq!(ordinary("outliers.csv --drop-spikes").values(), without.values());
}

#[test]
fn a_wild_point_is_named_by_its_row_but_a_peak_or_a_cliff_is_not() {
    let points = |height: fn(usize, f64, f64) -> f64| {
        let row = |k: usize| {
            let [x, y] = [k % 30, k / 30].map(|place| place as f64);
            format!("{x},{y},{}\n", (x / 5.0).sin() + y / 9.0 + (k * k % 7) as f64 / 70.0 + height(k, x, y))
        };
        text("", format!("x,y,value\n{}", (0..900).map(row).collect::<String>()))
    };
    points(|k, _, _| if k == 433 { 4.0 } else { 0.0 }).warned("1 wild reading").warned("in row 435");
    let peak = points(|_, x, y| 6.0 * (-((x - 14.0).powi(2) + (y - 14.0).powi(2)) / 4.0).exp());
    let cliff = points(|_, x, y| if x + y > 31.0 { 6.0 } else { 0.0 });
    assert!(!peak.notes.contains("wild") && !cliff.notes.contains("wild"));
}

#[test]
fn a_biased_robot_is_named_and_the_field_stays_static() {
    let team = ordinary("robot_bias.csv").warned("Agent `2`");
    assert_eq!(team.scenario["kernel"].get("time_scale"), None);
    assert!(validated(&team)["coverage"].as_f64() > Some(0.9));
}

#[test]
fn what_a_plain_map_cannot_know_is_said() {
    ordinary("negative.csv").warned("below zero");
    ordinary("direction.csv").warned("Angles cannot be averaged");
    text("", contents("direction.csv").replace("wind_direction_deg", "v")).warned("Angles cannot be averaged");
}
