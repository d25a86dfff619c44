//! The flooding limit: full regression on every sample that could have reached an agent, at one hop an exchange over the
//! links that delivered. No method can expect to beat it, and unlike a central model it is fair on a slow or cut graph.

use super::{context::RunContext, record::History};
use crate::{
    gp::{Prediction, Sample, full::Full},
    network::radio::Recent,
    scenario::limits,
};
use std::cmp::Reverse;

/// By listener and then by author: the last step whose sample can have reached it. All earlier ones can have too.
/// Budgets are left out, so that all methods are held to the same limit.
fn reach(context: &RunContext, history: &History, step: usize) -> Vec<Vec<usize>> {
    let schedule = &context.schedule;
    let agents = context.scenario.agents.len();
    let mut known = vec![vec![0; agents]; agents];
    let mut recent = Recent::new();
    for before in 0..step {
        let positions: Vec<_> = (0..agents).map(|agent| history.position(before, agent)).collect();
        let weights = schedule.weights(schedule.phase(before), before, &positions, &mut recent);
        for round in 0..context.scenario.rounds {
            let sent = known.clone();
            for (listener, (known, heard)) in known.iter_mut().zip(&weights.heard).enumerate() {
                for &(speaker, _) in heard {
                    known.iter_mut().zip(&sent[speaker]).for_each(|(ours, &theirs)| *ours = theirs.max(*ours));
                }
                known[listener] = before + 1;
            }
            if round > 0 && known == sent {
                break;
            }
        }
    }
    known
}

/// Works out the limit for every agent at one step, a short piece at a time.
pub struct FloodingLimit {
    /// Those that most agents know come first, so that one agent's model is mostly the next one's.
    samples: Vec<Sample>,
    reach: Vec<Vec<usize>>,
    /// The agents still to do, the next one last.
    waiting: Vec<usize>,
    model: Full,
    loaded: bool,
    /// By agent. Each is empty until it is done.
    pub maps: Vec<Prediction>,
}

impl FloodingLimit {
    /// `history` must reach `step`. The error is the note that says why the limit is off.
    pub fn new(context: &RunContext, history: &History, step: usize) -> Result<Self, String> {
        limits::check_baseline("The flooding limit", &context.scenario, step)?;
        let reach = reach(context, history, step);
        let mut samples = history.samples(context, step).collect::<Vec<_>>();
        let knows = |agent: usize, sample: &Sample| sample.step as usize <= reach[agent][sample.agent as usize];
        samples.sort_by_cached_key(|sample| Reverse((0..reach.len()).filter(|&agent| knows(agent, sample)).count()));
        let mut waiting: Vec<usize> = (0..reach.len()).collect();
        waiting.sort_by_cached_key(|&agent| samples.iter().map(|sample| knows(agent, sample)).collect::<Vec<_>>());
        let mut model = Full::recalling(context.grid().clone(), context.config.prior);
        model.set_step(step as u32);
        Ok(Self { maps: vec![Prediction::default(); reach.len()], samples, reach, waiting, model, loaded: false })
    }

    /// Starts from the model of the limit at another step of the same run, so that only the new samples cost anything.
    #[cfg(any(test, feature = "page"))]
    pub fn reusing(mut self, earlier: Self, step: usize) -> Self {
        self.model = earlier.model;
        self.model.set_step(step as u32);
        self
    }

    /// One piece of work. Returns `false` when there is none left.
    pub fn work(&mut self) -> bool {
        let Some(&agent) = self.waiting.last() else { return false };
        if !std::mem::replace(&mut self.loaded, true) {
            let known =
                self.samples.iter().filter(|sample| sample.step as usize <= self.reach[agent][sample.agent as usize]);
            let common = known.clone().zip(self.model.samples()).take_while(|(a, b)| a.rank() == b.rank()).count();
            self.model.truncate(common);
            known.skip(common).for_each(|&sample| self.model.learn(sample));
        } else if !self.model.work_ahead() {
            self.maps[agent] = self.model.predict().clone();
            self.loaded = false;
            self.waiting.pop();
        }
        true
    }

    /// Does all the work, and returns each agent's map.
    pub fn finish(mut self) -> Vec<Prediction> {
        while self.work() {}
        self.maps
    }
}
