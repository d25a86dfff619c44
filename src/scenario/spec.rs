//! The contents of a scenario file.

use super::{clock::StepClock, geo::Projection, restarts::Restart};
use crate::{
    gp::{Local, Prior, kernel::Kernel},
    methods::{Method, config::Reviews, shared::Shared},
    network::{
        Network,
        radio::{Event, Radio},
    },
    world::{fault::Fault, field::Field, grid::Domain, path::Path},
};
use serde::{Deserialize, Serialize};

pub const VERSION: u32 = 1;

/// A scenario's contents, which may not yet make sense. docs/format.md describes each key.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a scenario object")]
pub struct ScenarioSpec {
    pub version: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(default)]
    pub seed: u64,
    pub steps: usize,
    pub domain: Domain,
    pub grid: [usize; 2],
    #[serde(default, skip_serializing_if = "is_default")]
    pub labels: Labels,
    #[serde(default, skip_serializing_if = "is_default")]
    pub projection: Option<Projection>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub clock: Option<StepClock>,
    pub shared: Shared,
    pub kernel: Kernel,
    #[serde(default)]
    pub prior_mean: f64,
    pub local: Local,
    pub method: Method,
    #[serde(default, skip_serializing_if = "is_default")]
    pub tuning: Tuning,
    #[serde(default, skip_serializing_if = "is_default")]
    pub study: Option<StudyDraws>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub field: Option<Field>,
    pub network: Network,
    /// Exchanges of messages in each step. The file has it inside `network`, whatever the kind of that.
    #[serde(rename = "network.rounds", default = "one", skip_serializing_if = "is_one")]
    pub rounds: usize,
    #[serde(default, skip_serializing_if = "is_default")]
    pub radio: Radio,
    #[serde(default, skip_serializing_if = "is_default")]
    pub events: Vec<Event>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub restarts: Vec<Restart>,
    pub agents: Vec<Member>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn one() -> usize {
    1
}

fn is_one(count: &usize) -> bool {
    *count == 1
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
    /// What is wrong with its sensor. No agent is told.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fault: Option<Fault>,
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
#[serde(default, deny_unknown_fields, expecting = "an object with keys such as learn_kernel")]
pub struct Tuning {
    /// Appendix A: σ_f² is estimated at every step, floored at the kernel's, and unified by maximum consensus.
    pub online_signal_variance: bool,
    /// Appendix B: each agent estimates its noise from this many first samples. 0 means that it knows it.
    pub noise_from_samples: usize,
    /// Agents start from the kernel, and learn ℓ, σ_f² and μ₀ from their samples and messages.
    #[serde(skip_serializing_if = "is_default")]
    pub learn_kernel: bool,
    /// Agents look for faulty sensors, and correct or leave out their readings.
    #[serde(skip_serializing_if = "is_default")]
    pub screen_faults: bool,
}

impl Tuning {
    /// Has the agents take the configured kernel and every reading as they are.
    pub fn keep_the_prior(&mut self) {
        *self = Self { noise_from_samples: self.noise_from_samples, ..Self::default() };
    }

    pub fn reviews(&self) -> Reviews {
        Reviews { learn_kernel: self.learn_kernel, screen_faults: self.screen_faults }
    }
}

/// What each run of a study draws besides its field and its noise.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with noise_variance")]
pub struct StudyDraws {
    /// One noise variance for all agents, uniform on this range.
    pub noise_variance: [f64; 2],
}

impl ScenarioSpec {
    pub fn prior(&self) -> Prior {
        Prior { kernel: self.kernel, mean: self.prior_mean }
    }

    pub fn points(&self) -> usize {
        self.grid[0] * self.grid[1]
    }

    pub fn noises(&self) -> Vec<f64> {
        self.agents.iter().map(|agent| agent.noise_variance).collect()
    }

    /// The most samples that all agents take in `steps` steps.
    pub fn sample_count(&self, steps: usize) -> usize {
        self.agents.iter().map(|agent| agent.path.sample_count(steps)).sum()
    }

    pub fn agent_id(&self, index: usize) -> u32 {
        self.agents[index].id.unwrap_or(index as u32)
    }

    /// Its name, or else letters for its id: A to Z, then AA.
    pub fn agent_name(&self, index: usize) -> String {
        if !self.agents[index].name.is_empty() {
            return self.agents[index].name.clone();
        }
        let places = std::iter::successors(Some(self.agent_id(index)), |rest| (rest / 26).checked_sub(1));
        places.collect::<Vec<_>>().iter().rev().map(|place| char::from(b'A' + (place % 26) as u8)).collect()
    }
}
