//! How large a table may be.

use crate::{error::Result, files::import::report::refusal, scenario::limits::FIELD_POINTS, words::grouped};

pub const ROWS: usize = FIELD_POINTS;
pub const CELLS: usize = 25_000_000;
pub const COLUMNS: usize = 20_000;
/// The rows and cells that the layout is judged from.
pub const SAMPLE: [usize; 2] = [2_500, 200_000];

pub fn check(rows: usize, cells: usize, columns: usize) -> Result<()> {
    for (count, limit, what) in [(rows, ROWS, "rows"), (cells, CELLS, "cells"), (columns, COLUMNS, "columns")] {
        if count > limit {
            return refusal(format!("The file has more than the limit of {} {what}.", grouped(limit as u64)));
        }
    }
    Ok(())
}
