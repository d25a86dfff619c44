//! Files whose parts do not mean the same.

use super::*;

const STATIONS: &str = "station,x,y\nA,0,0.5\nB,1,0\nC,0,1\nD,1,1\n";

fn joined(readings: &str, stations: &str) -> Result<Imported> {
    import_files(&[("w.csv", readings.as_bytes()), ("p.csv", stations.as_bytes())], |_| ())
}

fn wide(header: &str) -> String {
    (13..16).fold(format!("date,{header}\n"), |file, day| format!("{file}2024-03-{day},{day},50,11,12\n"))
}

#[test]
fn stations_in_different_units_are_refused() {
    let refusal = joined(&wide("A (°C),B (°F),C (°C),D (°C)"), STATIONS).unwrap_err();
    assert!(refusal.to_string().contains("`A (°C)` is in °C, but `B (°F)` in °F"), "{refusal}");
    for header in ["A (mW),B (MW),C,D", "A,B (mg/m3),C (Mg/m3),D", "A (m/s),B,C,D (m s)"] {
        let refusal = joined(&wide(header), STATIONS).unwrap_err();
        assert!(refusal.to_string().contains("in one unit"), "{refusal}");
    }
    for header in [
        "A (°C),B (degC),C [degrees Celsius],D",
        "A (µg/m³),B (ug/m3),C (UG/M3),D (μg / m^3)",
        "A (m),B (M),C (Meters),D (metres)",
        "A (hPa),B (hpa),C (HPA),D",
        "A (µS/cm),B (uS/cm),C,D",
    ] {
        assert!(!is_noted(&joined(&wide(header), STATIONS).unwrap(), "one unit"), "{header}");
    }
}

#[test]
fn stations_whose_brackets_may_be_units_get_a_warning() {
    for header in ["A (kPa),B (MPa),C,D", "A,B (MPa),C (GPa),D", "A (in),B (mm),C,D", "A (roof),B (yard),C,D"] {
        let imported = joined(&wide(header), STATIONS).unwrap();
        assert_eq!(imported.scenario.agents.len(), 4);
        assert_noted(&imported, "taken to be in one unit");
    }
}

/// Imports a log for each header, of a robot of its own.
fn merged(headers: &[&str], change: impl FnOnce(&mut Choices)) -> Result<Imported> {
    let log = |header| format!("{header}\n1,0,0,5.5,70\n2,1,0,6.5,72\n3,1,1,7.5,71\n");
    let texts: Vec<String> = headers.iter().map(log).collect();
    let files: Vec<_> = ["a.csv", "b.csv", "c.csv"].into_iter().zip(texts.iter().map(String::as_bytes)).collect();
    import_files(&files, change)
}

#[test]
fn files_in_different_units_are_refused() {
    let cases: [(&[&str], &str); 9] = [
        (&["t,x,y,value (nm),p", "t,x,y,value (Nm),p"], "of b is in Nm"),
        (&["t,x,y,value (Pa),p", "t,x,y,value (pA),p"], "of b is in pA"),
        (&["t,x,y,value (µm),p", "t,x,y,value (µM),p"], "of b is in µM"),
        (&["time (months since 2001-01),x,y,value,p", "time (months since 2002-01),x,y,value,p"], "of b is in months"),
        (&["t,x,y,value (mJ),p", "t,x,y,value (MJ),p"], "of b is in MJ"),
        (&["t,x,y,value (mW),p", "t,x,y,value (MW),p"], "of b is in MW"),
        (&["t,x,y,value,p", "t,x,y,value (mW),p", "t,x,y,value (W),p"], "of b in mW"),
        (&["t,x (m),y (m),value,p", "t,x (km),y (km),value,p"], "of b is in km"),
        (&["time (s),x,y,value,p", "time (ms),x,y,value,p"], "of b is in ms"),
    ];
    for (headers, words) in cases {
        let refusal = merged(headers, |_| ()).unwrap_err();
        assert!(refusal.to_string().contains(words), "{refusal}");
    }
    let respelled = ["time (s),x (m),y (m),value (°C),p", "time (sec),x (metres),y (metres),value (degC),p"];
    assert_eq!(merged(&respelled, |_| ()).unwrap().scenario.agents.len(), 2);
}

#[test]
fn unix_times_are_matched_whatever_their_brackets_say() {
    let log = |unit: &str| format!("time ({unit}),x,y,value\n1700000000,0,0,5\n1700000060,1,0,6\n1700000120,1,1,7\n");
    let import = |units: [&str; 2]| {
        let [a, b] = units.map(log);
        import_files(&[("a.csv", a.as_bytes()), ("b.csv", b.as_bytes())], |_| ()).unwrap().scenario
    };
    assert_eq!(import(["s", "unix"]), import(["s", "s"]));
}

#[test]
fn times_are_matched_beside_a_file_that_has_none() {
    let log =
        |unit: &str, [first, second]: [u64; 2]| format!("time ({unit}),x,y,value\n{first},0,0,5\n{second},1,1,6\n");
    for (a, b) in [
        (log("s", [1_700_000_000, 1_700_000_060]), log("ms", [1_700_000_000_000, 1_700_000_060_000])),
        (log("days since 2020-01-01", [1, 2]), log("hours since 2020-01-01", [24, 48])),
    ] {
        let files = [("a.csv", a.as_bytes()), ("b.csv", b.as_bytes()), ("c.csv", b"x,y,value\n4,0,5\n5,1,6\n")];
        assert_eq!(import_files(&files, |_| ()).unwrap().scenario.steps, 2, "{a}");
    }
}

#[test]
fn a_column_that_is_chosen_later_pools_no_different_units() {
    let readings = |unit: &str| {
        let headers = ["hPa", unit].map(|unit| format!("t,x,y,value,p\ns,m,m,degC,{unit}"));
        let imported = merged(&[&headers[0], &headers[1]], |choices| choices.value = Some(4)).unwrap();
        logs(&imported.scenario).iter().flatten().flatten().count()
    };
    assert_eq!(readings("hPa"), 6);
    assert_eq!(readings("kPa"), 3);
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
