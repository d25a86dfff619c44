//! All that a tiled model's prediction depends on.

use super::relevance::Relevance;
use crate::{
    gp::{Prior, Sample},
    world::grid::Grid,
};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Inputs {
    pub grid: Arc<Grid>,
    pub prior: Prior,
    /// How many neighbours a test point has, once there are enough samples.
    pub count: usize,
    pub step: u32,
    pub samples: Vec<Sample>,
    /// The same samples, ready to be ranked.
    pub relevance: Relevance,
}
