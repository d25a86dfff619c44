//! Finds stations that a file names alike, or not at all: one agent cannot be in two places at once.

use crate::scenario::limits;
use std::collections::{BTreeMap, BTreeSet};

/// Each sample's agent and the agents' names, with an agent for each place of each given agent. It is `None` unless most
/// samples share their time with one that the same agent took elsewhere, and the places come up again.
pub fn split(
    agents: &[usize],
    names: &[String],
    times: &[f64],
    samples: &[[f64; 3]],
) -> Option<(Vec<usize>, Vec<String>)> {
    let mut stations = BTreeMap::new();
    let mut owners = Vec::new();
    let mut split = Vec::with_capacity(agents.len());
    for (&agent, [x, y, _]) in agents.iter().zip(samples) {
        let station = *stations.entry((agent, x.to_bits(), y.to_bits())).or_insert(owners.len());
        owners.extend((station == owners.len()).then_some(agent));
        split.push(station);
        if owners.len() > limits::AGENTS.min(agents.len() / 2) {
            return None;
        }
    }
    let moments =
        |who: &[usize]| BTreeSet::from_iter(who.iter().zip(times).map(|(&who, time)| (who, time.to_bits()))).len();
    if owners.len() <= names.len() || 3 * moments(agents) > 2 * moments(&split) {
        return None;
    }
    let name = |(station, &agent): (usize, &usize)| {
        let [before, all] =
            [&owners[..station], &owners[..]].map(|part| part.iter().filter(|&&other| other == agent).count());
        match (names[agent].as_str(), all) {
            ("", _) => format!("Station {}", before + 1),
            (name, 1) => name.into(),
            (name, _) => format!("{name:.190} ({})", before + 1),
        }
    };
    Some((split, owners.iter().enumerate().map(name).collect()))
}
