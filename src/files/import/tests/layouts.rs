//! Tables as agencies publish them: several quantities, several time zones, and stations without a name of their own.

use super::*;
use crate::files::import::{MenuKind, Selection};

/// A row for each of four stations at each of six hours.
fn network(header: &str, rows: impl Fn(usize, usize, String) -> String) -> String {
    let place = |station: usize| format!("{},{}", 10 * station, station * station);
    let rows = (0..6).flat_map(|hour| (0..4).map(move |station| (station, hour))).map(|(s, h)| rows(s, h, place(s)));
    format!("{header}\n{}", rows.collect::<String>())
}

fn values(scenario: &Scenario, agent: usize) -> Vec<f64> {
    logs(scenario)[agent].iter().map(|sample| sample.unwrap()[2]).collect()
}

#[test]
fn quantities_that_share_a_column_are_not_mixed() {
    for (columns, [first, second], [wanted, label]) in [
        ("parameter", ["pm25", "no2"], ["NO2", "no2"]),
        ("Parameter Name,Units of Measure", ["pm25,ug/m3", "no2,ppb"], ["no2", "no2 (ppb)"]),
        ("pollutant,unit", ["no2,µg/m³", "no2,ppb"], ["no2 (ppb)", "no2 (ppb)"]),
        ("Parameter Code", ["88101", "42602"], ["42602", "42602"]),
        ("element", ["TMAX", "TMIN"], ["2", "TMIN"]),
    ] {
        let file = network(&format!("station,time,x,y,{columns},value"), |station, hour, place| {
            let row = |kind, value| format!("S{station},2024-03-30 0{hour}:00,{place},{kind},{value}\n");
            row(first, 20 + hour + station) + &row(second, 50 + hour + station)
        });
        let usual = import(&file);
        assert_noted(&usual, "The file also has");
        assert_eq!(values(&usual.scenario, 0), [20.0, 21.0, 22.0, 23.0, 24.0, 25.0]);
        let selection = Selection(vec![(MenuKind::Variable, wanted.into())]);
        let source = Source::open(&[("data.csv", file.as_bytes())], &selection).unwrap();
        let other = source.imported(&source.guess(), &usual.scenario).unwrap().scenario;
        assert_eq!((values(&other, 1), &*other.labels.value), (vec![51.0, 52.0, 53.0, 54.0, 55.0, 56.0], label));
    }
}

#[test]
fn a_row_without_a_unit_is_in_the_commonest_one() {
    let file = network("station,time,x,y,parameter,units,value", |station, hour, place| {
        let unit = ["ppb", "ppb", "", "ppb", "ppb", "ppm"][hour];
        format!("S{station},2024-03-30 0{hour}:00,{place},no2,{unit},{}\n", hour * hour + station)
    });
    assert_eq!(values(&import(file).scenario, 0), [0.0, 1.0, 4.0, 9.0, 16.0]);
}

#[test]
fn too_many_quantities_to_list_are_not_mixed_in_silence() {
    let rows: String = (0..600).map(|k| format!("{},{},kind {k},{}\n", k % 30, k / 30, k * k % 17)).collect();
    assert_noted(&import(format!("x,y,species,value\n{rows}")), "different entries in `species`");
}

#[test]
fn a_column_of_time_zones_is_applied_or_refused() {
    let file = |header: &str, between: &str, zones: [&str; 2]| {
        network(&format!("site,{header},x,y,temp"), |station, hour, place| {
            let local = 10 + hour - station % 2;
            let zone = zones[station % 2];
            format!("S{station},2024-03-30{between}{local:02}:00,{zone},{place},{}\n", hour * hour + station)
        })
    };
    for (header, between) in [("datetime,tz_cd", " "), ("date,time,UTC offset", ",")] {
        for zones in [["EDT", "CDT"], ["-04:00", "-0500"], ["-4", "-5.0"], ["UTC-4", "GMT-05:00"]] {
            let scenario = import(file(header, between, zones)).scenario;
            assert_eq!((scenario.steps, scenario.clock.as_ref().unwrap().label(1)), (6, "2024-03-30 14:00".into()));
            assert_eq!(values(&scenario, 1)[..2], [1.0, 2.0]);
        }
        assert_refused(file(header, between, ["America/New_York", "America/Chicago"]), "several zones");
        assert_noted(&import(file(header, between, ["Europe/Paris"; 2])), "stay local");
    }
}

#[test]
fn a_times_own_zone_outranks_the_column_in_its_row_alone() {
    let file = |zone: &str| {
        network("site,datetime,tz_cd,x,y,temp", |station, hour, place| {
            let time = if station == 0 { format!("{}:00Z", 14 + hour) } else { format!("{}:00", 10 + hour) };
            format!("S{station},2024-03-30 {time},{zone},{place},{}\n", hour * hour + station)
        })
    };
    let scenario = import(file("EDT")).scenario;
    assert_eq!((scenario.steps, scenario.clock.as_ref().unwrap().label(1)), (6, "2024-03-30 14:00".into()));
    assert_refused(file("America/New_York"), "several zones");
}

#[test]
fn zones_beside_times_that_are_no_dates_are_not_passed_over_in_silence() {
    let notes = |start: f64, zones: [&str; 2]| {
        let file = network("site,time,timezone,x,y,temp", |station, hour, place| {
            format!(
                "S{station},{},{},{place},{}\n",
                start + hour as f64 / 8.0,
                zones[station % 2],
                hour * hour + station
            )
        });
        import(file).notes.concat()
    };
    assert!(notes(45_381.0, ["EDT", "CDT"]).contains("zones in `timezone` are not applied"));
    // One zone shifts all times alike, and Unix time is in UTC.
    assert!(!notes(45_381.0, ["EDT"; 2]).contains("zones"));
    assert!(!notes(1_711_800_000.0, ["EDT", "CDT"]).contains("zones"));
}

#[test]
fn an_agent_that_would_be_in_several_places_at_once_is_several_stations() {
    let file = |name: fn(usize, usize) -> String| {
        network("Site Num,time,x,y,value", |station, hour, place| {
            format!("{},2024-03-30 0{hour}:00,{place},{}\n", name(station, hour), hour * hour + station)
        })
    };
    let repeated = file(|station, _| format!("000{}", station % 2));
    let merged = file(|station, hour| if hour == 0 { format!("S{station}") } else { String::new() });
    let alike = file(|_, _| "0007".into());
    for (file, third) in [(&repeated, "0000 (2)"), (&merged, "Station 3"), (&alike, "0007 (3)")] {
        let imported = import(file);
        assert_noted(&imported, "several places at once");
        let scenario = imported.scenario;
        assert_eq!((scenario.agents.len(), scenario.steps, scenario.agent_name(2)), (4, 6, third.into()));
        assert_eq!(values(&scenario, 2)[..3], [2.0, 3.0, 6.0]);
    }
    assert_eq!(import_with(&repeated, |choices| choices.agent = None).unwrap().scenario.agents.len(), 1);
}

#[test]
fn values_below_a_limit_of_detection_are_skipped_with_a_warning() {
    let lead = |k: usize| {
        if k.is_multiple_of(3) { (k * k % 7 + 1).to_string() } else { ["<0.5", "ND", "< LOD"][k / 3 % 3].into() }
    };
    let rows: String = (0..30).map(|k| format!("{},{},{},{}.5\n", k % 6, k / 6, lead(k), 5 + k * k % 3)).collect();
    let imported = import(format!("x,y,lead,pH\n{rows}"));
    assert_eq!((&*imported.scenario.labels.value, points(&imported).len()), ("lead", 10));
    assert_noted(&imported, "Skipped 20 rows with a value beyond a limit of detection");
    assert_noted(&imported, "biases the map");
}

#[test]
fn minutes_are_known_by_their_unit_or_their_place() {
    for header in [
        "latitude_a,latitude_b,longitude_a,longitude_b,temp\ndegrees,minutes,degrees,minutes,degC",
        "Lat (deg),Lat (minutes),Lon (deg),Lon (minutes),temp",
        "lat_deg,min,lon_deg,min,temp",
    ] {
        let rows: String =
            (0..9).map(|k| format!("51,{}.0,0,-{}.0,{}\n", 27 + k % 3 * 3, 12 + k / 3 * 3, k * k)).collect();
        let centre = import(format!("{header}\n{rows}")).scenario.projection.as_ref().unwrap().centre();
        assert_eq!(centre, Some([-0.25, 51.5]), "{header}");
    }
}

#[test]
fn a_vehicles_own_readings_come_last() {
    let header = "time,x,y,height_above_takeoff(feet),compass_heading(degrees),voltage(v),PTemp_C,ch4(ppm)";
    let rows: String =
        (0..12).map(|k| format!("{k},{k},{}{}\n", k % 4, format!(",{}.5", k * k % 7).repeat(5))).collect();
    assert_eq!(import(format!("{header}\n{rows}")).scenario.labels.value, "ch4(ppm)");
}

#[test]
fn a_column_for_each_date_is_explained() {
    let rows: String = (0..5).map(|k| format!("S{k},{k},{},{},4.5,{k}.5\n", k * k, k * 7 % 5)).collect();
    assert_noted(&import(format!("station,x,y,2024-03-30,2024-03-31,2024-04-01\n{rows}")), "a column for each date");
}
