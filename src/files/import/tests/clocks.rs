//! Dates and times of day as loggers and spreadsheets write them.

use super::*;

/// Three stations, each with a row for each of the `times` in turn. The values count those rows by squares.
fn stations(header: &str, times: &[String]) -> Imported {
    let row = |station: usize, k: usize| format!("S{station},{},{},{},{}\n", times[k], 9 * station, station % 2, k * k);
    let rows = (0..3).flat_map(|station| (0..times.len()).map(move |k| row(station, k)));
    import(format!("station,{header},x,y,temp\n{}", rows.collect::<String>()))
}

#[test]
fn a_day_plays_in_order_however_its_clock_is_written() {
    let twelve = |hour: usize| (hour + 11) % 12 + 1;
    let half = |hour: usize, names: [&'static str; 2]| names[hour / 12];
    let cases: [(&str, &dyn Fn(usize) -> String); 10] = [
        ("Date,Time,AM/PM", &|h| format!("03/15/2024,{:02}:00,{}", twelve(h), half(h, ["AM", "PM"]))),
        ("Date,Time,Period", &|h| format!("03/15/2024,{h}:00,{}", half(h, ["am", "pm"]))),
        ("Timestamp,Half", &|h| format!("2024-03-15 {}:00,{}", twelve(h), half(h, ["a.m.", "p.m."]))),
        ("year,month,day,hour,ampm", &|h| format!("2024,3,15,{},{}", twelve(h), half(h, ["AM", "PM"]))),
        ("Date,Time", &|h| format!("3/15/24,{}:00 {}", twelve(h), half(h, ["a", "p"]))),
        ("Date,Hour", &|h| format!("2024-03-15,{} {}", twelve(h), half(h, ["AM", "PM"]))),
        ("Date,Time", &|h| format!("2024-03-15,{:.4}", h as f64 / 24.0)),
        ("Date,Time", &|h| format!("45366,{:.6}", h as f64 / 24.0)),
        ("Date,Time", &|h| format!("45366,{h}:00")),
        ("DateTime", &|h| format!("{:.5}", 45_366.0 + h as f64 / 24.0)),
    ];
    for (header, time) in cases {
        let Imported { scenario, notes } = stations(header, &Vec::from_iter((0..24).rev().map(time)));
        let values: Vec<f64> = logs(&scenario)[1].iter().map(|sample| sample.unwrap()[2].sqrt()).collect();
        assert_eq!(values, Vec::from_iter((0..24).rev().map(f64::from)), "{}: {notes:?}", time(13));
        assert_eq!(scenario.clock.as_ref().unwrap().label(14), "2024-03-15 13:00", "{}", time(13));
    }
}

#[test]
fn a_column_that_says_pm_throughout_is_no_half_of_the_day() {
    let times = ["8:00", "9:00", "10:00"].map(|time| format!("2024-03-15 {time},PM"));
    assert_eq!(stations("timestamp,kind", &times).scenario.clock.as_ref().unwrap().label(1), "2024-03-15 08:00");
}

#[test]
fn serial_dates_may_have_a_decimal_comma() {
    let rows: String = (0..8).map(|k| format!("45.366;0,{:03};{k},5;{};{},5\n", 125 * k, k % 3, k * k)).collect();
    let scenario = import(format!("Date;Time;x;y;temp\n{rows}")).scenario;
    assert_eq!(scenario.clock.as_ref().unwrap().label(2), "2024-03-15 03:00");
}

#[test]
fn a_clock_that_cannot_be_read_is_named() {
    let times = ["dawn", "noon", "dusk"].map(|time| format!("2024-03-15,{time}"));
    assert_noted(&stations("Date,Time", &times), "`Time` cannot be read as a time of day");
}

#[test]
fn the_hour_that_repeats_when_daylight_saving_ends_is_noted() {
    let is_noted = |day: &str, clocks: &str| {
        let times: Vec<String> = clocks.split(' ').map(|clock| format!("2024-11-{day} {clock}")).collect();
        stations("timestamp", &times).notes.concat().contains("daylight saving")
    };
    assert!(is_noted("03", "0:30 1:00 1:30 1:00 1:30 2:00"));
    assert!(is_noted("03", "2:00 1:30 1:00 1:30 1:00 0:30"));
    assert!(is_noted("03", "0:00 1:00 1:00 2:00"));
    assert!(!is_noted("03", "0:30 1:00 1:30 2:00 2:30 3:00"));
    assert!(!is_noted("03", "0:30-04 1:00-04 1:30-04 1:00-05 1:30-05"));
    assert!(!is_noted("04", "0:30 1:00 1:30 1:00 1:30 2:00"));
}
