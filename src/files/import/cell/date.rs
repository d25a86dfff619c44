//! One cell as a date, a time of day, or both.

use super::clock;
use chrono::{Datelike, NaiveDate};

const MONTHS: [&str; 12] = [
    "jan ene gen",
    "feb fév",
    "mar mär mrz",
    "apr avr abr",
    "may mai mag mei",
    "jun juin giu",
    "jul juil lug",
    "aug aoû ago",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec dez déc dic",
];
/// Hours east of Greenwich.
const ZONES: [(&str, f64); 17] = [
    ("z", 0.0),
    ("utc", 0.0),
    ("gmt", 0.0),
    ("bst", 1.0),
    ("cet", 1.0),
    ("cest", 2.0),
    ("eet", 2.0),
    ("eest", 3.0),
    ("jst", 9.0),
    ("edt", -4.0),
    ("est", -5.0),
    ("cdt", -5.0),
    ("cst", -6.0),
    ("mdt", -6.0),
    ("mst", -7.0),
    ("pdt", -7.0),
    ("pst", -8.0),
];
/// Words that say nothing about the moment.
const IDLE: [&str; 20] = [
    "t", "st", "nd", "rd", "th", "at", "h", "hrs", "uhr", "kl", "mon", "tue", "wed", "thu", "fri", "sat", "sun", "年",
    "月", "日",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    /// Seconds since 1970 if the month comes first, and if the day does. `None` where there is no such date.
    pub seconds: [Option<f64>; 2],
    /// The same, if a year of two digits can come first.
    pub year_first: Option<f64>,
    pub has_date: bool,
    pub has_clock: bool,
    pub has_zone: bool,
    /// It is a length of time, and so not on the calendar.
    pub is_duration: bool,
}

/// 1 for January.
pub fn month_named(word: &str) -> Option<u32> {
    let word = word.to_lowercase();
    Some(MONTHS.iter().position(|names| names.split(' ').any(|name| word.starts_with(name)))? as u32 + 1)
}

/// Days since 1970. A year below 100 lies between 1970 and 2069.
pub fn day_number(year: u32, month: u32, day: u32) -> Option<i32> {
    let year = if year < 100 { year + if year < 70 { 2000 } else { 1900 } } else { year };
    Some(NaiveDate::from_ymd_opt(year.try_into().ok()?, month, day)?.num_days_from_ce() - 719_163)
}

pub fn read(cell: &str) -> Option<Moment> {
    if cell.len() > 90 {
        return None;
    }
    let text = clock::respelled(expand(cell.trim()).to_lowercase());
    if let Some(seconds) = duration(&text) {
        let seconds = [Some(seconds); 2];
        return Some(Moment {
            seconds,
            year_first: None,
            has_date: true,
            has_clock: true,
            has_zone: false,
            is_duration: true,
        });
    }
    let (before, clock, after) = match text.find(':') {
        Some(colon) => {
            let start = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len();
            let rest = text[start..].trim_start_matches(|c: char| c.is_ascii_digit() || ":.,".contains(c));
            (&text[..start], &text[start..text.len() - rest.len()], rest)
        }
        None => (&text[..], "", ""),
    };
    let (after, offset) = match after.find(['+', '-']).filter(|&sign| !after[..sign].contains(char::is_numeric)) {
        Some(sign) => {
            let rest = after[sign + 1..].trim_start_matches(|c: char| c.is_ascii_digit() || c == ':');
            // What follows in brackets only names the zone.
            let unbracketed = rest.split(['(', '[']).next().unwrap_or_default();
            ([&after[..sign], unbracketed], Some(zone_offset(&after[sign..after.len() - rest.len()])?))
        }
        None => ([after.split('[').next().unwrap_or_default(), ""], None),
    };
    let mut seconds = if clock.is_empty() { 0.0 } else { clock_seconds(clock)? };
    let mut numbers = Vec::new();
    let mut month = None;
    let mut zone = None;
    for word in [before, after[0], after[1]].into_iter().flat_map(words) {
        if let Ok(number) = word.parse::<u32>() {
            numbers.push((number, word.len()));
        } else if let "am" | "pm" = word {
            seconds = seconds % 43_200.0 + if word == "pm" { 43_200.0 } else { 0.0 };
        } else if let Some((_, hours)) = ZONES.iter().find(|(name, _)| *name == word) {
            zone = Some(3600.0 * hours);
        } else if !IDLE.contains(&word) && !word.ends_with("day") {
            // Beside an offset, the name of any zone adds nothing.
            let is_zone = offset.is_some() && !before.contains(word);
            month = if is_zone {
                month.or(month_named(word).filter(|_| numbers.len() < 3))
            } else {
                Some(month_named(word)?)
            };
        }
    }
    // 2024-01-31_09-30-00 and 31.01.2024 09.30 have no colon to mark the clock.
    let unmarked = clock.is_empty() && matches!(numbers.len(), 5 | 6);
    if unmarked {
        let parts: Vec<String> = numbers.drain(3..).map(|(part, _)| part.to_string()).collect();
        seconds += clock_seconds(&parts.join(":"))?;
    }
    // A month stands for its first day, but 2024.5 is a number.
    if !text.contains(['.', ',']) && matches!((&numbers[..], month), ([(_, 4), _], None) | ([(_, 4)], Some(_))) {
        numbers.push((1, 1));
    }
    let has_date = !numbers.is_empty() || month.is_some();
    if has_date && seconds >= 2.0 * 86_400.0 {
        return None;
    }
    let dotted = before.matches('.').count() >= 2 && !before.contains(['/', '-']);
    let days = if has_date { days(&numbers, month, dotted)? } else { [Some(0); 2] };
    let on = |days: Option<i32>| days.map(|days| 86_400.0 * f64::from(days) + seconds - offset.or(zone).unwrap_or(0.0));
    let year_first = match (&numbers[..], month) {
        (&[(year, 2), (month, 2), (day, 2)], None) => on(day_number(year, month, day)),
        _ => None,
    };
    let seconds = days.map(on);
    ((seconds != [None; 2] || year_first.is_some()) && (has_date || !clock.is_empty())).then_some(Moment {
        has_zone: offset.or(zone).is_some(),
        seconds,
        year_first,
        has_date,
        has_clock: unmarked || !clock.is_empty(),
        is_duration: false,
    })
}

/// `1.5 s`, or `2 days 01:00:00` as pandas writes a time difference, in seconds.
fn duration(text: &str) -> Option<f64> {
    let number = |text: &str| text.trim().parse::<f64>().ok().filter(|number| number.is_finite());
    if let Some((days, clock)) = text.split_once(" day") {
        let clock = clock.trim_start_matches(['s', ',', ' ']);
        return Some(86_400.0 * number(days)? + if clock.is_empty() { 0.0 } else { clock_seconds(clock)? });
    }
    let units = [("ms", 1e-3), ("s", 1.0), ("sec", 1.0), ("min", 60.0), ("h", 3600.0)];
    units.into_iter().find_map(|(unit, seconds)| Some(seconds * number(text.strip_suffix(unit)?)?))
}

/// Puts separators into 20240131, 20240131T0930 and 20240131093000.
fn expand(cell: &str) -> String {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    if digits(cell) < 8 || !(cell.starts_with("19") || cell.starts_with("20")) {
        return cell.into();
    }
    let date = format!("{}-{}-{}", &cell[..4], &cell[4..6], &cell[6..8]);
    let rest = &cell[8..];
    let clock = rest.trim_start_matches(['T', ' ', '_', '-']);
    match digits(clock) {
        4 => format!("{date} {}:{}", &clock[..2], &clock[2..]),
        6 => format!("{date} {}:{}:{}", &clock[..2], &clock[2..4], &clock[4..]),
        _ => format!("{date} {clock}"),
    }
}

/// Runs of digits and runs of letters.
fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start_matches(|c: char| !c.is_alphanumeric());
        let numeric = text.chars().next()?.is_numeric();
        let end = text.find(|c: char| !c.is_alphanumeric() || c.is_numeric() != numeric).unwrap_or(text.len());
        let word;
        (word, text) = text.split_at(end);
        Some(word)
    })
}

fn clock_seconds(clock: &str) -> Option<f64> {
    let parts = clock.trim_end_matches(',').split(':').map(|part| part.replace(',', ".").parse::<f64>().ok());
    match parts.collect::<Option<Vec<f64>>>()?[..] {
        // Excel shows a time with tenths as minutes and seconds.
        [minutes, seconds] if clock.contains('.') => Some(60.0 * minutes + seconds),
        [hours, minutes] if minutes < 60.0 => Some(3600.0 * hours + 60.0 * minutes),
        [hours, minutes, seconds] if minutes < 60.0 && seconds < 61.0 => {
            Some(3600.0 * hours + 60.0 * minutes + seconds)
        }
        _ => None,
    }
}

/// +2, +0530 or -03:00, in seconds.
fn zone_offset(text: &str) -> Option<f64> {
    let number: u16 = text[1..].replace(':', "").parse().ok()?;
    let minutes = if text.len() > 3 { number / 100 * 60 + number % 100 } else { 60 * number };
    Some(f64::from(minutes) * if text.starts_with('-') { -60.0 } else { 60.0 })
}

/// Days since 1970 for both orders of day and month, from numbers and their counts of digits.
fn days(numbers: &[(u32, usize)], month: Option<u32>, dotted: bool) -> Option<[Option<i32>; 2]> {
    let since_1970 = |(year, digits): (u32, usize), month, day| {
        day_number(year, month, day).filter(|_| digits == 2 || (digits == 4 && year >= 100))
    };
    Some(match (numbers, month) {
        (&[year @ (_, 4), (month, _), (day, _)], None)
        | (&[year @ (_, 4), (day, _)] | &[(day, _), year], Some(month)) => [since_1970(year, month, day); 2],
        // Nobody writes the month first between full stops.
        (&[(day, _), (month, _), year], None) if dotted => [since_1970(year, month, day); 2],
        (&[(first, _), (second, _), year], None) => [since_1970(year, first, second), since_1970(year, second, first)],
        _ => return None,
    })
}
