//! Single cells.

use crate::files::import::cell::{angle, date, number};

#[test]
fn numbers() {
    let spellings =
        "-1234.5|−1234.5|-1,234.5|-1.234,5|-1 234,5|-1'234.5|(1,234.50)|1234.5-|-1.2345D+03|－１２３４．５|-1234.5 %";
    for cell in spellings.split('|') {
        assert_eq!([false, true].map(|comma| number::read(cell).value(comma)), [-1234.5; 2], "{cell}");
    }
    for cell in ["12.5°W", "12.5 S", "12°30'0\"W"] {
        assert_eq!(angle::read(cell).unwrap().size, -12.5, "{cell}");
    }
    for cell in ["", "NaN", "inf", "1e999", "n/a", "#DIV/0!", "<1", "1.2.3", "1,2,3", "%", "2024-01-02"] {
        assert!(number::read(cell).value(false).is_nan(), "{cell}");
    }
}

#[test]
fn dates() {
    let spellings = [
        "2024-03-15 14:30:00",
        "2024-03-15T14:30:00.000Z",
        "2024-03-15T20:00:00+05:30",
        "2024-03-15 09:30 EST",
        "2024-03-15 15:30:00 +0100 CET",
        "2024/3/15 14:30",
        "15/03/2024 14:30",
        "3/15/24 2:30 PM",
        "15.03.2024 14:30",
        "15.03.2024 14.30",
        "15-Mar-2024 14:30:00",
        "15 März 2024 14:30",
        "March 15th, 2024 at 2:30 pm",
        "Fri, 15 Mar 2024 14:30:00 GMT",
        "Fri Mar 15 14:30:00 2024",
        "20240315T143000Z",
        "20240315143000",
        "2024-03-15_14-30-00",
        "2024年3月15日 14:30",
        "2024/3/15 下午2:30",
        "2024-03-15 오후 2:30:00",
        "3/15/24 2:30 p",
        "3/15/24 2:30p",
        "15/03/2024 2:30 p. m.",
        "2024-03-15 2:30 P.M.",
        "15/03/2024 14h30",
        "15.03.2024 14:30 Uhr",
    ];
    for cell in spellings {
        let readings: Vec<f64> = date::read(cell).into_iter().flat_map(|moment| moment.seconds).flatten().collect();
        assert!(!readings.is_empty() && readings.iter().all(|&s| s == 1_710_513_000.0), "{cell}: {readings:?}");
    }
    // Fuzzing found that the first overflowed the count of days.
    for cell in [
        "01/02/2024 9999999999910:00",
        "2023-02-29",
        "2024-13-01",
        "10:61",
        "soon",
        "2024.5",
        "12",
        "9a",
        "2.5 pm",
        "h30",
    ] {
        assert_eq!(date::read(cell), None, "{cell}");
    }
}

#[test]
fn months_and_durations() {
    let cases = [
        ("1970-02", 2_678_400.0),
        ("Feb 1970", 2_678_400.0),
        ("1.5 s", 1.5),
        ("2min", 120.0),
        ("12 AM", 0.0),
        ("1970-01-02 1 p.m.", 133_200.0),
        ("1 days 00:00:02", 86_402.0),
    ];
    for (cell, seconds) in cases {
        assert_eq!(date::read(cell).unwrap().seconds, [Some(seconds); 2], "{cell}");
    }
}
