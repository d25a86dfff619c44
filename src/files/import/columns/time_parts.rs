//! Finds the columns that make one time together.

use crate::files::import::{
    cell::{clock, date, names, number},
    table::Table,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Year,
    Month,
    Day,
    DayOfYear,
    /// Cells such as 2024-05-01, 10:30 or both.
    Text,
    /// A count of units of this many seconds.
    Count(f64),
    /// 1030 for 10:30 if the last two digits are units of 60 seconds, or 103000 if they are of 1.
    Packed(f64),
    /// A spreadsheet's serial date, which counts days from the end of 1899.
    Serial,
    /// A time of day as a spreadsheet stores it: 0.5 is noon.
    DayFraction,
    /// AM or PM.
    HalfOfDay,
}

pub const YEAR: &str = "year yr yyyy yy jahr año année";
pub const MONTH: &str = "month mon mo monat mes mois";
pub const DAY: &str = "day dd dy dia día jour dayofmonth";
pub const DAY_OF_YEAR: &str = "doy dayofyear yday jday julianday yearday";
pub const HOUR: &str = "hour hours hh stunde hora hr";
const CLOCK: &str = "time timeofday localtime timelocal clock hour hr zeit uhrzeit heure hora";
const FRACTIONS: [(&str, f64); 3] = [
    ("nanosec nanosecs nsec nsecs nanos nanosecond nanoseconds ns", 1e-9),
    ("usec usecs microsec micros microsecond microseconds us", 1e-6),
    ("msec millisec millis millisecond milliseconds ms", 1e-3),
];

fn share(table: &Table, column: usize, test: impl Fn(&str) -> bool) -> f64 {
    table.filled(column).filter(|cell| test(cell)).count() as f64 / table.filled(column).count() as f64
}

/// Whether most cells have a date, and a time of day, as `parts` says.
pub fn holds(table: &Table, column: usize, parts: [bool; 2]) -> bool {
    share(table, column, |cell| date::read(cell).is_some_and(|moment| [moment.has_date, moment.has_clock] == parts))
        > 0.5
}

fn all_numbers(table: &Table, column: usize, test: impl Fn(f64) -> bool) -> bool {
    share(table, column, |cell| test(number::read(cell).value(table.has_decimal_comma()))) > 0.8
}

/// Whether it is named as a date, and its numbers lie between 1980 and 2039 as serial dates.
fn is_serial(table: &Table, column: usize) -> bool {
    let name = &table.given[column];
    names::mentions(name, "date datetime datum fecha")
        && !names::mentions(name, "julian mjd")
        && !table.units[column].contains(" since ")
        && all_numbers(table, column, |days| (29_221.0..51_136.0).contains(&days))
}

pub fn has_fractions(table: &Table, column: usize) -> bool {
    table.filled(column).any(|cell| number::read(cell).value(table.has_decimal_comma()).fract() > 0.0)
}

/// Whether its cells are AM and PM. Lone letters, or only one of the two, are more likely the names of something else.
fn holds_halves(table: &Table, column: usize) -> bool {
    let is = |afternoon| share(table, column, |cell| cell.len() > 1 && clock::is_afternoon(cell) == Some(afternoon));
    let has_both = |[am, pm]: [f64; 2]| am + pm > 0.8 && (am * pm > 0.0 || names::is(&table.given[column], "ampm"));
    table.filled(column).take(5).any(|cell| clock::is_afternoon(cell).is_some()) && has_both([false, true].map(is))
}

/// A column that is named as a time of day and changes, but is none of the `used`.
pub fn unread_clock(table: &Table, used: impl Fn(usize) -> bool) -> Option<usize> {
    let changes = |column: usize| table.filled(column).zip(table.filled(column).skip(1)).any(|(a, b)| a != b);
    names::best(&table.given, CLOCK, |column| !used(column) && changes(column))
}

/// The columns that go with `column`, itself included. Empty if it stands alone, as text or a plain number.
pub fn find(table: &Table, column: usize) -> Vec<(usize, Part)> {
    // A date's own clock most likely stands beside it.
    let beside = [column, column + 1, column.wrapping_sub(1)].into_iter().filter(|&other| other < table.width());
    let columns = || beside.clone().chain(0..table.width().min(200));
    let named = |list: &str, most: f64| {
        let in_range = |&other: &usize| all_numbers(table, other, |number| (0.0..=most).contains(&number));
        columns().filter(|&other| names::is(&table.given[other], list)).find(in_range)
    };
    let text = |parts: [bool; 2]| {
        let is_near =
            |other: usize| other.abs_diff(column) <= 1 || names::mentions(&table.given[other], names::PERHAPS_TIME);
        columns().find(|&other| is_near(other) && holds(table, other, parts))
    };
    let hour = named(HOUR, 24.0);
    // Weather services write MM for the month and mm for the minute.
    let is_mm = |other: usize| table.given[other].eq_ignore_ascii_case("mm");
    let mm =
        |after_hour: bool| columns().find(|&other| is_mm(other) && hour.is_some_and(|hour| hour < other) == after_hour);
    let spelled = |&other: &usize| {
        names::is(&table.given[other], MONTH) && share(table, other, |cell| date::month_named(cell).is_some()) > 0.8
    };
    let month = named(MONTH, 12.0).or_else(|| columns().find(spelled)).or_else(|| mm(false));
    let calendar = match (named(YEAR, 9_999.0), month, named(DAY_OF_YEAR, 367.0).or_else(|| named(DAY, 367.0))) {
        (Some(year), Some(month), _) => [(year, Part::Year), (month, Part::Month)]
            .into_iter()
            .chain(named(DAY, 31.0).zip(Some(Part::Day)))
            .collect(),
        (Some(year), None, Some(day)) => vec![(year, Part::Year), (day, Part::DayOfYear)],
        _ => Vec::new(),
    };
    let mut parts = match text([true, false]) {
        Some(date) if date == column || calendar.is_empty() => vec![(date, Part::Text)],
        _ if is_serial(table, column) => vec![(column, Part::Serial)],
        _ => calendar,
    };
    let is_fraction = |&other: &usize| {
        names::is(&table.given[other], CLOCK)
            && !names::is(&table.given[other], HOUR)
            && all_numbers(table, other, |share| (0.0..1.0).contains(&share))
    };
    // A serial date with a fraction has its time of day already.
    if parts == [(column, Part::Serial)] && has_fractions(table, column) {
        return parts;
    }
    if let Some(clock) = text([false, true]) {
        parts.push((clock, Part::Text));
    } else if let Some(hour) = hour {
        let minute = named("minute minutes min mn mi", 60.0).or_else(|| mm(true));
        let second = minute.and(named("second seconds sec secs ss s", 61.0));
        let counts = [(Some(hour), 3_600.0), (minute, 60.0), (second, 1.0)];
        parts.extend(counts.into_iter().filter_map(|(other, seconds)| Some((other?, Part::Count(seconds)))));
    } else if let Some(fraction) = columns().find(is_fraction).filter(|_| !parts.is_empty()) {
        parts.push((fraction, Part::DayFraction));
    } else if let Some(packed) = named("time hhmm hhmmss hourminute hour", 240_000.0).filter(|_| !parts.is_empty()) {
        let below = |most: f64| table.filled(packed).all(|cell| number::read(cell).value(false) <= most);
        let sixties = |number: f64| number % 100.0 < 60.0 && number % 1e4 < 6_000.0;
        if !below(99.0) && table.filled(packed).all(|cell| sixties(number::read(cell).value(false))) {
            parts.push((packed, Part::Packed(if below(2_400.0) { 60.0 } else { 1.0 })));
        }
    }
    if !parts.iter().any(|part| part.0 == column) {
        let is_text = holds(table, column, [true, true]);
        parts = vec![(column, if is_text { Part::Text } else { Part::Count(1.0) })];
    }
    let has_hours = parts[0].1 != Part::Count(1.0);
    parts.extend(fraction(table, &parts));
    parts.extend(columns().find(|&other| has_hours && holds_halves(table, other)).zip(Some(Part::HalfOfDay)));
    if parts.len() > 1 || parts[0].1 == Part::Serial { parts } else { Vec::new() }
}

/// The column of `stamp.nanosec` beside `stamp.sec`, or of `ms` beside a time in whole seconds.
fn fraction(table: &Table, parts: &[(usize, Part)]) -> Option<(usize, Part)> {
    let &(column, last) = parts.last()?;
    let words = names::words(&table.given[column]);
    let is_seconds = match last {
        Part::Text => table.filled(column).all(|cell| cell.matches(':').count() == 2 && !cell.contains('.')),
        Part::Count(1.0) => {
            let is_named =
                words.last().is_some_and(|word| matches!(word.as_str(), "sec" | "secs" | "second" | "seconds" | "s"));
            all_numbers(table, column, |time| time.fract() == 0.0 && (is_named || (1e8..5e9).contains(&time)))
        }
        _ => false,
    };
    (0..table.width().min(200)).filter(|&other| is_seconds && other != column).find_map(|other| {
        let own = names::words(&table.given[other]);
        let (unit, stem) = own.split_last()?;
        let &(_, seconds) = FRACTIONS.iter().find(|(list, _)| list.split(' ').any(|word| word == unit))?;
        let belongs = if stem.is_empty() { other == column + 1 } else { words.starts_with(stem) };
        let below_second = |cell: &str| (0.0..1.0).contains(&(seconds * number::read(cell).value(false)));
        (belongs && table.filled(other).all(below_second)).then_some((other, Part::Count(seconds)))
    })
}
