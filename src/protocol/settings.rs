//! What the lecturer has chosen.

use super::{
    activity::{STAGES, Stage},
    arena, limits,
};
use crate::methods::{Method, kind::Sizes, options::OptionKind, pool};
use serde::{Deserialize, Serialize};

const MESSAGE_HEADER: usize = 32;

/// The choices that leave every agent as it is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub paused: bool,
    pub talking: bool,
    pub range: f64,
    /// Whether the room is cut in two.
    pub wall: bool,
    pub locked: bool,
    pub generated_names: bool,
    pub revealed: bool,
    /// Of the guided activity.
    pub stage: Option<usize>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            paused: false,
            talking: false,
            range: limits::RANGE[1],
            wall: false,
            locked: false,
            generated_names: false,
            revealed: false,
            stage: None,
        }
    }
}

impl Settings {
    pub fn stage(&self) -> Option<&'static Stage> {
        STAGES.get(self.stage?)
    }

    /// The stage that reveals the field stops the robots itself, and its time is for discussion.
    pub fn stage_timer_runs(&self) -> bool {
        self.stage().is_some_and(|stage| !self.paused || stage.reveals)
    }
}

/// The choices that restart every agent.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Model {
    #[serde(with = "super::wire::as_text")]
    pub method: Method,
    /// σ_f², as the agents assume it.
    pub signal_variance: f64,
    /// The number of robots, for a method that depends on it.
    pub team_size: Option<usize>,
}

impl Default for Model {
    fn default() -> Self {
        Self { method: Method::with_defaults(&pool::Kind), signal_variance: arena::SIGNAL_VARIANCE, team_size: None }
    }
}

/// The most bytes in one of a method's messages, in a class.
pub fn message_bytes(method: Method) -> usize {
    let agents = limits::SEATS as f64;
    let points = arena::POINTS as f64;
    let steps = limits::STEPS as f64;
    let sizes = Sizes {
        heard: 0.0,
        cells_visited: 0.0,
        agents,
        points,
        shared: points / (arena::SHARED_EVERY * arena::SHARED_EVERY) as f64,
        exchanges: steps,
        predictions: steps,
        own_samples: steps,
        all_samples: agents * steps,
        field_changes: false,
    };
    8 * method.message_size(&sizes).most() + MESSAGE_HEADER
}

/// Every registered method that fits a class. Where its messages are too large, its first count is lowered until they fit.
pub fn offered_methods() -> impl Iterator<Item = Method> {
    let smaller = |method: &Method| {
        let (spec, value) = method.options().find(|(spec, _)| matches!(spec.kind, OptionKind::Count(_)))?;
        (value > spec.range()[0]).then(|| method.with(spec.key, value - 1.0))
    };
    Method::variants().into_iter().filter_map(move |method| {
        std::iter::successors(Some(method), smaller).find(|&method| message_bytes(method) <= limits::MESSAGE_BYTES)
    })
}
