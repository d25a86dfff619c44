//! Who hears whom, with what weights, and whether that meets the paper's assumptions.

pub mod assumptions;
pub mod flooding;
pub mod graph;
pub mod radio;
#[cfg(test)]
mod tests;
pub mod weights;

use graph::Graph;
use serde::{Deserialize, Serialize};

/// The links that are meant to exist. Agents are numbered from 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Network {
    /// A cycle of weight matrices. `a[i][j] > 0` means that i hears j.
    Matrices { phases: Vec<Vec<Vec<f64>>> },
    /// A cycle of link lists, whose weights are derived.
    Links { phases: Vec<Links> },
    /// Two-way links between agents no farther apart than `range`.
    Range { range: f64 },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object with two_way and one_way lists")]
pub struct Links {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub two_way: Vec<[usize; 2]>,
    /// `[speaker, listener]`
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub one_way: Vec<[usize; 2]>,
}

impl Network {
    pub fn phase_count(&self) -> usize {
        match self {
            Self::Matrices { phases } => phases.len(),
            Self::Links { phases } => phases.len(),
            Self::Range { .. } => 1,
        }
    }

    /// The graph of each phase. A range has none that is fixed, and gives one without links.
    pub fn graphs(&self, agents: usize) -> Vec<Graph> {
        match self {
            Self::Matrices { phases } => phases.iter().map(|a| Graph::from_fn(agents, |i, j| a[i][j] > 0.0)).collect(),
            Self::Links { phases } => phases.iter().map(|links| Graph::from_links(agents, links)).collect(),
            Self::Range { .. } => vec![Graph::empty(agents)],
        }
    }

    pub fn from_graphs(graphs: &[Graph]) -> Self {
        Self::Links { phases: graphs.iter().map(Graph::links).collect() }
    }
}
