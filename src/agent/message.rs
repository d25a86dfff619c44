//! What passes between agents.

use super::config::AgentConfig;
use crate::{
    gp::Sample,
    util::error::{Error, Result, count_within, within},
    world::{COORDINATES, VALUES, VARIANCES},
};
use serde::{Deserialize, Serialize};

/// What an agent sends to its neighbours. Any serde format can carry it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Message {
    pub(super) from: u32,
    /// LiDGPR: all of θ, then ξ, then λ.
    pub(super) states: Vec<f64>,
    /// Relay: the distinct held samples.
    pub(super) samples: Vec<Sample>,
}

impl Message {
    /// Its size: three numbers a shared point under LiDGPR, four a held sample under relay.
    pub fn numbers(&self) -> usize {
        self.states.len() + 4 * self.samples.len()
    }

    /// Refuses a message from outside that no agent on `config` could have sent. `like` is one that it did.
    pub(super) fn check(&self, config: &AgentConfig, like: &Self) -> Result<()> {
        if self.states.len() != like.states.len() || self.samples.len() > config.shared.len() {
            return Err(Error::invalid("", "was made with other shared points or another method"));
        }
        if !self.states.iter().all(|state| state.is_finite()) {
            return Err(Error::invalid("states", "must all be finite"));
        }
        self.samples.iter().try_for_each(|sample| {
            count_within("agent", sample.agent as usize, [0, config.noises.len() - 1])?;
            check_sample(sample.at, sample.value).and(within("noise", sample.noise, VARIANCES))
        })
    }
}

pub fn check_sample(at: [f64; 2], value: f64) -> Result<()> {
    within("x", at[0], COORDINATES).and(within("y", at[1], COORDINATES)).and(within("value", value, VALUES))
}
