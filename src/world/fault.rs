//! Ways in which a simulated sensor goes wrong. Only the sensor knows of its fault.

use super::{VALUES, random::Stream};
use crate::error::{Error, Result, within};
use serde::{Deserialize, Serialize};

/// The share of a spiking sensor's readings that have a spike.
const SPIKE_CHANCE: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FaultKind {
    /// Adds `size`.
    Bias,
    /// Adds `size` more at every step.
    Drift,
    /// Repeats the first reading that it takes once the fault acts.
    Stuck,
    /// Adds `size` to a tenth of the readings.
    Spikes,
    /// Adds noise with the deviation `size`.
    Noisy,
    /// Changes the sign.
    Flipped,
}

impl FaultKind {
    pub const ALL: [Self; 6] = [Self::Bias, Self::Drift, Self::Stuck, Self::Spikes, Self::Noisy, Self::Flipped];

    pub fn needs_size(self) -> bool {
        !matches!(self, Self::Stuck | Self::Flipped)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with kind, size and step")]
pub struct Fault {
    pub kind: FaultKind,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub size: Option<f64>,
    /// The first step at which it acts.
    #[serde(default = "first_step")]
    pub step: usize,
}

fn first_step() -> usize {
    1
}

impl Fault {
    pub fn check(&self) -> Result<()> {
        match self.size {
            None if self.kind.needs_size() => Err(Error::invalid("size", "is needed for this kind of fault")),
            None => Ok(()),
            Some(size) if self.kind == FaultKind::Noisy => within("size", size, [0.0, VALUES[1]]),
            Some(size) => within("size", size, VALUES),
        }
    }
}

/// A fault at work.
#[derive(Clone, Debug)]
pub struct FaultySensor {
    fault: Fault,
    random: Stream,
    stuck_at: Option<f64>,
}

impl FaultySensor {
    pub fn new(fault: Fault, random: Stream) -> Self {
        Self { fault, random, stuck_at: None }
    }

    /// What it reads at `step`, where a sound sensor would read `value`.
    pub fn read(&mut self, step: usize, value: f64) -> f64 {
        let first = self.fault.step.max(1);
        if step < first {
            return value;
        }
        let size = self.fault.size.unwrap_or(0.0);
        let reading = match self.fault.kind {
            FaultKind::Bias => value + size,
            FaultKind::Drift => value + size * (step - first + 1) as f64,
            FaultKind::Stuck => *self.stuck_at.get_or_insert(value),
            FaultKind::Spikes if self.random.uniform() < SPIKE_CHANCE => value + size,
            FaultKind::Spikes => value,
            FaultKind::Noisy => value + size * self.random.normal(),
            FaultKind::Flipped => -value,
        };
        reading.clamp(VALUES[0], VALUES[1])
    }
}
