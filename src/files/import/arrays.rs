//! Data that a caller holds in memory, as a table or a raster.

use super::{
    grid::{
        axis::Nodes,
        lattice::{Lattice, check_cells},
        raster::{FRAMES, Raster},
    },
    table::{
        Table,
        builder::{Builder, exact},
    },
};
use crate::{
    error::{Error, Result, length},
    scenario::limits::FIELD_POINTS,
};

/// The cells of one column of a table.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Column<'a> {
    /// NaN is a missing value.
    Numbers(&'a [f64]),
    /// Names, or numbers and dates as a file would spell them. An empty text is a missing value.
    Text(&'a [&'a str]),
    /// Seconds since the start of 1970 in UTC. NaN is a missing value.
    Dates(&'a [f64]),
}

impl Column<'_> {
    fn len(&self) -> usize {
        match self {
            Self::Numbers(cells) | Self::Dates(cells) => cells.len(),
            Self::Text(cells) => cells.len(),
        }
    }

    fn cell(&self, row: usize) -> String {
        match self {
            Self::Numbers(cells) | Self::Dates(cells) => exact(cells[row]),
            Self::Text(cells) => cells[row].into(),
        }
    }
}

pub fn table(columns: &[(&str, Column)]) -> Result<Table> {
    let rows = columns.first().map_or(0, |(_, column)| column.len());
    if rows == 0 {
        return Err(Error::invalid("columns", "there are no rows"));
    }
    let mut table = Builder::default();
    for (name, column) in columns {
        length(&format!("column `{name}`"), column.len(), [rows; 2])?;
        table.add_column(name, if matches!(column, Column::Dates(_)) { "seconds since 1970-01-01" } else { "" });
    }
    for row in 0..rows {
        columns.iter().enumerate().for_each(|(place, (_, column))| table.set(place, &column.cell(row)));
        table.end_row(row + 1)?;
    }
    Ok(table.finish())
}

/// Values on a grid, at one time or at several.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Grid<'a> {
    /// Row by row, and then time by time. NaN is a cell without data.
    pub values: &'a [f64],
    /// The number of columns and of rows.
    pub size: [usize; 2],
    /// The centre of each column, rising or falling. Without them, the columns lie at 0, 1, 2 and so on.
    pub x: Option<&'a [f64]>,
    /// The centre of each row, rising or falling. Without them, the first row is at the top and the last at 0.
    pub y: Option<&'a [f64]>,
    /// The rising time of each frame, for a field that changes.
    pub times: Option<&'a [f64]>,
    /// The times are seconds since the start of 1970 in UTC, so the steps get dates.
    pub dated: bool,
    /// What x, y and the value are called, with their units.
    pub labels: [&'a str; 3],
}

impl<'a> Grid<'a> {
    /// One frame, with cells of size 1 and the first row at the top.
    pub fn new(values: &'a [f64], size: [usize; 2]) -> Self {
        Self { values, size, x: None, y: None, times: None, dated: false, labels: [""; 3] }
    }
}

pub fn raster(grid: &Grid, warnings: &mut Vec<String>) -> Result<Raster> {
    check_cells(grid.size)?;
    let [columns, rows] = grid.size;
    let times = grid.times.unwrap_or(&[0.0]);
    length("times", times.len(), [1, FRAMES])?;
    length("values", grid.values.len(), [(columns * rows).saturating_mul(times.len()); 2])?;
    if !times.iter().all(|time| time.is_finite()) || !times.is_sorted_by(|a, b| a < b) {
        return Err(Error::invalid("times", "must be numbers that rise"));
    }
    let plain = Lattice::plain(grid.size);
    let mut nodes = |axis: usize, key: &str, centres: Option<&[f64]>| {
        let Some(centres) = centres else {
            return Ok(Nodes::even(plain.first[axis], plain.pitch[axis], grid.size[axis]));
        };
        length(key, centres.len(), [grid.size[axis]; 2])?;
        Nodes::at(centres.to_vec(), key, false, warnings)
    };
    let axes = [nodes(0, "x", grid.x)?, nodes(1, "y", grid.y)?];
    let lattice = Nodes::lattice(&axes)?;
    let mut raster = Raster::default();
    for frame in grid.values.chunks(columns * rows) {
        let cells = Nodes::cells(&axes, frame, [1, columns]);
        raster.push(Raster::within(FIELD_POINTS / times.len(), lattice, cells));
    }
    raster.times = times.to_vec();
    raster.dated = grid.dated;
    raster.labels = grid.labels.map(String::from);
    Ok(raster)
}
