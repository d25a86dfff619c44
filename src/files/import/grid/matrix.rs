//! A table whose cells are the field itself, perhaps with labels along its top and its left.

use super::{
    lattice::{Lattice, check_cells, spacing},
    raster::Raster,
};
use crate::{
    error::Result,
    files::import::{
        cell::{
            names,
            number::{self, Reading},
        },
        choices::Choices,
        columns::numbers,
        report::refusal,
        table::Table,
    },
};

fn is_count(spacing: Option<[f64; 2]>) -> bool {
    spacing == Some([0.0, 1.0]) || spacing == Some([1.0, 1.0])
}

pub fn read(table: &Table, choices: &Choices, warnings: &mut Vec<String>) -> Result<Raster> {
    let is_text = |row: usize, column: usize| number::read(table.cell(row, column)) == Reading::Text;
    let is_footer = |row: usize| {
        let has_number = (0..table.width()).any(|column| number::is_number(table.cell(row, column)));
        table.is_summary(row)
            || (!has_number
                && is_text(row, 0)
                && (table.cells_in(row) < 2 || is_text(row, 1) || table.cell(row, 1).is_empty()))
    };
    let mut rows: Vec<usize> = (0..table.len()).filter(|&row| !is_footer(row)).collect();
    // Separators at the ends of the lines leave columns with nothing in them.
    let is_used = |&column: &usize| {
        !table.given[column].is_empty() || rows.iter().any(|&row| !table.cell(row, column).is_empty())
    };
    let first = (0..table.width()).find(is_used).unwrap_or(0);
    let mut columns = first..(first..table.width()).rfind(is_used).map_or(first, |last| last + 1);
    check_cells([columns.len(), rows.len()])?;
    if let Some(&row) = rows.iter().find(|&&row| table.is_misaligned(row) || table.cells_in(row) < columns.end) {
        let line = table.line(row);
        let count = table.cells_in(row);
        let width = table.width();
        return refusal(format!("The matrix has {width} columns, but row {line} has {count}."));
    }
    let values = columns.clone().map(|column| numbers::read(table, column, choices.decimal_comma, warnings));
    let values = values.collect::<Result<Vec<_>>>()?;
    let value = |row: usize, column: usize| values[column - first][row];
    let across = |row: usize, from: usize| spacing(&(from..columns.end).map(|c| value(row, c)).collect::<Vec<_>>());
    let down = |column: usize, rows: &[usize]| spacing(&rows.iter().map(|&row| value(row, column)).collect::<Vec<_>>());

    let has_header = table.given.iter().any(|name| !name.is_empty());
    let mut top = None;
    let mut left = None;
    if rows.len() > 2 && columns.len() > 2 && !has_header {
        let bare_corner =
            value(rows[0], first).is_nan() && rows[1..].iter().all(|&row| !table.cell(row, first).is_empty());
        let labelled = down(first, &rows[1..]).is_some() || is_text(rows[1], first);
        // A ramp counts upwards too, but then so does its next row, and both lie on one slope.
        let breaks_slope = down(first, &rows[1..]).is_some() && down(first, &rows).is_none();
        let counts = is_count(across(rows[0], first)) && (across(rows[1], first).is_none() || breaks_slope);
        top = across(rows[0], first + 1).filter(|_| (bare_corner && labelled) || counts);
        if top.is_some() {
            rows.remove(0);
            left = down(first, &rows).filter(|_| bare_corner);
        }
    }
    let name = &table.given[first];
    let has_labels = left.is_some()
        || (has_header && name.is_empty())
        || names::rank(name, names::ROW_NUMBER).is_some()
        || rows.iter().all(|&row| is_text(row, first))
        || (rows.len() > 2 && columns.len() > 2 && is_count(down(first, &rows)) && down(first + 1, &rows).is_none());
    if has_labels && columns.len() > 1 {
        warnings.push("The first column is taken to label the rows.".into());
        columns.start += 1;
    }
    let places = || rows.iter().flat_map(|&row| columns.clone().map(move |column| (row, column)));
    if let Some((row, column)) = places().find(|&(row, column)| value(row, column).is_nan() && is_text(row, column)) {
        return refusal(format!("At {} is not a number.", table.quote(row, column)));
    }
    let mut lattice = Lattice::plain([columns.len(), rows.len()]);
    if let (Some(x), Some(y)) = (top, left)
        && !(is_count(top) && is_count(left))
    {
        warnings.push("The first row and column give the coordinates.".into());
        lattice.first = [x[0], y[0]];
        lattice.pitch = [x[1], y[1]];
    } else if top.is_some() {
        warnings.push("The first row is taken to label the columns.".into());
    }
    let cells = places().map(|(row, column)| value(row, column)).collect();
    warnings.extend(table.left_out.iter().map(|entry| entry.1.clone()));
    Ok(Raster::new(lattice, cells))
}
