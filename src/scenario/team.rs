//! Taking an agent out of a scenario.

use super::ScenarioSpec;
use crate::network::{Network, graph::Graph};

impl ScenarioSpec {
    /// Its links, events and restarts go with it. The others keep theirs, and their random streams.
    pub(crate) fn remove_agent(&mut self, agent: usize) {
        // Ids default to places in the list, so they are written down before those change.
        self.agents.iter_mut().zip(0..).for_each(|(member, place)| member.id = member.id.or(Some(place)));
        self.agents.remove(agent);
        if matches!(self.network, Network::Matrices { .. } | Network::Links { .. }) {
            let (count, before) = (self.agents.len(), |index: usize| index + usize::from(index >= agent));
            let without = |old: Graph| Graph::from_fn(count, |i, j| old.hears(before(i), before(j)));
            self.network =
                Network::from_graphs(&self.network.graphs(count + 1).into_iter().map(without).collect::<Vec<_>>());
        }
        self.remove_from_records(agent);
        self.events.retain_mut(|event| {
            let concerned = event.parts().1;
            let stays = !concerned.contains(&agent);
            concerned.iter_mut().for_each(|index| *index -= usize::from(*index > agent));
            stays
        });
    }
}
