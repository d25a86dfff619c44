//! Views into one agent's map: the arithmetic at a point, and a slice along a line.

use super::{Simulation, metrics::Z_95};
use crate::{
    agent::explain::Explanation,
    gp::Prediction,
    world::{Point, between, distance, grid::Grid},
};

const SLICE_POINTS: usize = 161;

#[derive(Clone, Debug, PartialEq)]
pub struct Probe {
    pub explanation: Explanation,
    pub truth: Option<f64>,
    /// Whom θ, ξ and λ came from: at the point borrowed from, or else at the one passed over.
    pub sources: Vec<Source>,
    /// r(t) − r(t−1): what the agent's own newest sample added to them.
    pub own_change: [f64; 3],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Source {
    pub agent: usize,
    pub weight: f64,
    pub states: [f64; 3],
}

/// Maps along a line, interpolated between test points.
#[derive(Clone, Debug, PartialEq)]
pub struct Slice {
    pub distances: Vec<f64>,
    /// NaN where there is none.
    pub truth: Vec<f64>,
    /// The lower end of the 95% interval, the mean, and the upper end.
    pub alone: Vec<[f64; 3]>,
    pub fused: Vec<[f64; 3]>,
}

impl Simulation {
    pub(crate) fn probe(&mut self, agent: usize, point: usize) -> Probe {
        let explanation = self.agents[agent].explain(point);
        let (mut sources, mut own_change) = (Vec::new(), [0.0; 3]);
        let shared = explanation.borrowed.map(|borrowed| borrowed.from).or(explanation.passed_over);
        if let (Some(shared), Some(weights)) = (shared, &self.weights) {
            let speakers = std::iter::once((agent, weights.own[agent])).chain(weights.heard[agent].iter().copied());
            sources.extend(speakers.filter_map(|(agent, weight)| {
                Some(Source { agent, weight, states: self.agents[agent].sent_before(shared.place)? })
            }));
            own_change = [0, 1, 2].map(|part| {
                let change = shared.states[part] - sources.iter().map(|s| s.weight * s.states[part]).sum::<f64>();
                if change.abs() > 1e-12 * shared.states[part].abs() { change } else { 0.0 }
            });
        }
        let truth = self.truth().map(|values| values[point]).filter(|value| !value.is_nan());
        Probe { explanation, truth, sources, own_change }
    }

    pub(crate) fn slice(&mut self, agent: usize, [from, to]: [Point; 2]) -> Slice {
        let places: Vec<Point> =
            (0..SLICE_POINTS).map(|k| between(from, to, k as f64 / (SLICE_POINTS - 1) as f64)).collect();
        let (context, beliefs) = (&self.context, self.agents[agent].predict());
        let along = |map| places.iter().map(|&at| interval(context.grid(), map, at)).collect();
        Slice {
            distances: places.iter().map(|&at| distance(from, at)).collect(),
            truth: places
                .iter()
                .map(|&at| context.truth.as_ref().and_then(|truth| truth.at(at)).unwrap_or(f64::NAN))
                .collect(),
            alone: along(beliefs.local),
            fused: along(beliefs.fused),
        }
    }
}

fn interval(grid: &Grid, map: &Prediction, at: Point) -> [f64; 3] {
    let (mean, reach) = (grid.interpolate(&map.mean, at), Z_95 * grid.interpolate(&map.variance, at).sqrt());
    [mean - reach, mean, mean + reach]
}
