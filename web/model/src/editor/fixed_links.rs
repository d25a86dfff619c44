//! The network that "Links by distance" has displaced, so that unticking it brings that back.

use super::links::Shape;
use lidgpr::{
    Scenario,
    unstable::network::{Network, graph::Graph},
};
use serde::{Deserialize, Serialize};

/// It travels in links, so nothing here trusts its indices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FixedLinks {
    /// The agents' ids, by their places in `network`.
    ids: Vec<u32>,
    network: Network,
}

fn ids(scenario: &Scenario) -> Vec<u32> {
    (0..scenario.agents.len()).map(|agent| scenario.agent_id(agent)).collect()
}

impl FixedLinks {
    /// `None` if the links go by distance.
    pub fn of(scenario: &Scenario) -> Option<Self> {
        let is_fixed = !matches!(scenario.network, Network::Range { .. });
        is_fixed.then(|| Self { ids: ids(scenario), network: scenario.network.clone() })
    }

    fn hears(&self, phase: usize, listener: usize, speaker: usize) -> bool {
        match &self.network {
            Network::Matrices { phases } => {
                phases[phase].get(listener).and_then(|row| row.get(speaker)).is_some_and(|&weight| weight > 0.0)
            }
            Network::Links { phases } => {
                let links = &phases[phase];
                let pair = [speaker, listener];
                links.one_way.contains(&pair)
                    || links.two_way.contains(&pair)
                    || links.two_way.contains(&[listener, speaker])
            }
            Network::Range { .. } | Network::Recorded { .. } => false,
        }
    }

    /// The links among the agents that `scenario` still has.
    fn among(&self, scenario: &Scenario) -> Network {
        let present = ids(scenario);
        if present == self.ids {
            return self.network.clone();
        }
        let places: Vec<_> = present.iter().map(|id| self.ids.iter().position(|other| other == id)).collect();
        let graph = |phase| {
            Graph::from_fn(places.len(), |i, j| places[i].zip(places[j]).is_some_and(|(i, j)| self.hears(phase, i, j)))
        };
        Network::from_graphs(&(0..self.network.phase_count()).map(graph).collect::<Vec<_>>())
    }
}

/// The network to turn to from links by distance: the one from before, or else a ring.
pub fn restored(before: Option<&FixedLinks>, scenario: &Scenario) -> Network {
    let ring = || Network::from_graphs(&[Shape::Ring.graph(scenario.agents.len())]);
    before.map_or_else(ring, |before| before.among(scenario))
}
