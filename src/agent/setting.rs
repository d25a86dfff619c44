//! What all agents agree on before they start.

use super::anchors::WIDTH;
use crate::{
    gp::{Local, Prior},
    world::grid::Grid,
};
use serde::{Deserialize, Serialize};
use std::{ops::Range, sync::Arc};

/// How agents talk.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Method {
    Lidgpr {
        #[serde(default)]
        gain: Gain,
    },
    Relay {},
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Gain {
    /// 1
    #[default]
    Full,
    /// max(0, c − ψᵢ)
    Paper,
}

#[derive(Debug)]
pub struct Setting {
    pub grid: Arc<Grid>,
    pub prior: Prior,
    pub local: Local,
    pub method: Method,
    /// Z_agg, as rising indices of test points.
    pub shared: Vec<usize>,
    /// Every agent's noise variance as the models assume it, which the printed gain needs.
    pub noises: Vec<f64>,
    /// The column and row of each shared point.
    pub(super) cells: Vec<[u32; 2]>,
    /// The shared points of each column that has some, by rising row.
    pub(super) columns: Vec<Vec<u32>>,
    /// ρ between two test points, by their offset in rows from 0, and then in columns from 1 − nx to nx − 1.
    pub(super) correlations: Arc<[f64]>,
}

impl Setting {
    pub fn new(
        grid: Arc<Grid>,
        prior: Prior,
        local: Local,
        method: Method,
        shared: Vec<usize>,
        noises: Vec<f64>,
    ) -> Self {
        let (nx, [px, py]) = (grid.nx(), grid.pitch());
        let cells: Vec<[u32; 2]> = shared.iter().map(|index| [(index % nx) as u32, (index / nx) as u32]).collect();
        let mut columns = vec![Vec::new(); nx];
        cells.iter().enumerate().for_each(|(k, cell)| columns[cell[0] as usize].push(k as u32));
        columns.retain(|members| !members.is_empty());
        let mut correlations = Vec::with_capacity(grid.ny() * (2 * nx - 1));
        for dy in (0..grid.ny()).map(|rows| rows as f64 * py) {
            let offsets = (0..nx).map(|columns| columns as f64 * px);
            let right: Vec<f64> = offsets.map(|dx| prior.kernel.correlation(dx * dx + dy * dy)).collect();
            correlations.extend(right[1..].iter().rev().chain(&right));
        }
        // The last run may read past its end.
        correlations.extend([0.0; WIDTH]);
        Self { grid, prior, local, method, shared, noises, cells, columns, correlations: correlations.into() }
    }

    /// Where `correlations` lists ρ from a shared point to each test point of `row`.
    pub(super) fn correlations_from(&self, shared: usize, row: usize) -> usize {
        let (nx, [column, at_row]) = (self.grid.nx(), self.cells[shared].map(|place| place as usize));
        at_row.abs_diff(row) * (2 * nx - 1) + nx - 1 - column
    }
}

/// The places in `shared` of those that lie in a range of test points.
pub(super) fn places_within(shared: &[usize], points: Range<usize>) -> Range<usize> {
    shared.partition_point(|&point| point < points.start)..shared.partition_point(|&point| point < points.end)
}
