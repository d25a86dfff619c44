//! The time of each row, from one column or several.

use super::{
    dates::{self, DAY},
    numbers,
    time_parts::{self, Part},
    zones,
};
use crate::{
    error::Result,
    files::import::{
        cell::{clock, date, number, pair, unit},
        choices::Choices,
        report::Preview,
        table::Table,
    },
    words::listed,
};

#[derive(Default)]
pub struct Times {
    /// In any unit, and NaN where a row has no time.
    pub values: Vec<f64>,
    /// The seconds from 1970 to time 0, and the seconds in one unit, if the times are on the calendar.
    pub calendar: Option<[f64; 2]>,
}

pub const SINCE_1970: Option<[f64; 2]> = Some([0.0, 1.0]);
const SERIAL_OF_1970: f64 = 25_569.0;

/// The seconds in one unit, if `time` is Unix time between 2001 and 2039 in seconds or a thousandth power of them.
pub fn unix_unit(time: f64) -> Option<f64> {
    [1.0, 1e-3, 1e-6, 1e-9].into_iter().find(|unit| (1e9..2.2e9).contains(&(time * unit)))
}

fn as_unix(values: &[f64]) -> Option<[f64; 2]> {
    // A clock that was not set counts from 1970 too.
    let units = || values.iter().filter(|time| !time.is_nan()).map(|&time| unix_unit(time));
    let unit = units().flatten().next()?;
    (2 * units().filter(|&other| other == Some(unit)).count() > units().count()).then_some([0.0, unit])
}

pub fn read(table: &Table, column: usize, choices: &Choices, preview: &mut Preview) -> Result<Times> {
    let parts = time_parts::find(table, column);
    let (mut times, clock) = if parts.is_empty() {
        alone(table, column, choices, preview)?
    } else {
        let names = parts.iter().map(|part| format!("`{}`", table.names[part.0]));
        preview.reasons.extend((parts.len() > 1).then(|| format!("The time is joined from {}.", listed(names))));
        joined(table, &parts, choices, preview)?
    };
    match clock {
        Some(clock) => zones::apply(table, clock, &mut times.values, preview)?,
        None if times.calendar.is_none() => zones::note_unused(table, preview),
        None => {
            let is_used = |other: usize| other == column || parts.iter().any(|part| part.0 == other);
            let are_days = times.calendar == SINCE_1970 && !times.values.iter().any(|time| time % DAY > 0.0);
            if are_days && let Some(unread) = time_parts::unread_clock(table, is_used) {
                preview.warnings.push(format!(
                    "`{}` cannot be read as a time of day, so each day's rows count as taken at once. Write it as 14:30.",
                    table.names[unread]
                ));
            }
        }
    }
    Ok(times)
}

/// Times as they are written and, if they are dates with times of day, the column that has the latter.
type Written = (Times, Option<usize>);

fn alone(table: &Table, column: usize, choices: &Choices, preview: &mut Preview) -> Result<Written> {
    let cells = || table.filled(column);
    // 20240131 is a number too.
    let mostly_numbers = 2 * cells().filter(|cell| number::is_number(cell)).count() > cells().count();
    if mostly_numbers && !cells().all(|cell| date::read(cell).is_some()) {
        let values = numbers::read(table, column, choices.decimal_comma, &mut preview.warnings)?;
        let calendar = unit::calendar(&table.units[column]).or_else(|| as_unix(&values));
        return Ok((Times { values, calendar }, None));
    }
    let mut values = dates::read(table, column, choices, preview)?;
    if time_parts::holds(table, column, [false, true]) && crosses_midnight(&values) {
        preview.warnings.push("The times have no date, and are taken to run through midnight.".into());
        values.iter_mut().filter(|time| **time < DAY / 2.0).for_each(|time| *time += DAY);
    }
    let clock = time_parts::holds(table, column, [true, true]).then_some(column);
    Ok((Times { values, calendar: SINCE_1970.filter(|_| is_dated(table, column)) }, clock))
}

fn is_dated(table: &Table, column: usize) -> bool {
    table.filled(column).find_map(date::read).is_some_and(|moment| moment.has_date && !moment.is_duration)
}

fn joined(table: &Table, parts: &[(usize, Part)], choices: &Choices, preview: &mut Preview) -> Result<Written> {
    let mut values = vec![0.0; table.len()];
    for &(column, part) in parts {
        let mut numbers = || numbers::read(table, column, choices.decimal_comma, &mut preview.warnings);
        let unpacked = |n: f64| 3_600.0 * (n / 1e4).trunc() + 60.0 * (n % 1e4 / 100.0).trunc() + n % 100.0;
        let seconds: Vec<f64> = match part {
            Part::Month | Part::Day => continue,
            Part::HalfOfDay => {
                apply_halves(table, column, &mut values);
                continue;
            }
            Part::DayFraction => days_in_seconds(table, column, numbers()?),
            Part::Serial => {
                let days = numbers()?.into_iter().map(|serial| serial - SERIAL_OF_1970).collect();
                preview.reasons.push(format!("`{}` is read as a spreadsheet's serial dates.", table.names[column]));
                days_in_seconds(table, column, days)
            }
            Part::Year => (0..table.len()).map(|row| midnight(table, row, parts).unwrap_or(f64::NAN)).collect(),
            Part::DayOfYear => numbers()?.into_iter().map(|day| (day - 1.0) * DAY).collect(),
            Part::Count(unit) => numbers()?.into_iter().map(|count| unit * count).collect(),
            Part::Packed(unit) => numbers()?.into_iter().map(|packed| unit * unpacked(packed)).collect(),
            Part::Text => dates::read(table, column, choices, preview)?,
        };
        values.iter_mut().zip(seconds).for_each(|(time, seconds)| *time += seconds);
    }
    let dated = parts.iter().any(|&(column, part)| {
        matches!(part, Part::Year | Part::Serial) || (part == Part::Text && is_dated(table, column))
    });
    let is_clock = |&&(column, part): &&(usize, Part)| match part {
        Part::Text => !time_parts::holds(table, column, [true, false]),
        Part::Serial => time_parts::has_fractions(table, column),
        part => matches!(part, Part::Count(_) | Part::Packed(_) | Part::DayFraction),
    };
    let clock = parts.iter().find(is_clock).filter(|_| dated).map(|part| part.0);
    Ok((Times { calendar: if dated { SINCE_1970 } else { as_unix(&values) }, values }, clock))
}

/// Written to a few decimals, a whole minute or second is a hair off, so it is rounded to what those can tell apart.
fn days_in_seconds(table: &Table, column: usize, days: Vec<f64>) -> Vec<f64> {
    let step = match table.filled(column).map(pair::decimals).max().unwrap_or(0) {
        ..=4 => 60.0,
        5 | 6 => 1.0,
        _ => 1e-3,
    };
    days.into_iter().map(|days| step * (days * DAY / step).round()).collect()
}

/// Applies a column of AM and PM to times in seconds, unless they are on a 24-hour clock already.
fn apply_halves(table: &Table, column: usize, times: &mut [f64]) {
    if times.iter().any(|time| time.rem_euclid(DAY) >= 13.0 * 3_600.0) {
        return;
    }
    for (row, time) in times.iter_mut().enumerate() {
        let morning = *time - time.rem_euclid(DAY) + time.rem_euclid(DAY / 2.0);
        let half = clock::is_afternoon(table.cell(row, column));
        *time = half.map_or(f64::NAN, |afternoon| if afternoon { morning + DAY / 2.0 } else { morning });
    }
}

/// The start of the day that a row's year, month and day give.
fn midnight(table: &Table, row: usize, parts: &[(usize, Part)]) -> Option<f64> {
    let [year, month, day] = [Part::Year, Part::Month, Part::Day].map(|wanted| {
        let Some(&(column, _)) = parts.iter().find(|part| part.1 == wanted) else { return Some(1) };
        let cell = table.cell(row, column);
        let number = number::read(table.cell(row, column)).value(false);
        if number >= 0.0 && number.fract() == 0.0 { Some(number as u32) } else { date::month_named(cell) }
    });
    Some(DAY * f64::from(date::day_number(year?, month?, day?)?))
}

/// Whether times of day start in the evening, reach the early morning and have nothing between 06:00 and 18:00.
fn crosses_midnight(times: &[f64]) -> bool {
    let days = || times.iter().filter(|time| !time.is_nan()).map(|time| time / DAY);
    days().next().is_some_and(|first| first > 0.5)
        && days().any(|day| day < 0.5)
        && days().all(|day| day < 1.0 && (day - 0.5).abs() > 0.25)
}
