//! What describes a way of talking: its words, its options, its cost, and how to start it.

use super::{
    config::TeamConfig,
    fuser::Fuser,
    options::{OptionSpec, Options},
};
use std::panic::RefUnwindSafe;

/// A way of talking. Its module names the implementing type `Kind`, which is what the registry lists.
pub trait MethodKind: Sync + RefUnwindSafe {
    fn about(&self) -> &'static About;

    /// How many numbers a message holds. The conformance tests hold the method to this.
    fn message_size(&self, options: &Options, sizes: &Sizes) -> MessageSize;

    /// What one agent needs beyond its local model. A run that would pass a limit is refused before it starts.
    fn cost(&self, options: &Options, sizes: &Sizes) -> Cost;

    /// An agent's state before its first step. It is cloned for each agent, so large tables belong in an `Arc`.
    fn start(&self, options: &Options, config: &TeamConfig) -> Box<dyn Fuser>;
}

#[derive(Debug)]
pub struct About {
    /// The value of `method.kind` in a scenario.
    pub kind: &'static str,
    pub name: &'static str,
    /// A sentence or two on how it works, on what a message holds, and on whose method it is.
    pub summary: &'static str,
    pub message: &'static str,
    pub credit: &'static str,
    pub options: &'static [OptionSpec],
    /// Whether a message can hold a single sample as it was taken.
    pub discloses_samples: bool,
    /// Whether it runs consensus. If so, an agent also hears its own message, and late messages are refused.
    pub uses_weights: bool,
    /// Whether it needs the number of agents.
    pub uses_team_size: bool,
    pub uses_shared_points: bool,
    /// Whether it can take `kernel.time_scale`.
    pub handles_changing_fields: bool,
    /// Whether [`Fuser::refit`] lets it take another kernel, and forget the agent's samples.
    pub takes_new_kernels: bool,
    pub takes_back_samples: bool,
    /// Whether the fused variance is never above the local one.
    pub never_raises_variance: bool,
    /// Why its means can go far beyond any reading, and what to do about it.
    pub remedy_for_wild_means: &'static str,
}

/// For a method that regresses on samples or summaries of them.
pub const TOO_LITTLE_NOISE: &str =
    "The model trusts nearby samples too much: raise the noise variance, or shorten the length scale.";

impl About {
    /// A method that is not built in, of which only the name is known.
    pub const fn outside(name: &'static str) -> Self {
        Self {
            kind: name,
            name,
            summary: "A method that is not built in.",
            message: "A list of numbers.",
            credit: "",
            options: &[],
            discloses_samples: false,
            uses_weights: false,
            uses_team_size: true,
            uses_shared_points: true,
            handles_changing_fields: true,
            takes_new_kernels: false,
            takes_back_samples: false,
            never_raises_variance: false,
            remedy_for_wild_means: "Look for a division by a small precision in the method.",
        }
    }
}

/// How large a run is, from one agent's point of view.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub agents: f64,
    pub points: f64,
    pub shared: f64,
    /// Exchanges of messages over the whole run.
    pub exchanges: f64,
    /// The steps at which the fused map is asked for.
    pub predictions: f64,
    pub own_samples: f64,
    pub all_samples: f64,
    /// Whether the kernel has a time scale.
    pub field_changes: bool,
    /// How many messages reach an agent in one exchange, on average.
    pub heard: f64,
    /// The sum over the agents of how many shared points each one's samples are nearest to.
    pub cells_visited: f64,
}

impl Sizes {
    /// A guess at how many others an agent hears. Most teams use a few links each.
    pub fn links(&self) -> f64 {
        self.agents.min(8.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MessageSize {
    Exactly(usize),
    AtMost(usize),
}

impl MessageSize {
    pub fn most(self) -> usize {
        let (Self::Exactly(numbers) | Self::AtMost(numbers)) = self;
        numbers
    }
}

/// Estimates for one agent at the end of a run. They should err on the high side.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    pub bytes: f64,
    /// Over the whole run.
    pub nanoseconds: f64,
    /// If it keeps a second copy of the local model, the most samples in that. Their cost is added for it.
    pub second_model: Option<f64>,
    /// Whether that model learns another agent's sample only if it was once the nearest known to some shared point.
    pub learns_only_nearest: bool,
}
