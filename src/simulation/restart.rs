//! Rebuilds agents at the steps that a scenario's `restarts` name.

use super::context::{RunContext, own_samples};
use crate::{agent::Agent, methods::config::TeamConfig};
use std::sync::Arc;

/// Applies the restarts that follow `step`.
pub fn apply(context: &RunContext, step: usize, agents: &mut [Agent]) {
    let restarts = &context.scenario.restarts;
    let due = restarts[restarts.partition_point(|restart| restart.step < step)..].iter();
    for restart in due.take_while(|restart| restart.step == step) {
        let method = restart.method.unwrap_or(agents[0].method());
        let mut config = TeamConfig::clone(agents[0].config());
        config.prior.kernel.signal_variance = restart.signal_variance.unwrap_or(config.prior.kernel.signal_variance);
        config.team_size = restart.team_size.unwrap_or(config.team_size);
        let places = restart.agent.map_or(0..agents.len(), |agent| agent..agent + 1);
        for (index, mut agent) in places.clone().zip(Agent::team(method, &Arc::new(config), places)) {
            for sample in own_samples(&context.scenario, context.truth.as_deref(), index, step) {
                agent.catch_up(sample.step as usize - 1);
                agent.learn(sample.at, sample.value);
                agent.finish_step();
            }
            agent.catch_up(step);
            agents[index] = agent;
        }
    }
}
