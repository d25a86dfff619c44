//! The links that are meant to exist, as a scenario gives them.

use super::graph::{Graph, Links};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Agents are numbered from 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Network {
    /// A cycle of weight matrices. `a[i][j] > 0` means that i hears j.
    Matrices { phases: Vec<Vec<Vec<f64>>> },
    /// A cycle of link lists, whose weights are derived.
    Links { phases: Vec<Links> },
    /// Two-way links between agents no farther apart than `range`.
    Range { range: f64 },
    /// What really happened: by step and then by listener, the speakers whose messages of that step it took, each with
    /// this weight. Where a list ends, nobody was heard.
    Recorded { weight: f64, steps: Arc<[Vec<Vec<usize>>]> },
}

impl Network {
    pub fn phase_count(&self) -> usize {
        match self {
            Self::Matrices { phases } => phases.len(),
            Self::Links { phases } => phases.len(),
            Self::Range { .. } | Self::Recorded { .. } => 1,
        }
    }

    /// The graph of each phase. A range or a record has none that is fixed, and gives one without links.
    pub fn graphs(&self, agents: usize) -> Vec<Graph> {
        match self {
            Self::Matrices { phases } => phases.iter().map(|a| Graph::from_fn(agents, |i, j| a[i][j] > 0.0)).collect(),
            Self::Links { phases } => phases.iter().map(|links| Graph::from_links(agents, links)).collect(),
            Self::Range { .. } | Self::Recorded { .. } => vec![Graph::empty(agents)],
        }
    }

    pub fn from_graphs(graphs: &[Graph]) -> Self {
        Self::Links { phases: graphs.iter().map(Graph::links).collect() }
    }

    /// Takes an agent out of a record, and moves the later ones down. Other kinds are left as they are.
    pub fn remove_from_record(&mut self, agent: usize) {
        let Self::Recorded { steps, .. } = self else { return };
        for listeners in Arc::make_mut(steps) {
            if agent < listeners.len() {
                listeners.remove(agent);
            }
            for speakers in listeners {
                speakers.retain(|&speaker| speaker != agent);
                speakers.iter_mut().for_each(|speaker| *speaker -= usize::from(*speaker > agent));
            }
        }
    }
}
