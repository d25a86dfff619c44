//! A whole column as numbers. One cell can settle how all the others are to be read.

use crate::{
    error::Result,
    files::import::{
        cell::{
            number::{self, Reading},
            unit,
        },
        report::{DECIMAL_ADVICE, counted, refusal},
        table::Table,
    },
};

use std::collections::BTreeSet;

/// The unit that most of a column's cells carry after their number.
pub fn common_unit(table: &Table, column: usize) -> Option<&str> {
    let units = || table.filled(column).map(|cell| unit::split(cell).map(|(_, unit)| unit));
    let mut tried = units().take(20).flatten();
    tried.find(|&unit| 2 * units().filter(|&other| other == Some(unit)).count() > units().count())
}

/// A number in another unit than the column's stays text, so that 2 kW is never read as 2 W.
pub fn reading(cell: &str, unit: Option<&str>) -> Reading {
    match number::read(cell) {
        Reading::Text if unit.is_some() => {
            unit::split(cell).filter(|split| Some(split.1) == unit).map_or(Reading::Text, |split| number::read(split.0))
        }
        reading => reading,
    }
}

/// The one word that a column of varied numbers has again and again, as a buoy's `MM` for a gap.
pub fn gap_mark(table: &Table, column: usize) -> Option<&str> {
    let (numbers, words): (Vec<&str>, Vec<&str>) = table.filled(column).partition(|cell| number::is_number(cell));
    let is_mark = words.len() > 1 && words.iter().all(|word| *word == words[0]) && !words[0].contains(char::is_numeric);
    (is_mark && BTreeSet::from_iter(numbers).len() > 2).then(|| words[0])
}

/// As [`read`], for readings. A trace of rain is too little to measure, which is 0 and not a gap.
pub fn read_values(
    table: &Table,
    column: usize,
    decimal_comma: Option<bool>,
    warnings: &mut Vec<String>,
) -> Result<Vec<f64>> {
    let mut values = read(table, column, decimal_comma, warnings)?;
    let is_trace =
        |&row: &usize| ["t", "tr", "trace"].iter().any(|word| table.cell(row, column).eq_ignore_ascii_case(word));
    let traces: Vec<usize> = (0..table.len()).filter(is_trace).collect();
    if let Some(&first) = traces.first().filter(|_| values.iter().any(|value| !value.is_nan())) {
        warnings.push(format!(
            "Read {} as 0, first at {}.",
            counted(traces.len(), "trace amount"),
            table.quote(first, column)
        ));
        traces.into_iter().for_each(|row| values[row] = 0.0);
    }
    Ok(values)
}

/// NaN where a cell holds no number.
pub fn read(table: &Table, column: usize, decimal_comma: Option<bool>, warnings: &mut Vec<String>) -> Result<Vec<f64>> {
    let mut marks = [false; 2];
    let mut open = Vec::new();
    let unit = common_unit(table, column);
    let read = |row| {
        let reading = reading(table.cell(row, column), unit);
        match reading {
            Reading::Number(_, Some(comma)) => marks[usize::from(comma)] = true,
            Reading::Either([_, with_comma]) => open.push((row, with_comma)),
            _ => {}
        }
        reading.value(false)
    };
    let mut values: Vec<f64> = (0..table.len()).map(read).collect();
    let Some(&(first, _)) = open.first() else { return Ok(values) };
    let ask =
        |row| refusal(format!("At {} could be decimals or thousands. {DECIMAL_ADVICE}", table.quote(row, column)));
    let rows = open.iter().map(|&(row, _)| row);
    let with_comma = rows.clone().find(|&row| table.cell(row, column).contains(','));
    let comma = match (decimal_comma, if marks == [false; 2] { table.marks } else { marks }, with_comma) {
        (Some(comma), ..) => comma,
        (_, [point, comma], _) if point != comma => comma,
        (_, _, None) if !marks[1] => false,
        (.., row) => return ask(row.unwrap_or(first)),
    };
    if comma {
        open.iter().for_each(|&(row, value)| values[row] = value);
    }
    let separator = if comma { '.' } else { ',' };
    let thousands: Vec<usize> = rows.filter(|&row| table.cell(row, column).contains(separator)).collect();
    let Some(&example) = thousands.first() else { return Ok(values) };
    let has_decimals = marks != [false; 2] || thousands.len() < open.len();
    let seems_mixed = has_decimals && stand_apart(&values, &thousands);
    if seems_mixed && decimal_comma.is_none() {
        return ask(example);
    }
    // Thousands that nothing in their own column vouches for deserve a word, once.
    let is_doubtful = seems_mixed || (decimal_comma.is_none() && marks == [false; 2]);
    if is_doubtful && !warnings.iter().any(|warning| warning.contains("thousands")) {
        warnings.push(format!("At {} is read as thousands: {}.", table.quote(example, column), values[example]));
    }
    Ok(values)
}

/// Whether the values in these sorted `rows` are all over ten times the others, as decimals read for thousands are.
fn stand_apart(values: &[f64], rows: &[usize]) -> bool {
    let others = (0..values.len()).filter(|row| rows.binary_search(row).is_err());
    let largest_other = others.map(|row| values[row].abs()).fold(0.0, f64::max);
    rows.iter().all(|&row| values[row].abs() > 10.0 * largest_other)
}
