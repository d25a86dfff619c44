//! Floodset and maximum consensus before the run, over the scenario's own links.

use crate::{
    network::{flooding, radio::Recent, weights::Weights},
    simulation::{Simulation, context::RunContext},
    study::{
        cells::{figure, yes},
        report::Report,
    },
};
use std::sync::Arc;

/// Under loss, the rounds that draw their own losses. Later rounds repeat them.
const LOSSY_ROUNDS: usize = 64;
const STUCK: &str = "the graph keeps it from finishing";

pub struct Agreement {
    cycle: Vec<Arc<Weights>>,
    flood: flooding::Outcome<Vec<bool>>,
    rows: Vec<Vec<String>>,
}

impl Agreement {
    /// Runs Floodset among the agents at their starts. `context` must have no events after step 0.
    pub fn flood(context: &Arc<RunContext>) -> Self {
        let schedule = &context.schedule;
        let phases = context.scenario.network.phase_count();
        let starts = Simulation::on(context.clone()).positions;
        let mut recent = Recent::new();
        let rounds = if context.scenario.radio.loss > 0.0 { LOSSY_ROUNDS.next_multiple_of(phases) } else { phases };
        let cycle: Vec<_> =
            (0..rounds).map(|round| schedule.weights(schedule.phase(round), round, &starts, &mut recent)).collect();
        let flood = flooding::floodset(&cycle);
        let result = if flood.finished { "every agent has them all" } else { STUCK };
        let row = vec!["Floodset of the noises".into(), flood.rounds.to_string(), yes(flood.finished), result.into()];
        Self { cycle, flood, rows: vec![row] }
    }

    /// For each agent, the noises that reached it.
    pub fn heard(&self, noises: &[f64]) -> Vec<Vec<f64>> {
        let of = |has: &Vec<bool>| noises.iter().zip(has).filter(|(_, has)| **has).map(|(&noise, _)| noise).collect();
        self.flood.values.iter().map(of).collect()
    }

    /// The value that maximum consensus agrees on. Agents that cannot all hear each other agree only by luck.
    pub fn maximum(&mut self, name: &str, values: impl Iterator<Item = f64>) -> Option<f64> {
        // NaN, for a condition that never holds, would keep the exchange from ever settling.
        let outcome = flooding::maximum(&self.cycle, values.map(|value| value.max(0.0)).collect());
        let agreed = (outcome.finished && self.flood.finished).then(|| outcome.values[0]);
        let result = agreed.map_or(STUCK.into(), |value| format!("σ_f² = {}", figure(value)));
        let name = format!("Maximum after the {name}");
        self.rows.push(vec![name, outcome.rounds.to_string(), yes(agreed.is_some()), result]);
        agreed
    }

    pub fn write(self, report: &mut Report) {
        report.table("Agreeing before the run", &["exchange", "rounds", "finished", "result"], self.rows);
        if !self.flood.finished {
            report.notes.push("The graph is not connected at the start, so the agents cannot agree on σ_f².".into());
        }
    }
}
