//! What an agent tells the team about the kernel and its own sensor, where its method passes on no samples.

use crate::{
    error::{Error, Result, count_within},
    gp::learning::Evidence,
};
use serde::{Deserialize, Serialize};

/// No sum over allowed samples comes near this.
const LARGEST: f64 = 1e100;

/// Sums over its author's samples. Only the author changes one, and a newer one replaces an older.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub author: u32,
    pub step: u32,
    pub evidence: Evidence,
    /// The mean squared score of its readings, if it has screened them.
    pub misfit: Option<f64>,
    /// Whether it suspects its own sensor.
    pub is_faulty: bool,
}

impl Report {
    pub const NUMBERS: usize = Evidence::NUMBERS + 4;
    pub const MOST_IN_A_MESSAGE: usize = 6;

    /// Refuses what no agent of a team of this size could have made by step `latest`.
    pub fn check(&self, agents: usize, latest: u32) -> Result<()> {
        count_within("author", self.author as usize, [0, agents - 1])?;
        count_within("step", self.step as usize, [0, latest as usize])?;
        if !self.evidence.numbers().chain(self.misfit).all(|number| number.abs() <= LARGEST) {
            return Err(Error::invalid("", "must have only finite numbers, at most 1e100 in size"));
        }
        Ok(())
    }
}
