//! The one description of a run: its format, checks, limits and presets.

#[cfg(test)]
pub mod arbitrary;
mod check;
pub mod geo;
pub mod json;
pub mod limits;
pub mod presets;
mod repeats;

use crate::{
    agent::config::Method,
    gp::{Local, Prior, kernel::Kernel},
    network::{
        Network,
        radio::{Event, Radio},
    },
    util::error::Result,
    world::{field::Field, grid::Domain, path::Path, shared::Shared},
};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

pub const VERSION: u32 = 1;

/// A checked description of one run. The same scenario gives the same numbers on every platform.
#[derive(Clone, Debug)]
pub struct Scenario(Arc<ScenarioSpec>);

/// A scenario's contents, which may not yet make sense. docs/format.md describes each key.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a scenario object")]
pub struct ScenarioSpec {
    pub(crate) version: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) name: String,
    #[serde(default)]
    pub(crate) seed: u64,
    pub(crate) steps: usize,
    pub(crate) domain: Domain,
    pub(crate) grid: [usize; 2],
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) labels: Labels,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) projection: Option<geo::Projection>,
    pub(crate) shared: Shared,
    pub(crate) kernel: Kernel,
    #[serde(default)]
    pub(crate) prior_mean: f64,
    pub(crate) local: Local,
    pub(crate) method: Method,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) tuning: Tuning,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) study: Option<StudyDraws>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) field: Option<Field>,
    pub(crate) network: Network,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) radio: Radio,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) events: Vec<Event>,
    pub(crate) agents: Vec<Member>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// One agent of a scenario.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with noise_variance and path")]
pub struct Member {
    /// Picks its random streams, colour and default name. Its place in the list, if left out.
    #[serde(default, skip_serializing_if = "is_default")]
    pub id: Option<u32>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub noise_variance: f64,
    pub path: Path,
}

/// What the axes and the value are called, with their units.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object with x, y and value")]
pub struct Labels {
    pub x: String,
    pub y: String,
    pub value: String,
}

/// What the agents estimate instead of being told.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object with online_signal_variance and noise_from_samples")]
pub struct Tuning {
    /// Appendix A: σ_f² is estimated at every step, floored at the kernel's, and unified by maximum consensus.
    pub online_signal_variance: bool,
    /// Appendix B: each agent estimates its noise from this many first samples. 0 means that it knows it.
    pub noise_from_samples: usize,
}

/// What each run of a study draws besides its field and its noise.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with noise_variance")]
pub struct StudyDraws {
    /// One noise variance for all agents, uniform on this range.
    pub noise_variance: [f64; 2],
}

impl Scenario {
    /// Reads and checks a scenario. A refusal names the key at fault.
    pub fn from_json(text: &str) -> Result<Self> {
        json::read(text)?.check()
    }

    /// The scenario as a file that [`Self::from_json`] reads back exactly.
    pub fn to_json(&self) -> String {
        json::write(self)
    }

    /// The number of steps in the run.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// A changed copy, if that still makes sense.
    pub(crate) fn with(&self, change: impl FnOnce(&mut ScenarioSpec)) -> Result<Self> {
        let mut spec = ScenarioSpec::clone(self);
        change(&mut spec);
        spec.check()
    }

    /// Whether both are the very same value, which is quicker to tell than equality.
    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl PartialEq for Scenario {
    fn eq(&self, other: &Self) -> bool {
        self.is(other) || self.0 == other.0
    }
}

#[doc(hidden)]
impl std::ops::Deref for Scenario {
    type Target = ScenarioSpec;

    fn deref(&self) -> &ScenarioSpec {
        &self.0
    }
}

impl ScenarioSpec {
    pub(crate) fn check(self) -> Result<Scenario> {
        check::all(&self)?;
        Ok(Scenario(Arc::new(self)))
    }

    pub(crate) fn prior(&self) -> Prior {
        Prior { kernel: self.kernel, mean: self.prior_mean }
    }

    pub(crate) fn points(&self) -> usize {
        self.grid[0] * self.grid[1]
    }

    pub(crate) fn noises(&self) -> Vec<f64> {
        self.agents.iter().map(|agent| agent.noise_variance).collect()
    }

    /// The most samples that all agents take in `steps` steps.
    pub(crate) fn sample_count(&self, steps: usize) -> usize {
        self.agents.iter().map(|agent| agent.path.sample_count(steps)).sum()
    }

    pub(crate) fn agent_id(&self, index: usize) -> u32 {
        self.agents[index].id.unwrap_or(index as u32)
    }

    /// Its name, or else letters for its id: A to Z, then AA.
    pub(crate) fn agent_name(&self, index: usize) -> String {
        if !self.agents[index].name.is_empty() {
            return self.agents[index].name.clone();
        }
        let places = std::iter::successors(Some(self.agent_id(index)), |rest| (rest / 26).checked_sub(1));
        places.collect::<Vec<_>>().iter().rev().map(|place| char::from(b'A' + (place % 26) as u8)).collect()
    }
}
