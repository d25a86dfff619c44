//! Files whose parts do not mean the same.

use super::*;

const STATIONS: &str = "station,x,y\nA,0,0.5\nB,1,0\nC,0,1\nD,1,1\n";

fn joined(readings: &str, stations: &str) -> Result<Imported> {
    let source = Source::open(&[("w.csv", readings.as_bytes()), ("p.csv", stations.as_bytes())], &Default::default())?;
    source.imported(&source.guess(), &Scenario::preset("paper")?)
}

fn wide(header: &str) -> String {
    (13..16).fold(format!("date,{header}\n"), |file, day| format!("{file}2024-03-{day},{day},50,11,12\n"))
}

#[test]
fn stations_in_different_units_are_refused() {
    let refusal = joined(&wide("A (°C),B (°F),C (°C),D (°C)"), STATIONS).unwrap_err();
    assert!(refusal.to_string().contains("`A (°C)` is in °C, but `B (°F)` in °F"), "{refusal}");
    for header in ["A (°C),B (degC),C [C],D", "A (roof),B (yard),C,D"] {
        assert_eq!(joined(&wide(header), STATIONS).unwrap().scenario.agents.len(), 4);
    }
}

#[test]
fn a_station_with_two_positions_is_named() {
    let refusal = joined(&wide("A,B,C,D"), &format!("{STATIONS}D,2,2\n")).unwrap_err();
    assert!(refusal.to_string().contains("`D` has two, in rows 5 and 6"), "{refusal}");
}

#[test]
fn a_second_header_must_be_the_first_again() {
    let file = |first: &str, second: &str| {
        format!("{first}\n0,0,10,60\n1,0,11,61\n0,1,12,62\n{second}\n1,1,13,63\n2,1,14,64\n")
    };
    for (first, second) in [
        ("x,y,temp,rh", "x,y,rh,temp"),
        ("x,y,temp (C),rh", "x,y,temp (F),rh"),
        ("x,y,temp,rh", "lat,lon,wind,gust"),
        ("x,y,temp,rh\nm,m,degC,%", "x,y,temp,rh\nm,m,degF,%"),
    ] {
        assert_refused(file(first, second), "is a second header");
        assert_refused(file(first, second).replace(',', " "), "is a second header");
        assert_eq!(points(&import(file(first, first))).len(), 5);
    }
    assert_eq!(points(&import(file("x,y,temp,rh", "battery changed,see notes"))).len(), 5);
}

#[test]
fn axes_in_different_units_get_a_warning() {
    let file = |header: &str| import(format!("{header}\n0,0,1\n1000,0,2\n0,1,3\n1000,1,4\n500,0.4,2\n"));
    assert_noted(&file("x (m),y (km),value"), "x is in m and y in km");
    assert!(!is_noted(&file("x (m),y (m),value"), "x is in"));
}

#[test]
fn a_clock_that_starts_again_gets_a_warning() {
    let log = |time: fn(usize) -> usize| {
        let rows = (0..60).map(|row| format!("{},{row},{},{}\n", time(row), row % 7, row as f64 / 10.0));
        import_logs(&format!("time,x,y,value\n{}", rows.collect::<String>()))
    };
    assert_noted(&log(|row| row % 30 * 1000 + row / 30 * 137), "The time starts again at row 32");
    // Halves in the wrong order, and a late row.
    for time in [|row| (row + 30) % 60, |row| if row == 40 { 5 } else { 10 * row }] {
        assert!(!is_noted(&log(time), "starts again"));
    }
}

#[test]
fn numbered_columns_are_no_row_of_a_ramp() {
    let line = |cell: &dyn Fn(usize) -> f64| (0..12).map(|x| cell(x).to_string()).collect::<Vec<_>>().join(",") + "\n";
    let ramp = |start: f64| (0..10).map(|y| line(&|x| start + (x + 2 * y) as f64)).collect::<String>();
    assert_noted(&import(line(&|x| x as f64) + &ramp(500.0)), "first row is taken to label");
    assert!(!is_noted(&import(ramp(0.0)), "first row is taken to label"));
}
