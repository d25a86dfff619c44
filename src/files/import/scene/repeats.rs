//! Averages readings that repeat a place and a time, so that none pushes its agent's later ones to later steps.

use crate::{files::import::report::counted, gp::fit::neighbourhood::is_station, world::grid::Domain};
use std::collections::BTreeMap;

/// Whether each agent stays in one place, from each sample with its agent.
pub fn stations(agents: usize, samples: impl Iterator<Item = (usize, [f64; 3])>) -> Vec<bool> {
    let mut places = vec![Vec::new(); agents];
    samples.for_each(|(agent, [x, y, _])| places[agent].push([x, y]));
    let all = Domain::around(places.iter().flatten().copied());
    places.into_iter().map(|own| is_station(Domain::around(own), all)).collect()
}

/// Each sample that repeats no earlier one, by its place in the lists, with the mean of its value and its repeats'.
pub fn averaged(agents: &[usize], times: &[f64], samples: &[[f64; 3]]) -> Vec<(usize, f64)> {
    let count = agents.iter().max().map_or(0, |last| last + 1);
    let stations = stations(count, agents.iter().copied().zip(samples.iter().copied()));
    let mut firsts = BTreeMap::new();
    let mut means: Vec<(usize, f64, f64)> = Vec::new();
    for (index, (&agent, &[x, y, value])) in agents.iter().zip(samples).enumerate() {
        let place = if stations[agent] { [0.0; 2] } else { [x, y] };
        let key = |time: f64| (agent, (time + 0.0).to_bits(), place.map(f64::to_bits));
        let first = times.get(index).map_or(means.len(), |&time| *firsts.entry(key(time)).or_insert(means.len()));
        match means.get_mut(first) {
            Some((_, mean, count)) => {
                *count += 1.0;
                *mean += (value - *mean) / *count;
            }
            None => means.push((index, value, 1.0)),
        }
    }
    means.into_iter().map(|(index, mean, _)| (index, mean)).collect()
}

pub fn warning(count: usize, how: &str) -> String {
    format!("Averaged {} with an earlier reading of the same place and {how}.", counted(count, "repeated row"))
}
