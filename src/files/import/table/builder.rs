//! A table from records whose fields have names, as in GPX, GeoJSON and NetCDF.

use super::{cells::Cells, limits, store::Table};
use crate::{
    error::Result,
    files::{
        READ_BYTES,
        import::{
            cell::{
                names::tidy,
                number::{self, Reading},
            },
            report::refusal,
        },
    },
    words::megabytes,
};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Builder {
    cells: Cells,
    names: Vec<String>,
    units: Vec<String>,
    columns: BTreeMap<String, usize>,
    row: Vec<String>,
}

/// A number as a cell that cannot be taken for thousands, as 1.234 could.
pub fn exact(number: f64) -> String {
    let text =
        if number == 0.0 || (1e-5..1e19).contains(&number.abs()) { number.to_string() } else { format!("{number:e}") };
    if matches!(number::read(&text), Reading::Either(_)) { text + "0" } else { text }
}

impl Builder {
    /// The column of this name, which is added if it is new.
    pub fn column(&mut self, name: &str) -> usize {
        self.columns.get(name).copied().unwrap_or_else(|| self.add_column(name, ""))
    }

    pub fn add_column(&mut self, name: &str, unit: &str) -> usize {
        self.columns.entry(name.into()).or_insert(self.names.len());
        self.names.push(tidy(name));
        self.units.push(tidy(unit));
        self.names.len() - 1
    }

    pub fn set(&mut self, column: usize, cell: &str) {
        if self.row.len() <= column {
            self.row.resize(column + 1, String::new());
        }
        cell.trim().clone_into(&mut self.row[column]);
    }

    pub fn set_named(&mut self, name: &str, cell: &str) {
        let column = self.column(name);
        self.set(column, cell);
    }

    pub fn len(&self) -> usize {
        self.cells.rows.len()
    }

    /// `line` is the number by which messages name the row.
    pub fn end_row(&mut self, line: usize) -> Result<()> {
        self.cells.push_row(line as u32, self.row.iter().map(String::as_str));
        self.row.iter_mut().for_each(String::clear);
        if self.cells.bytes() > 2 * READ_BYTES {
            return refusal(format!("The rows hold more than the limit of {}.", megabytes(2.0 * READ_BYTES as f64)));
        }
        limits::check(self.len(), self.cells.count(), self.names.len())
    }

    pub fn finish(self) -> Table {
        Table::new(self.cells, self.names, self.units, b',')
    }
}
