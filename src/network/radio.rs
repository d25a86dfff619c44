//! The links that are really up at a step, after range, events and lost messages.

use super::{Network, graph::Graph, weights::Weights};
use crate::world::{
    Point, distance,
    random::{Purpose, Stream},
};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object with loss, one_way and budget")]
pub struct Radio {
    /// The chance that a link fails at a step.
    pub loss: f64,
    /// Whether the two directions of a link fail independently.
    pub one_way: bool,
    /// The most numbers that a link carries in a step, each way.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub budget: Option<usize>,
}

/// A change to the messages sent at `step` and after. The picture up to `step` stays as it was.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Event {
    /// Takes the link away, both ways and in every phase.
    Cut {
        step: usize,
        link: [usize; 2],
    },
    /// Undoes a cut, leaving the link as the network has it.
    Mend {
        step: usize,
        link: [usize; 2],
    },
    /// Adds a two-way link to every phase.
    Link {
        step: usize,
        link: [usize; 2],
    },
    /// The agent neither sends nor hears. It still samples.
    Silence {
        step: usize,
        agent: usize,
    },
    Return {
        step: usize,
        agent: usize,
    },
}

impl Event {
    /// The step and the agents concerned.
    pub fn parts(&mut self) -> (&mut usize, &mut [usize]) {
        match self {
            Self::Cut { step, link } | Self::Mend { step, link } | Self::Link { step, link } => (step, link),
            Self::Silence { step, agent } | Self::Return { step, agent } => (step, std::slice::from_mut(agent)),
        }
    }

    pub fn step(mut self) -> usize {
        *self.parts().0
    }
}

/// Everything that decides the links. The weights at a step depend on nothing but the step and the positions.
#[derive(Debug)]
pub struct Schedule {
    phases: Vec<(Graph, Arc<Weights>)>,
    /// The network, where its links are not those of `phases`.
    varying: Option<Network>,
    radio: Radio,
    /// In order of step, then as listed.
    events: Vec<Event>,
    seed: u64,
    ids: Vec<u32>,
}

/// The last graph that each phase had, with its weights, so that they are derived only when it changes.
pub type Recent = Vec<Option<(Graph, Arc<Weights>)>>;

impl Schedule {
    pub fn new(network: &Network, radio: Radio, events: &[Event], seed: u64, ids: Vec<u32>) -> Self {
        let phases = network.graphs(ids.len()).into_iter().enumerate().map(|(phase, graph)| {
            let weights = match network {
                Network::Matrices { phases } => Weights::given(&phases[phase]),
                _ => Weights::derive(&graph),
            };
            (graph, Arc::new(weights))
        });
        let mut events = events.to_vec();
        events.sort_by_key(|event| event.step());
        let varying = matches!(network, Network::Range { .. } | Network::Recorded { .. }).then(|| network.clone());
        Self { phases: phases.collect(), varying, radio, events, seed, ids }
    }

    fn recorded(&self, step: usize) -> Option<Weights> {
        let Some(Network::Recorded { weight, steps }) = &self.varying else { return None };
        Some(Weights::recorded(self.ids.len(), *weight, steps.get(step).map_or(&[], |listeners| listeners)))
    }

    fn past(&self, step: usize) -> &[Event] {
        &self.events[..self.events.partition_point(|event| event.step() <= step)]
    }

    pub fn silent(&self, step: usize) -> Vec<bool> {
        let mut silent = vec![false; self.ids.len()];
        for event in self.past(step) {
            if let Event::Silence { agent, .. } | Event::Return { agent, .. } = event {
                silent[*agent] = matches!(event, Event::Silence { .. });
            }
        }
        silent
    }

    /// The links of `phase` on which messages are sent at `step`, whether or not they arrive.
    pub fn attempted(&self, phase: usize, step: usize, positions: &[Point]) -> Graph {
        let agents = self.ids.len();
        let planned = match self.varying {
            Some(Network::Range { range }) => {
                Graph::from_fn(agents, |i, j| distance(positions[i], positions[j]) <= range)
            }
            _ => self.recorded(step).map_or_else(|| self.phases[phase].0.clone(), |weights| weights.graph()),
        };
        let mut cut = Graph::empty(agents);
        let mut added = Graph::empty(agents);
        for event in self.past(step) {
            if let Event::Cut { link, .. } | Event::Mend { link, .. } | Event::Link { link, .. } = event {
                cut.set_both(*link, matches!(event, Event::Cut { .. }));
                if let Event::Link { .. } = event {
                    added.set_both(*link, true);
                }
            }
        }
        let silent = self.silent(step);
        Graph::from_fn(agents, |i, j| {
            (planned.hears(i, j) || added.hears(i, j)) && !(cut.hears(i, j) || silent[i] || silent[j])
        })
    }

    /// Each link has its own draw at each step, so editing one link or agent leaves the others' losses as they were.
    fn is_lost(&self, step: usize, listener: usize, speaker: usize) -> bool {
        let a = u64::from(self.ids[listener]);
        let b = u64::from(self.ids[speaker]);
        let link = if self.radio.one_way { a << 32 | b } else { a.min(b) << 32 | a.max(b) };
        self.radio.loss > 0.0 && Stream::new(self.seed, Purpose::Loss, [step as u64, link]).uniform() < self.radio.loss
    }

    /// How many others each agent sends to at `step`, given the weights that result. Lost messages count.
    pub fn audiences(&self, step: usize, positions: &[Point], weights: &Weights, counts: &mut [usize]) {
        counts.fill(0);
        if self.radio.loss > 0.0 {
            self.attempted(self.phase(step), step, positions).edges().for_each(|(_, speaker)| counts[speaker] += 1);
        } else {
            weights.heard.iter().flatten().for_each(|&(speaker, _)| counts[speaker] += 1);
        }
    }

    /// The phase in force at `step`.
    pub fn phase(&self, step: usize) -> usize {
        step % self.phases.len()
    }

    /// The weights that `phase` has under the conditions at `step`.
    pub fn weights(&self, phase: usize, step: usize, positions: &[Point], recent: &mut Recent) -> Arc<Weights> {
        let (planned, weights) = &self.phases[phase];
        let undisturbed = self.radio.loss == 0.0 && self.past(step).is_empty();
        match self.recorded(step) {
            Some(recorded) if undisturbed => return Arc::new(recorded),
            None if undisturbed && self.varying.is_none() => return weights.clone(),
            _ => {}
        }
        let attempted = self.attempted(phase, step, positions);
        let up = Graph::from_fn(self.ids.len(), |i, j| attempted.hears(i, j) && !self.is_lost(step, i, j));
        if up == *planned {
            return weights.clone();
        }
        // A speaker cannot know that it went unheard, so nobody can rebalance after a one-way loss.
        if self.radio.one_way && up != attempted && !up.is_two_way() {
            return Arc::new(Weights::rows_normalised(&up));
        }
        recent.resize(self.phases.len(), None);
        match &recent[phase] {
            Some((graph, weights)) if *graph == up => weights.clone(),
            _ => {
                let weights = Arc::new(Weights::derive(&up));
                recent[phase] = Some((up, weights.clone()));
                weights
            }
        }
    }

    /// Every phase under the conditions at `step`.
    pub fn cycle(&self, step: usize, positions: &[Point], recent: &mut Recent) -> Vec<Arc<Weights>> {
        (0..self.phases.len()).map(|phase| self.weights(phase, step, positions, recent)).collect()
    }
}
