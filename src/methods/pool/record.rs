//! One author's summary of one cell, and its seven numbers in a message.

use super::summary::Summary;
use crate::{
    error::{Error, Result, within},
    world::{COORDINATES, VALUES},
};

pub const NUMBERS: usize = 7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Record {
    pub author: u32,
    pub cell: u32,
    pub summary: Summary,
}

impl Record {
    /// The key, which is author × cells + cell, and then the step, weight, value, centroid and spread.
    pub fn to_numbers(self, cells: usize) -> [f64; NUMBERS] {
        let Summary { weight, value, centroid: [x, y], spread, step } = self.summary;
        [f64::from(self.author) * cells as f64 + f64::from(self.cell), step.into(), weight, value, x, y, spread]
    }

    #[inline]
    pub fn from_numbers(&[key, step, weight, value, x, y, spread]: &[f64; NUMBERS], cells: usize) -> Self {
        let summary = Summary { weight, value, centroid: [x, y], spread, step: step as u32 };
        Self { author: key as u32 / cells as u32, cell: key as u32 % cells as u32, summary }
    }

    /// Refuses numbers that are not a record of a team with this many keys, made by step `latest`.
    pub fn check(&[key, step, weight, value, x, y, spread]: &[f64; NUMBERS], keys: usize, latest: u32) -> Result<()> {
        if key.fract() != 0.0 || step.fract() != 0.0 {
            return Err(Error::invalid("", "has a key or a step that is not a whole number"));
        }
        // Far wider than any mean of allowed samples, and still far from overflow.
        let [values, offsets] = [VALUES, COORDINATES].map(|range| range.map(|end| 1e6 * end));
        within("key", key, [0.0, keys as f64 - 1.0])?;
        within("step", step, [1.0, latest.into()])?;
        within("weight", weight, [1e-40, 1e50])?;
        within("value", value, values)?;
        within("x", x, offsets).and(within("y", y, offsets))?;
        within("spread", spread, [0.0, offsets[1] * offsets[1]])
    }
}
