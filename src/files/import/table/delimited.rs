//! A table from text with separators.

use super::{
    cells::{Cells, Row, could_be_name},
    header,
    limits::{self, CELLS, ROWS, SAMPLE},
    separator,
    shape::{Shape, is_numeric, numeric_rows},
    store::Table,
};
use crate::{
    error::Result,
    files::import::{
        cell::{
            date, names,
            number::{self, Reading},
        },
        report::{counted, refusal},
    },
};
use std::collections::BTreeSet;

pub fn read(text: &str, warnings: &mut Vec<String>) -> Result<Table> {
    if let Some(separator) = separator::find(text, false) {
        return read_with(text, separator, warnings);
    }
    // A spreadsheet that did not split the rows saves each as one quoted cell.
    let whole = Cells::split(text, b'\t', [ROWS, CELLS]);
    let unquoted: String = whole.rows.iter().flat_map(|row| [whole.cell(row, 0), "\n"]).collect();
    if let Some(separator) = separator::find(&unquoted, false) {
        return read_with(&unquoted, separator, warnings);
    }
    match separator::find(text, true) {
        Some(separator) => read_with(text, separator, warnings),
        None => without_numbers(text, &whole),
    }
}

fn without_numbers(text: &str, cells: &Cells) -> Result<Table> {
    let mut rows = cells.rows.iter().filter(|row| row.len() > 0);
    match (rows.next(), rows.next_back()) {
        (None, _) if cells.rows.is_empty() => refusal("The file is empty."),
        (None, _) => refusal("Every row of the file is a comment, as it starts with # or //."),
        (Some(only), None) if !cells.of(only).any(|cell| cell.contains(char::is_numeric)) => {
            refusal("The file has a header, but no rows of data.")
        }
        (Some(first), last) => {
            let row = last.unwrap_or(first);
            let shown = names::tidy(&text[row.span[0] as usize..row.span[1] as usize]);
            refusal(format!(
                "No row has the two numbers of a position, with commas, semicolons, tabs or spaces between them. Row \
                 {} is `{shown:.60}`.",
                row.line
            ))
        }
    }
}

pub fn read_with(text: &str, separator: u8, warnings: &mut Vec<String>) -> Result<Table> {
    let hash_names = has_hash_names(text, separator);
    let mut cells = Cells::split_with(text, separator, [ROWS, CELLS], hash_names);
    let shape = Shape::of(&cells);
    limits::check(cells.rows.len(), cells.count(), shape.width)?;
    if shape.width == 0 {
        return without_numbers(text, &cells);
    }
    let header = header::find(text, &cells, separator, &shape, warnings)?;
    let mut rows = std::mem::take(&mut cells.rows);
    // Comments just above the first row of data may be rows that were struck out.
    let struck = rows[..header.start].iter().rev().take_while(|row| row.len() == 0).take_while(|row| {
        let line = Cells::split(source(text, row).trim_start_matches(['#', '/']), separator, SAMPLE);
        line.rows.first().is_some_and(|row| row.len() == shape.width && shape.fits(&line, row))
    });
    rows.drain(..header.start - struck.count());
    let plain = rows.iter().filter(|row| hash_names && !is_hashed(text, row));
    let plain: BTreeSet<&str> = plain.map(|row| cells.cell(row, 0)).collect();
    // `#B,…` among rows of B is one of them, struck out.
    let is_named = |row: &Row| shape.fits(&cells, row) && !plain.contains(&cells.cell(row, 0)[1..]);
    let is_comment = |row: &Row| row.len() == 0 || (is_hashed(text, row) && !is_named(row));
    let first = rows.iter().find(|row| is_comment(row)).map_or(cells.later_comments.1, |row| row.line);
    let before = rows.len();
    rows.retain(|row| !is_comment(row));
    let comments = before - rows.len() + cells.later_comments.0;
    cells.rows = rows;
    let mut table = Table::new(cells, header.names, header.units, separator);
    table.left_out.extend(header.passed);
    if comments > 0 {
        let note = format!("Skipped {} marked as a comment, first at row {first}.", counted(comments, "row"));
        table.left_out.push((comments, note));
    }
    Ok(table)
}

fn source<'a>(text: &'a str, row: &Row) -> &'a str {
    text[row.span[0] as usize..row.span[1] as usize].trim_start()
}

fn is_hashed(text: &str, row: &Row) -> bool {
    could_be_name(source(text, row))
}

/// Whether the first column holds names, of which some start with `#`.
fn has_hash_names(text: &str, separator: u8) -> bool {
    if !text.contains('#') {
        return false;
    }
    let cells = Cells::split_with(text, separator, SAMPLE, true);
    let width = Shape::of(&cells).width;
    let rows = numeric_rows(&cells).filter(|row| row.len() == width);
    let (hashed, plain): (Vec<&Row>, Vec<&Row>) = rows.partition(|row| is_hashed(text, row));
    let is_name = |cell: &str| number::read(cell) == Reading::Text && date::read(cell).is_none();
    let names_agents =
        |row: &Row| !is_numeric(&cells, row) && row.len() == width && names::is(cells.cell(row, 0), names::AGENT);
    let has_names = plain.iter().all(|row| is_name(cells.cell(row, 0)));
    // Among agents 1 and 2, `#1` is a row that was struck out, and `#3` a third agent.
    (has_names && !(hashed.is_empty() && plain.is_empty()))
        || (!hashed.is_empty() && cells.rows.iter().take(30).any(names_agents))
}
