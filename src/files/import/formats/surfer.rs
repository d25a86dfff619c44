//! Surfer's text grid: `DSAA`, its size, the ranges of x, y and the value, and then the cells from the bottom row up.

use crate::{
    error::Result,
    files::import::{
        cell::{names::tidy, number},
        grid::{
            lattice::{Lattice, check_cells},
            raster::Raster,
        },
        report::{counted, refusal},
    },
};

/// `None` if the text is not such a grid. Its blank, 1.70141e38, is beyond any value that is kept.
pub fn read(text: &str) -> Result<Option<Raster>> {
    let mut words = text.split_whitespace();
    if words.next() != Some("DSAA") {
        return Ok(None);
    }
    let mut numbers = words.map(|word| match number::read(word) {
        number::Reading::Text => refusal(format!("In the Surfer grid, `{:.40}` is not a number.", tidy(word))),
        reading => Ok(reading.value(word.contains(','))),
    });
    let [columns, rows, west, east, south, north, _, _] = numbers.by_ref().take(8).collect::<Result<Vec<f64>>>()?[..]
    else {
        return refusal("The Surfer grid's header is cut short.");
    };
    let size = [columns as usize, rows as usize];
    check_cells(size)?;
    let pitch = [(east - west) / (columns - 1.0), (north - south) / (rows - 1.0)];
    if !pitch.iter().all(|pitch| pitch.is_normal()) {
        return refusal("The Surfer grid's cells have no size.");
    }
    let cells = numbers.collect::<Result<Vec<f64>>>()?;
    if cells.len() != size[0] * size[1] {
        return refusal(format!(
            "The Surfer grid has {}, but its header says {columns} × {rows}.",
            counted(cells.len(), "cell")
        ));
    }
    Ok(Some(Raster::new(Lattice { size, first: [west, south], pitch }, cells)))
}
