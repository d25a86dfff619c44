//! The consensus weights, A(t), and how they follow from a graph.

use super::graph::Graph;

const SINKHORN_TOLERANCE: f64 = 1e-14;
/// Bounds the time for one balancing. A graph that needs more is reported as unbalanced, if it still is.
const SINKHORN_OPERATIONS: usize = 40_000_000;

/// Where a set of weights came from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    Given,
    Metropolis,
    Sinkhorn,
    RowsNormalised,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Weights {
    pub rule: Rule,
    /// aᵢᵢ
    pub own: Vec<f64>,
    /// For each listener i, the `(j, aᵢⱼ)` of the other agents that it hears.
    pub heard: Vec<Vec<(usize, f64)>>,
}

impl Weights {
    pub fn given(matrix: &[Vec<f64>]) -> Self {
        let graph = Graph::from_fn(matrix.len(), |i, j| matrix[i][j] > 0.0);
        Self::on(&graph, Rule::Given, |i, j| matrix[i][j])
    }

    /// Each listener gives `weight` to each of its speakers and the rest to itself, as an agent on its own does. If that
    /// would leave it less than nothing, the speakers share 1.
    pub fn recorded(agents: usize, weight: f64, listeners: &[Vec<usize>]) -> Self {
        let heard = |listener: usize| {
            let speakers = listeners.get(listener).map_or(&[][..], |speakers| speakers);
            let each = if weight * speakers.len() as f64 > 1.0 + 1e-9 { 1.0 / speakers.len() as f64 } else { weight };
            speakers.iter().map(|&speaker| (speaker, each)).collect()
        };
        let heard: Vec<Vec<(usize, f64)>> = (0..agents).map(heard).collect();
        let own = heard.iter().map(|links| 1.0 - links.iter().map(|link| link.1).sum::<f64>()).collect();
        Self { rule: Rule::Given, own, heard }
    }

    /// Without the links that `up` lacks. A listener keeps their weight for itself.
    pub fn only(&self, up: &Graph) -> Self {
        let mut weights = self.clone();
        for (listener, (own, heard)) in weights.own.iter_mut().zip(&mut weights.heard).enumerate() {
            *own += heard.extract_if(.., |link| !up.hears(listener, link.0)).map(|link| link.1).sum::<f64>();
        }
        weights
    }

    fn on(graph: &Graph, rule: Rule, weight: impl Fn(usize, usize) -> f64) -> Self {
        let agents = 0..graph.agents();
        let own = agents.clone().map(|i| weight(i, i)).collect();
        Self { rule, own, heard: agents.map(|i| graph.speakers(i).map(|j| (j, weight(i, j))).collect()).collect() }
    }

    /// Metropolis for two-way links, Sinkhorn where every link lies on a cycle, and normalised rows otherwise.
    pub fn derive(graph: &Graph) -> Self {
        if graph.is_two_way() {
            return Self::metropolis(graph);
        }
        let components = graph.components();
        let rows = Self::rows_normalised(graph);
        if graph.edges().all(|(i, j)| components[i] == components[j]) { rows.sinkhorn() } else { rows }
    }

    /// aᵢⱼ = 1/(1 + max(degᵢ, degⱼ)), and aᵢᵢ takes the rest.
    fn metropolis(graph: &Graph) -> Self {
        let degrees = degrees(graph);
        let mut weights = Self::on(graph, Rule::Metropolis, |i, j| 1.0 / (1 + degrees[i].max(degrees[j])) as f64);
        for (own, heard) in weights.own.iter_mut().zip(&weights.heard) {
            *own = 1.0 - heard.iter().map(|link| link.1).sum::<f64>();
        }
        weights
    }

    /// Each agent averages itself and those it hears.
    pub fn rows_normalised(graph: &Graph) -> Self {
        let degrees = degrees(graph);
        Self::on(graph, Rule::RowsNormalised, |i, _| 1.0 / (1 + degrees[i]) as f64)
    }

    /// Normalises columns and rows in turn.
    fn sinkhorn(mut self) -> Self {
        let entries = self.own.len() + self.heard.iter().map(Vec::len).sum::<usize>();
        for _ in 0..SINKHORN_OPERATIONS / entries {
            let columns = self.column_sums();
            if columns.iter().all(|sum| (sum - 1.0).abs() < SINKHORN_TOLERANCE) {
                break;
            }
            for (i, (own, heard)) in self.own.iter_mut().zip(&mut self.heard).enumerate() {
                let row = *own / columns[i] + heard.iter().map(|&(j, weight)| weight / columns[j]).sum::<f64>();
                *own /= columns[i] * row;
                heard.iter_mut().for_each(|(j, weight)| *weight /= columns[*j] * row);
            }
        }
        Self { rule: Rule::Sinkhorn, ..self }
    }

    pub fn row_sums(&self) -> Vec<f64> {
        self.own
            .iter()
            .zip(&self.heard)
            .map(|(own, heard)| own + heard.iter().map(|link| link.1).sum::<f64>())
            .collect()
    }

    pub fn column_sums(&self) -> Vec<f64> {
        let mut sums = self.own.clone();
        self.heard.iter().flatten().for_each(|&(j, weight)| sums[j] += weight);
        sums
    }

    /// aᵢⱼ
    pub fn get(&self, i: usize, j: usize) -> f64 {
        if i == j { self.own[i] } else { self.heard[i].iter().find(|link| link.0 == j).map_or(0.0, |link| link.1) }
    }

    pub fn graph(&self) -> Graph {
        let mut graph = Graph::empty(self.own.len());
        for (listener, heard) in self.heard.iter().enumerate() {
            heard.iter().for_each(|&(speaker, _)| graph.set(listener, speaker, true));
        }
        graph
    }
}

fn degrees(graph: &Graph) -> Vec<usize> {
    (0..graph.agents()).map(|i| graph.speakers(i).count()).collect()
}
