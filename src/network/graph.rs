//! A directed graph on the agents.

use petgraph::{algo::kosaraju_scc, graph::DiGraph};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object with two_way and one_way lists")]
pub struct Links {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub two_way: Vec<[usize; 2]>,
    /// `[speaker, listener]`
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub one_way: Vec<[usize; 2]>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Graph {
    agents: usize,
    /// By listener, then speaker. No agent is linked to itself.
    hears: Vec<bool>,
}

impl Graph {
    pub fn empty(agents: usize) -> Self {
        Self { agents, hears: vec![false; agents * agents] }
    }

    pub fn from_fn(agents: usize, mut hears: impl FnMut(usize, usize) -> bool) -> Self {
        let pairs = (0..agents).flat_map(|i| (0..agents).map(move |j| (i, j)));
        Self { agents, hears: pairs.map(|(i, j)| i != j && hears(i, j)).collect() }
    }

    pub fn from_links(agents: usize, links: &Links) -> Self {
        let mut graph = Self::empty(agents);
        links.two_way.iter().for_each(|&pair| graph.set_both(pair, true));
        links.one_way.iter().for_each(|&[speaker, listener]| graph.set(listener, speaker, true));
        graph
    }

    pub fn agents(&self) -> usize {
        self.agents
    }

    pub fn hears(&self, listener: usize, speaker: usize) -> bool {
        self.hears[listener * self.agents + speaker]
    }

    pub fn set(&mut self, listener: usize, speaker: usize, up: bool) {
        self.hears[listener * self.agents + speaker] = up && listener != speaker;
    }

    pub fn set_both(&mut self, [a, b]: [usize; 2], up: bool) {
        self.set(a, b, up);
        self.set(b, a, up);
    }

    pub fn speakers(&self, listener: usize) -> impl Iterator<Item = usize> + '_ {
        (0..self.agents).filter(move |&speaker| self.hears(listener, speaker))
    }

    /// Every `(listener, speaker)`.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        (0..self.agents).flat_map(|listener| self.speakers(listener).map(move |speaker| (listener, speaker)))
    }

    pub fn is_two_way(&self) -> bool {
        self.edges().all(|(listener, speaker)| self.hears(speaker, listener))
    }

    pub fn links(&self) -> Links {
        let mut links = Links::default();
        for (listener, speaker) in self.edges() {
            if !self.hears(speaker, listener) {
                links.one_way.push([speaker, listener]);
            } else if listener < speaker {
                links.two_way.push([listener, speaker]);
            }
        }
        links
    }

    pub fn merge(&mut self, other: &Self) {
        self.hears.iter_mut().zip(&other.hears).for_each(|(mine, theirs)| *mine |= theirs);
    }

    /// For each agent, the lowest agent of its strongly connected component.
    pub fn components(&self) -> Vec<usize> {
        let mut graph = DiGraph::<(), ()>::default();
        let nodes: Vec<_> = (0..self.agents).map(|_| graph.add_node(())).collect();
        graph.extend_with_edges(self.edges().map(|(listener, speaker)| (nodes[speaker], nodes[listener])));
        let mut labels = vec![0; self.agents];
        for component in kosaraju_scc(&graph) {
            let lowest = component.iter().map(|node| node.index()).min().unwrap_or(0);
            component.iter().for_each(|node| labels[node.index()] = lowest);
        }
        labels
    }

    pub fn is_strongly_connected(&self) -> bool {
        self.components().iter().all(|&label| label == 0)
    }
}
