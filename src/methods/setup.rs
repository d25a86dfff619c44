//! What one agent knows before its first step.

use super::local::LocalState;
use crate::{gp::Prior, methods::config::TeamConfig};
use std::sync::Arc;

/// What one agent knows before its first step: its place, the test points and the prior. It holds nothing of the field.
#[derive(Clone, Debug)]
pub struct Setup {
    config: Arc<TeamConfig>,
    index: usize,
    prior: Prior,
}

impl Setup {
    pub(crate) fn of(local: &LocalState) -> Self {
        Self { config: local.config.clone(), index: local.index, prior: local.prior }
    }

    /// The agent's place in the team, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The number of agents.
    pub fn team_size(&self) -> usize {
        self.config.team_size
    }

    /// The position of each test point, in the order of a [`Prediction`](crate::Prediction).
    pub fn points(&self) -> Vec<[f64; 2]> {
        self.config.grid.points().collect()
    }

    /// Z_agg, the shared points, as rising indices of test points.
    pub fn shared(&self) -> &[usize] {
        &self.config.shared
    }

    /// The variance of this agent's sensor noise, as its model assumes it.
    pub fn noise_variance(&self) -> f64 {
        self.config.noises[self.index]
    }

    /// μ₀, the mean that is believed before any sample.
    pub fn prior_mean(&self) -> f64 {
        self.prior.mean
    }

    /// The prior covariance of the field at two positions, at one time.
    pub fn kernel(&self, a: [f64; 2], b: [f64; 2]) -> f64 {
        self.prior.kernel.covariance(a, b)
    }

    /// The numbers that a link carries in one exchange, if it is limited. A longer message goes less often.
    pub fn budget(&self) -> Option<usize> {
        self.config.budget
    }
}
