//! What all agents agree on before they start, once it has been checked.

use crate::{
    gp::{Local, Prior},
    world::{Point, grid::Grid},
};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct TeamConfig {
    pub grid: Arc<Grid>,
    /// As configured. An agent that tunes σ_f² has its own.
    pub prior: Prior,
    pub local: Local,
    /// Z_agg, as rising indices of test points.
    pub shared: Vec<usize>,
    /// Every agent's noise variance, as the models assume it.
    pub noises: Vec<f64>,
    /// n, by which some methods turn the team's average into its sum.
    pub team_size: usize,
    /// The numbers that a link carries in one exchange, if it is limited. A method may shorten its messages to fit.
    pub budget: Option<usize>,
    pub reviews: Reviews,
}

/// What agents work out for themselves, by going over what they hold from time to time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reviews {
    pub learn_kernel: bool,
    pub screen_faults: bool,
}

impl Reviews {
    pub fn any(self) -> bool {
        self.learn_kernel || self.screen_faults
    }
}

impl TeamConfig {
    pub fn shared_positions(&self) -> Arc<[Point]> {
        self.shared.iter().map(|&index| self.grid.point(index)).collect()
    }
}
