//! What all agents agree on before they start.

use crate::{
    gp::{Local, Prior},
    world::grid::Grid,
};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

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
    /// ρ between two test points, by their offset in rows and then in columns.
    pub(super) correlations: Vec<f64>,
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
        let offsets = (0..grid.len()).map(|index| [(index % nx) as f64 * px, (index / nx) as f64 * py]);
        let correlations = offsets.map(|[dx, dy]| prior.kernel.correlation(dx * dx + dy * dy)).collect();
        Self { grid, prior, local, method, shared, noises, cells, columns, correlations }
    }
}
