//! Finds the table in a text: its separator, its header and its rows.

use super::{
    cells::{Cells, Row, SEPARATORS, SPACES},
    header,
    number::{self, Reading, is_number},
    refusal,
};
use crate::{scenario::limits, util::error::Result, util::words::grouped};
use std::collections::BTreeMap;

pub const ROWS: usize = limits::FIELD_POINTS;
pub const CELLS: usize = 25_000_000;
const COLUMNS: usize = 20_000;
/// The rows and cells that the layout is judged from.
const SAMPLE: [usize; 2] = [2_500, 200_000];

pub struct Table {
    cells: Cells,
    pub names: Vec<String>,
    /// The header's cells, empty where it gives no name.
    pub given: Vec<String>,
    pub separator: u8,
    /// Whether any sampled cell shows a decimal point, and whether any shows a decimal comma.
    pub marks: [bool; 2],
}

impl Table {
    pub fn read(text: &str, notes: &mut Vec<String>) -> Result<Self> {
        if let Some(separator) = separator(text) {
            return Self::with(text, separator, notes);
        }
        // A spreadsheet that did not split the rows saves each as one quoted cell.
        let whole = Cells::split(text, b'\t', [ROWS, CELLS]);
        let text: String = whole.rows.iter().flat_map(|row| [whole.cell(row, 0), "\n"]).collect();
        match separator(&text) {
            Some(separator) => Self::with(&text, separator, notes),
            None if whole.count() == 0 => refusal("The file is empty."),
            None => refusal(
                "The file has no rows of data. A row needs at least two numbers, with commas, semicolons, tabs or \
                 spaces between them, and must not start with #.",
            ),
        }
    }

    fn with(text: &str, separator: u8, notes: &mut Vec<String>) -> Result<Self> {
        let mut cells = Cells::split(text, separator, [ROWS, CELLS]);
        let shape = Shape::of(&cells);
        for (count, limit, what) in
            [(cells.rows.len(), ROWS, "rows"), (cells.count(), CELLS, "cells"), (shape.width, COLUMNS, "columns")]
        {
            if count > limit {
                return refusal(format!("The file has more than the limit of {} {what}.", grouped(limit as u64)));
            }
        }
        let (start, given) = header::find(text, &cells, separator, &shape, notes)?;
        cells.rows.drain(..start);
        cells.rows.retain(|row| row.len() > 0);
        let name = |(place, name): (usize, &String)| {
            if name.is_empty() { format!("column {}", place + 1) } else { name.clone() }
        };
        let names = given.iter().enumerate().map(name).collect();
        let mut table = Self { cells, names, given, separator, marks: [false; 2] };
        for row in table.sample() {
            for column in 0..table.width() {
                if let Reading::Number(_, Some(comma)) = number::read(table.cell(row, column)) {
                    table.marks[usize::from(comma)] = true;
                }
            }
        }
        Ok(table)
    }

    pub fn len(&self) -> usize {
        self.cells.rows.len()
    }

    pub fn width(&self) -> usize {
        self.names.len()
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.cells.cell(&self.cells.rows[row], column)
    }

    /// A row's line in the file.
    pub fn line(&self, row: usize) -> u32 {
        self.cells.rows[row].line
    }

    /// A cell's place and content, for a message.
    pub fn quote(&self, row: usize, column: usize) -> String {
        let cell: String = self.cell(row, column).chars().take(40).collect();
        let name = if self.given[column].is_empty() { String::new() } else { format!(" ({})", self.names[column]) };
        let content =
            if cell.is_empty() { String::new() } else { format!(": `{}`", cell.replace(char::is_control, " ")) };
        format!("row {}, column {}{name}{content}", self.line(row), column + 1)
    }

    /// How many cells a row has.
    pub fn cells_in(&self, row: usize) -> usize {
        self.cells.rows[row].len()
    }

    /// Whether a row's cells cannot be matched to the columns. Between spaces, a missing cell shifts the rest.
    pub fn is_misaligned(&self, row: usize) -> bool {
        (self.separator == SPACES && self.cells_in(row) < self.width())
            || (self.width()..self.cells_in(row)).any(|column| !self.cell(row, column).is_empty())
    }

    /// Rows from all through the table, few enough to look at more than once.
    pub fn sample(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let (rows, count) = (self.len(), self.len().min(SAMPLE[0]).min(SAMPLE[1] / self.width().max(1)));
        (0..count).map(move |place| (place as u64 * rows as u64 / count as u64) as usize)
    }
}

/// The first rows that hold two numbers or more.
fn numeric_rows(cells: &Cells) -> impl Iterator<Item = &Row> {
    let first =
        cells.rows.iter().scan(0, |seen, row| (std::mem::replace(seen, *seen + row.len()) <= SAMPLE[1]).then_some(row));
    first.take(SAMPLE[0]).filter(|row| cells.of(row).filter(|cell| is_number(cell)).nth(1).is_some())
}

/// Tabs, semicolons and bars are seldom there by chance. Commas and spaces are, and compete by the digits they explain.
fn separator(text: &str) -> Option<u8> {
    let text = &text[..text.floor_char_boundary(2_000_000)];
    let scores = SEPARATORS.map(|separator| {
        let cells = Cells::split(text, separator, SAMPLE);
        let digits = |row| cells.of(row).filter(|cell| is_number(cell)).map(str::len).sum::<usize>();
        numeric_rows(&cells).map(digits).sum::<usize>()
    });
    let best = scores.into_iter().max().filter(|&best| best > 0)?;
    let enough = |place: usize| if place < 3 { 2 * scores[place] > best } else { scores[place] == best };
    let separator = SEPARATORS[(0..SEPARATORS.len()).find(|&place| enough(place))?];
    Some(if separator == b'\t' && tabs_align(text) { SPACES } else { separator })
}

/// Whether runs of tabs only line the columns up: the rows differ in their tabs, but all have as many entries.
fn tabs_align(text: &str) -> bool {
    let cells = Cells::split(text, b'\t', SAMPLE);
    let width = Shape::of(&Cells::split(text, SPACES, SAMPLE)).width;
    let rows = || cells.rows.iter().filter(|row| row.len() > 1).take(100);
    rows().all(|row| cells.of(row).filter(|cell| !cell.is_empty()).count() == width)
        && rows().zip(rows().skip(1)).any(|(above, below)| above.len() != below.len())
}

/// What most rows of data look like.
pub struct Shape {
    pub width: usize,
    numeric: Vec<bool>,
}

impl Shape {
    fn of(cells: &Cells) -> Self {
        let mut widths = BTreeMap::new();
        numeric_rows(cells).for_each(|row| *widths.entry(row.len()).or_insert(0) += row.len());
        let width = widths.into_iter().max_by_key(|&(_, weight)| weight).map_or(0, |(width, _)| width);
        let mut leads = vec![0; width.min(COLUMNS)];
        for row in numeric_rows(cells).filter(|row| row.len() == width) {
            for (lead, cell) in leads.iter_mut().zip(cells.of(row)) {
                *lead += match number::read(cell) {
                    Reading::Missing => 0,
                    Reading::Text => -1,
                    _ => 1,
                };
            }
        }
        Self { width, numeric: leads.into_iter().map(|lead| lead > 0).collect() }
    }

    /// How many words a row has where the rest have numbers, if it could be data all the same.
    fn flaws(&self, cells: &Cells, row: &Row) -> Option<usize> {
        let numeric = || cells.of(row).zip(&self.numeric).filter(|(cell, numeric)| **numeric && !cell.is_empty());
        let texts = numeric().filter(|(cell, _)| number::read(cell) == Reading::Text).count();
        (row.len() >= self.width && 2 * texts < numeric().count()).then_some(texts)
    }

    /// Whether a row could be data: it is as wide as the rest, and has mostly numbers or marked gaps where they do.
    pub fn fits(&self, cells: &Cells, row: &Row) -> bool {
        self.flaws(cells, row).is_some()
    }

    /// The first row of data. A preamble's `origin,5,6` fits too, but has a flaw, and a header below it.
    pub fn first_row(&self, cells: &Cells) -> usize {
        let rows = &cells.rows;
        let first = rows.iter().position(|row| self.fits(cells, row)).unwrap_or(0);
        let sound = (first..rows.len()).take(30).find(|&row| self.flaws(cells, &rows[row]) == Some(0));
        let is_words = |&row: &usize| rows[row].len() >= self.width && !cells.of(&rows[row]).any(is_number);
        (first..sound.unwrap_or(first)).rfind(is_words).map_or(first, |header| header + 1)
    }
}
