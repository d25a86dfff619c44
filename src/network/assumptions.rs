//! Checks a cycle of weights against the paper's Assumptions II.1 to II.3.

use super::{graph::Graph, weights::Weights};
use crate::words::{listed, significant};
use std::sync::Arc;

const BALANCE_TOLERANCE: f64 = 1e-9;

/// Each assumption either holds, with its constant, or fails because of some agents.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    /// II.1: any b consecutive phases are strongly connected together. Fails for those outside the largest group.
    pub window: Result<usize, Vec<usize>>,
    /// II.2: rows and columns sum to 1.
    pub balance: Result<(), Vec<usize>>,
    /// II.3: α, the least weight in use. Fails for those that give themselves none.
    pub least_weight: Result<f64, Vec<usize>>,
}

impl Report {
    pub fn of(cycle: &[Arc<Weights>]) -> Self {
        let agents = cycle[0].own.len();
        let faults = |at_fault: &dyn Fn(usize) -> bool| {
            let faults: Vec<usize> = (0..agents).filter(|&i| at_fault(i)).collect();
            if faults.is_empty() { Ok(()) } else { Err(faults) }
        };
        let sums: Vec<Vec<f64>> = cycle.iter().flat_map(|a| [a.row_sums(), a.column_sums()]).collect();
        let all = cycle.iter().flat_map(|a| a.own.iter().copied().chain(a.heard.iter().flatten().map(|link| link.1)));
        Self {
            window: window(&cycle.iter().map(|a| a.graph()).collect::<Vec<_>>()),
            balance: faults(&|i| sums.iter().any(|sums| (sums[i] - 1.0).abs() > BALANCE_TOLERANCE)),
            least_weight: faults(&|i| cycle.iter().any(|a| a.own[i] <= 0.0)).map(|()| all.fold(1.0, f64::min)),
        }
    }

    /// For each assumption, whether it holds and a line that says so.
    pub fn lines(&self, name: impl Fn(usize) -> String) -> [(bool, String); 3] {
        let names = |agents: &[usize]| listed(agents.iter().map(|&i| name(i)));
        [
            match &self.window {
                Ok(b) => (true, format!("Connected, b = {b} (II.1)")),
                Err(agents) => (false, format!("Not connected: {} cut off (II.1)", names(agents))),
            },
            match &self.balance {
                Ok(()) => (true, "Balanced (II.2)".into()),
                Err(agents) => (false, format!("Unbalanced at {} (II.2)", names(agents))),
            },
            match &self.least_weight {
                Ok(alpha) => (true, format!("Weights ≥ α = {} (II.3)", significant(*alpha, 2))),
                Err(agents) => (false, format!("No weight on itself: {} (II.3)", names(agents))),
            },
        ]
    }
}

fn window(phases: &[Graph]) -> Result<usize, Vec<usize>> {
    let mut widest = 1;
    for start in 0..phases.len() {
        let mut union = Graph::empty(phases[0].agents());
        let connected = phases.iter().cycle().skip(start).take(phases.len()).position(|phase| {
            union.merge(phase);
            union.is_strongly_connected()
        });
        let Some(last) = connected else {
            let labels = union.components();
            let size = |label: usize| labels.iter().filter(|&&other| other == label).count();
            let largest = (0..labels.len()).rev().max_by_key(|&label| size(label)).unwrap_or(0);
            return Err((0..labels.len()).filter(|&i| labels[i] != largest).collect());
        };
        widest = widest.max(last + 1);
    }
    Ok(widest)
}
