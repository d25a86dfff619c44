//! The paper's assumptions about the network, as the page reports them.

use lidgpr::{
    Simulation,
    unstable::{
        network::{assumptions::Report, weights::Weights},
        words::significant,
    },
};
use std::sync::Arc;

/// For each assumption that the run's method needs, whether it holds and a line that says so.
pub fn lines(simulation: &mut Simulation) -> Vec<(bool, String)> {
    let context = simulation.context.clone();
    let scenario = &context.scenario;
    let name = |agent| scenario.agent_name(agent);
    let mut lines = Report::of(&simulation.cycle()).lines(name).to_vec();
    let loss = scenario.radio.loss;
    // A link that loses a message is still a link, so one step's losses say nothing about connection.
    if 0.0 < loss && loss < 1.0 {
        let attempted = |phase| context.schedule.attempted(phase, simulation.step(), &simulation.positions);
        let phases = 0..scenario.network.phase_count();
        let cycle: Vec<_> = phases.map(|phase| Arc::new(Weights::rows_normalised(&attempted(phase)))).collect();
        let [connection, ..] = Report::of(&cycle).lines(name);
        let lossy = format!("Connected, but {}% of messages are lost (II.1)", significant(100.0 * loss, 3));
        lines[0] = if connection.0 { (true, lossy) } else { connection };
    }
    if !scenario.method.about().uses_weights {
        lines.truncate(1);
    }
    lines
}
