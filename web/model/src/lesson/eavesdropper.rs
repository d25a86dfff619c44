//! What someone outside the team can work out from one agent's messages under pool, in a static field.

use lidgpr::{
    Scenario, Simulation,
    unstable::{gp::Sample, world::distance},
};
use std::collections::BTreeMap;

/// A guess counts as the sample if its place and its value are this near.
const EXACT: f64 = 1e-6;

/// A weighted mean of some samples.
#[derive(Clone, Copy, Default)]
pub struct Mean {
    weight: f64,
    pub at: [f64; 2],
    pub value: f64,
}

impl Mean {
    /// The mean of the samples that it has and `earlier` lacks.
    fn since(self, earlier: Self) -> Self {
        let weight = self.weight - earlier.weight;
        let part = |now: f64, before: f64| (self.weight * now - earlier.weight * before) / weight;
        Self { weight, at: [0, 1].map(|k| part(self.at[k], earlier.at[k])), value: part(self.value, earlier.value) }
    }
}

#[derive(Default)]
pub struct Overheard {
    /// The agent's latest record of each cell.
    pub records: BTreeMap<usize, Mean>,
    /// Each of its samples, and whether the messages gave that away.
    pub samples: Vec<(Sample, bool)>,
}

impl Overheard {
    /// Listens to every message of `agent` up to `step`. The true samples only serve to mark the guesses.
    pub fn of(scenario: &Scenario, agent: usize, step: usize) -> Self {
        let mut simulation = Simulation::new(scenario);
        let mut heard = Self::default();
        let cells = simulation.context.config.shared_positions();
        let mut guesses = Vec::new();
        let mut samples = Vec::new();
        while simulation.step() < step && simulation.advance() {
            samples.extend(simulation.samples.iter().filter(|sample| sample.agent as usize == agent));
            for &[key, _, weight, value, x, y, _] in simulation.agents[agent].message().states.as_chunks::<7>().0 {
                let Some(cell) = (key as usize).checked_sub(agent * cells.len()).filter(|&cell| cell < cells.len())
                else {
                    continue;
                };
                let record =
                    Mean { weight, at: [cells[cell][0] + x, cells[cell][1] + y], value: scenario.prior_mean + value };
                let earlier = heard.records.insert(cell, record).unwrap_or_default();
                guesses.extend((weight > earlier.weight).then(|| record.since(earlier)));
            }
        }
        let is = |guess: &Mean, sample: &Sample| {
            distance(guess.at, sample.at).max((guess.value - sample.value).abs()) < EXACT
        };
        heard.samples =
            samples.into_iter().map(|sample| (sample, guesses.iter().any(|guess| is(guess, &sample)))).collect();
        heard
    }

    /// The percentage of the samples that it has recovered.
    pub fn disclosed(&self) -> f64 {
        100.0 * self.samples.iter().filter(|(_, known)| *known).count() as f64 / self.samples.len().max(1) as f64
    }
}
