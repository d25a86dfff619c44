//! Views into one agent's map: the arithmetic at a point, and a slice along a line.

use super::{Simulation, metrics::Z_95};
use crate::{
    gp::Prediction,
    methods::explain::{Explanation, Question, Section, Source},
    world::{Point, between, distance, grid::Grid},
};

const SLICE_POINTS: usize = 161;

#[derive(Clone, Debug, PartialEq)]
pub struct Probe {
    pub at: Point,
    pub truth: Option<f64>,
    pub sections: Vec<Section>,
    /// Places to mark on the map: samples that were used, and a shared point that was.
    pub samples: Vec<Point>,
    pub shared_point: Option<Point>,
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
    #[doc(hidden)]
    pub fn probe(&mut self, agent: usize, point: usize) -> Probe {
        let beliefs = self.agents[agent].predict();
        let scenario = &self.context.scenario;
        let at = self.context.grid().point(point);
        let local = beliefs.local.get(point);
        let fused = beliefs.fused.get(point);
        let speakers = (self.weights.iter()).flat_map(|weights| {
            std::iter::once((agent, weights.own[agent])).chain(weights.heard[agent].iter().copied())
        });
        let sources: Vec<Source> = speakers
            .map(|(agent, weight)| Source { agent, weight, states: self.agents[agent].sent_before() })
            .collect();
        let agent_name = &|agent| scenario.agent_name(agent);
        let span = scenario.domain.span();
        let Explanation { sections, samples, shared_point } =
            self.agents[agent].explain(&Question { point, at, local, fused, sources: &sources, agent_name, span });
        let truth = self.truth().map(|values| values[point]).filter(|value| !value.is_nan());
        Probe { at, truth, sections, samples, shared_point }
    }

    #[doc(hidden)]
    pub fn slice(&mut self, agent: usize, [from, to]: [Point; 2]) -> Slice {
        let places: Vec<Point> =
            (0..SLICE_POINTS).map(|k| between(from, to, k as f64 / (SLICE_POINTS - 1) as f64)).collect();
        let context = &self.context;
        let beliefs = self.agents[agent].predict();
        let along = |map| places.iter().map(|&at| interval(context.grid(), map, at)).collect();
        Slice {
            distances: places.iter().map(|&at| distance(from, at)).collect(),
            truth: places
                .iter()
                .map(|&at| context.truth.as_ref().and_then(|truth| truth.at_step(at, self.step)).unwrap_or(f64::NAN))
                .collect(),
            alone: along(beliefs.local),
            fused: along(beliefs.fused),
        }
    }
}

fn interval(grid: &Grid, map: &Prediction, at: Point) -> [f64; 3] {
    let mean = grid.interpolate(&map.mean, at);
    let reach = Z_95 * grid.interpolate(&map.variance, at).sqrt();
    [mean - reach, mean, mean + reach]
}
