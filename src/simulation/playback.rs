//! The timeline as the page drives it, for the benchmarks and the memory tests, which live outside the crate.

use super::{context::RunContext, timeline::Timeline};
use crate::{
    gp::Prediction,
    scenario::{Scenario, limits},
};

/// Not part of the public interface. Each method but `maps` is the timeline's own.
#[doc(hidden)]
pub struct Playback(Timeline);

impl Playback {
    /// As after an edit of `earlier`, if there is one.
    pub fn new(scenario: &Scenario, earlier: Option<&Self>) -> Self {
        let context = RunContext::build(scenario, scenario.seed, earlier.map(|earlier| &**earlier.0.context()));
        Self(Timeline::new(context, None))
    }

    /// The budget's estimate of all its memory at the last step, and of the agents' state alone.
    pub fn estimates(scenario: &Scenario) -> [f64; 2] {
        [limits::run_bytes(scenario), limits::state_bytes(scenario)]
    }

    pub fn seek(&mut self, step: usize) {
        self.0.seek(step);
    }

    pub fn approach(&mut self) -> bool {
        self.0.approach()
    }

    pub fn play(&mut self) {
        self.0.play(&|| true);
    }

    pub fn fill_curves(&mut self) -> bool {
        self.0.fill_curves()
    }

    pub fn fill_baseline(&mut self) -> bool {
        self.0.fill_baseline()
    }

    pub fn central_full_map(&mut self) -> Option<&Prediction> {
        self.0.central_full_map()
    }

    /// Works out every agent's maps at the step shown.
    pub fn maps(&mut self) {
        self.0.shown.agents.iter_mut().for_each(|agent| _ = agent.predict());
    }
}
