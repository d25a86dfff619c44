//! The central baselines that are too slow to step with the agents, and so work from their history.

use super::{
    context::RunContext,
    metrics::{Score, Scorer},
    record::History,
};
use crate::{
    gp::{Prediction, full::Full, npae},
    scenario::limits,
};

/// Full regression on everyone's samples, scored at every step.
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
        limits::check_baseline("Central full", &context.scenario, steps)?;
        let model = Full::recalling(context.grid().clone(), context.config.prior);
        Ok(Self { model, scores: Vec::new(), next_agent: 0, scorer: Scorer::default() })
    }

    /// Learns a few more samples. Returns `false` once it has caught up with `history`.
    pub fn follow(&mut self, context: &RunContext, history: &History) -> bool {
        let step = self.scores.len();
        let agents = context.scenario.agents.len();
        if step >= history.len() {
            return false;
        }
        let turn = self.next_agent..agents.min(self.next_agent + 2);
        self.next_agent = turn.end % agents;
        turn.filter_map(|agent| history.sample(context, step, agent)).for_each(|sample| self.model.learn(sample));
        self.model.set_step(step as u32);
        let prediction = self.model.predict();
        if self.next_agent == 0 {
            self.scores.push(self.scorer.score(prediction, context, step));
        }
        true
    }
}

/// The map of [`CentralFull`] at one step, which is quicker to make than all those before it.
pub fn central_full(context: &RunContext, history: &History, step: usize) -> Result<Prediction, String> {
    let mut model = CentralFull::new(context, step)?.model;
    history.samples(context, step).for_each(|sample| model.learn(sample));
    model.set_step(step as u32);
    Ok(model.predict().clone())
}

/// Nested kriging on the agents' full models at one step, or the note that says why it is off.
pub fn central_npae(context: &RunContext, history: &History, step: usize) -> Result<Prediction, String> {
    limits::check_baseline("Central NPAE", &context.scenario, step)?;
    let mut lists = vec![Vec::new(); context.scenario.agents.len()];
    history.samples(context, step).for_each(|sample| lists[sample.agent as usize].push(sample));
    Ok(npae::predict(context.grid(), &context.config.prior, step as u32, &lists))
}
