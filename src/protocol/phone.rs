//! Frames between the server and a phone.

use super::{
    arena::{Position, Reading},
    poll::{PhoneSlide, Vote},
    thumbnail::{Levels, Thumbnail},
    wire::Bytes,
};
use crate::{
    agent::{AgentConfig, Beliefs},
    world::Point,
};
use serde::{Deserialize, Serialize};

pub const OTHER_TAB: &str = "Your robot is being steered from another tab. Press Join to take it back.";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum FromPhone {
    /// A velocity, as a share of the top speed. A longer one is shortened to 1.
    Steer(Point),
    /// A place to drive to, and stop at.
    GoTo(Point),
    Report(Report),
    Vote(Vote),
}

/// The answer to each [`Restart`] and each [`Step`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Report {
    pub epoch: u32,
    pub step: usize,
    /// What the agent has to say to its neighbours.
    pub message: Option<Bytes>,
    pub maps: Option<Maps>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Maps {
    pub fused: Thumbnail,
    /// The mean from its own samples.
    pub alone: Levels,
}

impl Maps {
    pub fn new(Beliefs { local, fused }: Beliefs, signal_variance: f64) -> Self {
        Self { fused: Thumbnail::new(fused, signal_variance), alone: Levels::of_values(&local.mean) }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ToPhone {
    Joined { code: String, token: String },
    View(PhoneView),
    Restart(Box<Restart>),
    Step(Step),
}

/// What a player may know of the class.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PhoneView {
    pub id: u32,
    pub name: String,
    pub paused: bool,
    pub talking: bool,
    pub wall: bool,
    pub stage: Option<usize>,
    /// The true field, once it is revealed.
    pub field: Option<Levels>,
    /// While the lecturer presents. It is a key and not a frame, so that a phone of release 0.1.0 passes over it.
    #[serde(default)]
    pub slide: Option<PhoneSlide>,
}

/// Builds the agent afresh, from its own samples.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Restart {
    /// Counts this robot's restarts, so that a report from before one is not mistaken for a later one.
    pub epoch: u32,
    pub config: AgentConfig,
    pub index: usize,
    pub step: usize,
    pub at: Position,
    /// Each with its step. `None` means those that this connection has already carried.
    pub samples: Option<Vec<(usize, Reading)>>,
    /// In a pause: the map that the robot had, which stands until the next step.
    pub last_map: Option<Thumbnail>,
}

/// One step. In any steps that were skipped, the agent took no sample and heard nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step {
    pub step: usize,
    pub heard: Vec<Heard>,
    pub sample: Reading,
    pub wants_message: bool,
    pub wants_maps: bool,
}

/// A neighbour's message from the step before.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Heard {
    pub id: u32,
    pub at: Position,
    pub message: Bytes,
}
