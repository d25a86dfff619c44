//! The central full baseline, which is too slow to step with the agents and so follows their history.

use super::{
    context::RunContext,
    metrics::{Score, Scorer},
    record::History,
};
use crate::{gp::full::Full, scenario::limits};

pub struct CentralFull {
    pub model: Full,
    /// One for each step that it has finished, from step 0.
    pub scores: Vec<Score>,
    next_agent: usize,
    scorer: Scorer,
}

impl CentralFull {
    /// The baseline for a run of `steps` steps, or the note that says why it is off.
    pub fn new(context: &RunContext, steps: usize) -> Result<Self, String> {
        if let Some(note) = limits::baseline_note(&context.scenario, steps) {
            return Err(note);
        }
        let model = Full::new(context.grid().clone(), context.config.prior);
        Ok(Self { model, scores: Vec::new(), next_agent: 0, scorer: Scorer::default() })
    }

    /// Learns at most one more sample. Returns `false` once it has caught up with `history`.
    pub fn follow(&mut self, context: &RunContext, history: &History) -> bool {
        let step = self.scores.len();
        if step >= history.len() {
            return false;
        }
        if let Some(sample) = history.sample(context, step, self.next_agent) {
            self.model.learn(sample);
        }
        self.next_agent = (self.next_agent + 1) % context.scenario.agents.len();
        if self.next_agent == 0 {
            self.scores.push(self.scorer.score(self.model.prediction(), context, step));
        }
        true
    }
}
