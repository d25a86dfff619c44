//! What is true of a saved class at one step. Its method and its links change as it runs.

use crate::{
    methods::Method,
    network::{Network, graph::Graph},
    scenario::Scenario,
    simulation::context::RunContext,
    words::listed,
    world::path::Path,
};

/// Recorded links are few and change all the time, so they are judged over this many steps on either side.
const NEARBY_STEPS: usize = 25;

/// The method that made the maps of `step`.
pub fn method_at(scenario: &Scenario, step: usize) -> Method {
    let past = scenario.restarts.iter().take_while(|restart| restart.step < step.max(1));
    past.filter_map(|restart| restart.method).last().unwrap_or(scenario.method)
}

/// For a recorded network: whether the agents that are present around `step` are connected, and a line that says so.
pub fn connection(context: &RunContext, step: usize) -> Option<(bool, String)> {
    let scenario = &context.scenario;
    let Network::Recorded { .. } = scenario.network else { return None };
    let nearby = step.saturating_sub(NEARBY_STEPS)..(step + NEARBY_STEPS).min(scenario.steps);
    let mut links = Graph::empty(scenario.agents.len());
    nearby.clone().for_each(|step| links.merge(&context.schedule.attempted(0, step, &[])));
    if links.edges().next().is_none() {
        return Some((false, "Nobody talks around this step (II.1)".into()));
    }
    // One that passes through in a step or two has no time to be heard.
    let is_present = |&agent: &usize| match &scenario.agents[agent].path {
        Path::Log { samples } => {
            2 * samples.iter().take(nearby.end).skip(nearby.start).flatten().count() > nearby.len()
        }
        _ => true,
    };
    let present: Vec<usize> = (0..scenario.agents.len()).filter(is_present).collect();
    let groups = links.components();
    let size = |group: &usize| present.iter().filter(|&&agent| groups[agent] == *group).count();
    let largest = present.iter().rev().map(|&agent| groups[agent]).max_by_key(size);
    let apart: Vec<_> = present.iter().filter(|&&agent| Some(groups[agent]) != largest).collect();
    if apart.is_empty() {
        return Some((true, "Connected around this step (II.1)".into()));
    }
    let names = listed(apart.into_iter().map(|&agent| scenario.agent_name(agent)));
    Some((false, format!("Not connected around this step: {names} cut off (II.1)")))
}
