//! Tells rows of data from the lines around them.

use super::{
    cells::{Cells, Row},
    limits::{COLUMNS, SAMPLE},
};
use crate::files::import::cell::{
    date, figure,
    number::{self, Reading, is_number},
};
use std::collections::BTreeMap;

/// Whether a row holds two numbers or more, or a number and a date. A lone cell is a row that this separator did not split, or else WKT.
pub fn is_numeric(cells: &Cells, row: &Row) -> bool {
    let mut total = 0;
    (row.len() > 1 || cells.cell(row, 0).starts_with("POINT"))
        && (cells.of(row).any(|cell| {
            total += figure::count(cell);
            total >= 2
        }) || (total == 1
            && cells
                .of(row)
                .any(|cell| !is_number(cell) && date::read(cell).is_some_and(|moment| !moment.is_duration))))
}

/// The first of such rows.
pub fn numeric_rows(cells: &Cells) -> impl Iterator<Item = &Row> {
    let first =
        cells.rows.iter().scan(0, |seen, row| (std::mem::replace(seen, *seen + row.len()) <= SAMPLE[1]).then_some(row));
    first.take(SAMPLE[0]).filter(|row| is_numeric(cells, row))
}

/// What most rows of data look like.
pub struct Shape {
    pub width: usize,
    numeric: Vec<bool>,
    /// The columns whose numbers come as angles, as positions or with units.
    spelled: Vec<bool>,
}

impl Shape {
    pub fn of(cells: &Cells) -> Self {
        let mut widths = BTreeMap::new();
        numeric_rows(cells).for_each(|row| *widths.entry(row.len()).or_insert(0) += row.len());
        let width = widths.into_iter().max_by_key(|&(_, weight)| weight).map_or(0, |(width, _)| width);
        let mut leads = vec![[0; 2]; width.min(COLUMNS)];
        for row in numeric_rows(cells).filter(|row| row.len() == width) {
            for (lead, cell) in leads.iter_mut().zip(cells.of(row)) {
                let change = match number::read(cell) {
                    Reading::Missing => [0, 0],
                    Reading::Text if figure::count(cell) > 0 => [1, 1],
                    Reading::Text => [-1, -1],
                    _ => [1, -1],
                };
                *lead = [lead[0] + change[0], lead[1] + change[1]];
            }
        }
        let [numeric, spelled] = [0, 1].map(|kind| leads.iter().map(|lead| lead[kind] > 0).collect());
        Self { width, numeric, spelled }
    }

    pub fn numeric_columns(&self) -> usize {
        self.numeric.iter().filter(|&&numeric| numeric).count()
    }

    /// How many words a row has where the rest have numbers, if it could be data all the same.
    fn flaws(&self, cells: &Cells, row: &Row) -> Option<usize> {
        let columns = || cells.of(row).zip(&self.spelled).zip(&self.numeric);
        let numeric = || columns().filter(|((cell, _), numeric)| **numeric && !cell.is_empty()).map(|(cell, _)| cell);
        let is_text =
            |cell, spelled: bool| number::read(cell) == Reading::Text && !(spelled && figure::count(cell) > 0);
        let texts = numeric().filter(|&(cell, &spelled)| is_text(cell, spelled)).count();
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
