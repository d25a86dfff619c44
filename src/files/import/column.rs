//! A whole column as numbers or times. One cell can settle how all the others are to be read.

use super::{
    Choices, date,
    number::{self, Reading},
    refusal,
    table::Table,
};
use crate::util::error::Result;

/// How a refusal ends when a choice would settle it.
pub const DECIMAL_ADVICE: &str = "Say whether the decimal mark is a comma.";
pub const DATE_ADVICE: &str = "Say whether the day comes first.";
const DAY: f64 = 86_400.0;
/// What instruments write for no value.
const NO_VALUE: [f64; 8] = [-999.0, -999.9, -999.99, -9999.0, -9999.9, -9999.99, -99999.0, -32768.0];

/// NaN where a cell holds no number.
pub fn numbers(table: &Table, column: usize, decimal_comma: Option<bool>, notes: &mut Vec<String>) -> Result<Vec<f64>> {
    let (mut marks, mut open) = ([false; 2], Vec::new());
    let read = |row| {
        let reading = number::read(table.cell(row, column));
        match reading {
            Reading::Number(_, Some(comma)) => marks[usize::from(comma)] = true,
            Reading::Either([_, with_comma]) => open.push((row, with_comma)),
            _ => {}
        }
        reading.value(false)
    };
    let mut values: Vec<f64> = (0..table.len()).map(read).collect();
    let Some(&(first, _)) = open.first() else { return Ok(values) };
    let with_comma = open.iter().map(|&(row, _)| row).find(|&row| table.cell(row, column).contains(','));
    let comma = match (decimal_comma, if marks == [false; 2] { table.marks } else { marks }, with_comma) {
        (Some(comma), ..) => comma,
        (_, [point, comma], _) if point != comma => comma,
        (_, _, None) if !marks[1] => false,
        (.., row) => {
            let place = table.quote(row.unwrap_or(first), column);
            return refusal(format!("At {place} could be decimals or thousands. {DECIMAL_ADVICE}"));
        }
    };
    if comma {
        open.into_iter().for_each(|(row, value)| values[row] = value);
    }
    // Thousands that only other columns vouch for deserve a word, once.
    let thousands = table.cell(first, column).contains(if comma { '.' } else { ',' });
    if thousands && decimal_comma.is_none() && marks == [false; 2] && !notes.iter().any(|n| n.contains("thousands")) {
        notes.push(format!("At {} is read as thousands: {}.", table.quote(first, column), values[first]));
    }
    Ok(values)
}

/// Turns codes such as −9999 into NaN, if the other values lie far from them.
pub fn mask_no_value(values: &mut [f64]) {
    let others = values.iter().filter(|value| !value.is_nan() && !NO_VALUE.contains(value));
    if let Some(least) = others.copied().reduce(f64::min) {
        let is_code = |value: f64| NO_VALUE.contains(&value) && value < 5.0 * least;
        values.iter_mut().filter(|value| is_code(**value)).for_each(|value| *value = f64::NAN);
    }
}

/// Times as they are, or dates as seconds. NaN where a cell holds neither.
pub fn times(table: &Table, column: usize, choices: &Choices, notes: &mut Vec<String>) -> Result<Vec<f64>> {
    let share = |column: usize, test: &dyn Fn(&str) -> bool| {
        let filled = table.sample().map(|row| table.cell(row, column)).filter(|cell| !cell.is_empty());
        filled.clone().filter(|cell| test(cell)).count() as f64 / filled.count() as f64
    };
    let has = |parts: [bool; 2]| move |cell: &str| date::read(cell).is_some_and(|m| [m.has_date, m.has_clock] == parts);
    // 20240131 is a number too.
    if share(column, &number::is_number) > 0.5 && share(column, &|cell| date::read(cell).is_some()) < 1.0 {
        return numbers(table, column, choices.decimal_comma, notes);
    }
    // A date and its clock often stand in neighbouring columns.
    let beside = [column + 1, column.wrapping_sub(1)].into_iter().filter(|&other| other < table.width());
    let partner = [[true, false], [false, true]].into_iter().find_map(|[date, clock]| {
        beside
            .clone()
            .find(|&other| share(column, &has([date, clock])) > 0.5 && share(other, &has([clock, date])) > 0.5)
    });
    let mut times = dates(table, column, choices.day_first)?;
    if let Some(partner) = partner {
        times.iter_mut().zip(dates(table, partner, choices.day_first)?).for_each(|(time, other)| *time += other);
    } else if share(column, &has([false, true])) > 0.5 && crosses_midnight(&times) {
        notes.push("The times have no date, and are taken to run through midnight.".into());
        times.iter_mut().filter(|time| **time < DAY / 2.0).for_each(|time| *time += DAY);
    }
    Ok(times)
}

/// Whether times of day start in the evening, reach the early morning and have nothing between 06:00 and 18:00.
fn crosses_midnight(times: &[f64]) -> bool {
    let days = || times.iter().filter(|time| !time.is_nan()).map(|time| time / DAY);
    days().next().is_some_and(|first| first > 0.5)
        && days().any(|day| day < 0.5)
        && days().all(|day| day < 1.0 && (day - 0.5).abs() > 0.25)
}

fn dates(table: &Table, column: usize, day_first: Option<bool>) -> Result<Vec<f64>> {
    let read = |row| date::read(table.cell(row, column)).map_or([None; 2], |moment| moment.seconds);
    let moments: Vec<[Option<f64>; 2]> = (0..table.len()).map(read).collect();
    let only = |order: usize| moments.iter().position(|both| both[order].is_some() && both[1 - order].is_none());
    let shift = |both: &[Option<f64>; 2]| Some(((both[0]? - both[1]?) / DAY).round());
    let day_first = match (day_first, only(0), only(1)) {
        (Some(day_first), ..) => day_first,
        (_, Some(month), Some(day)) => {
            let [month, day] = [month, day].map(|row| table.quote(row, column));
            return refusal(format!("At {month} has the month first, and at {day} the day. {DATE_ADVICE}"));
        }
        (_, None, None) => match moments.iter().position(|both| both[0] != both[1]) {
            // Within a single day, both readings give the same intervals.
            Some(row) if moments.iter().filter_map(shift).any(|other| Some(other) != shift(&moments[row])) => {
                let place = table.quote(row, column);
                return refusal(format!("At {place} could start with the day or the month. {DATE_ADVICE}"));
            }
            _ => true,
        },
        (_, _, day) => day.is_some(),
    };
    Ok(moments.into_iter().map(|both| both[usize::from(day_first)].unwrap_or(f64::NAN)).collect())
}
