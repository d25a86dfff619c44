//! What is kept of a program's run, so that it can be shown at any step without Python.

use lidgpr::{
    Prediction, Scenario, Scores, Simulation,
    unstable::{
        error::Result,
        world::{Point, path::Path},
    },
};
use std::rc::Rc;

/// The numbers in all the maps that are kept. A larger run keeps the maps of only some steps.
const MOST_MAP_NUMBERS: usize = 16_000_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    /// As it was given, with its own method.
    pub scenario: Scenario,
    /// The names of the program's classes. Where it has none, the scenario's own method or explorer ran.
    pub method: Option<String>,
    pub planner: Option<String>,
    /// The team's, by step from 0. Empty until the robots have started.
    pub scores: Vec<Scores>,
    /// These two are by step, and then by agent.
    agent_scores: Vec<Scores>,
    positions: Vec<Point>,
    /// At every `stride` steps and at the latest one: by agent, the means and then the variances.
    maps: Vec<Rc<[f32]>>,
    stride: usize,
}

impl Trace {
    pub fn new(scenario: &Scenario) -> Self {
        let maps_with_room = (MOST_MAP_NUMBERS / (2 * scenario.team_size() * scenario.points())).max(1);
        Self {
            scenario: scenario.clone(),
            method: None,
            planner: None,
            scores: Vec::new(),
            agent_scores: Vec::new(),
            positions: Vec::new(),
            maps: Vec::new(),
            stride: scenario.steps.div_ceil(maps_with_room),
        }
    }

    /// Adds the simulation's step, which must be the next one.
    pub(crate) fn note(&mut self, simulation: &mut Simulation) -> Result<()> {
        let agent_scores = simulation.agent_scores()?;
        let mut maps = Vec::new();
        for agent in 0..agent_scores.len() {
            let Some(beliefs) = simulation.beliefs(agent) else { continue };
            maps.extend(beliefs.fused.mean.iter().chain(&beliefs.fused.variance).map(|&value| value as f32));
        }
        if !self.step().is_multiple_of(self.stride) {
            self.maps.pop();
        }
        self.scores.push(simulation.scores()?);
        self.maps.push(maps.into());
        self.agent_scores.extend(agent_scores);
        self.positions.extend(simulation.positions());
        Ok(())
    }

    /// The latest step that it has.
    pub fn step(&self) -> usize {
        self.scores.len().saturating_sub(1)
    }

    pub fn is_whole(&self) -> bool {
        self.step() == self.scenario.steps
    }

    /// The latest step up to `step` whose maps were kept.
    pub fn map_step(&self, step: usize) -> usize {
        if step >= self.step() { self.step() } else { step - step % self.stride }
    }

    /// An agent's map at [`Self::map_step`].
    pub fn map(&self, step: usize, agent: usize) -> Option<Prediction> {
        let points = self.scenario.points();
        let maps = self.maps.get(self.map_step(step).div_ceil(self.stride))?;
        let (mean, variance) = maps.chunks_exact(2 * points).nth(agent)?.split_at(points);
        let widened = |values: &[f32]| values.iter().map(|&value| value.clamp(f32::MIN, f32::MAX).into()).collect();
        Some(Prediction::new(widened(mean), widened(variance)))
    }

    /// At `step`, or else at the latest step.
    pub fn agent_scores(&self, step: usize) -> &[Scores] {
        self.agent_scores.chunks(self.scenario.team_size()).nth(step.min(self.step())).unwrap_or_default()
    }

    /// Whether the program decides where any robot goes.
    pub fn has_explorers(&self) -> bool {
        self.scenario.agents.iter().any(|agent| matches!(agent.path, Path::Explorer { .. }))
    }

    /// `scenario` for this many steps, with its explorers tied to the paths that they took. They wait where those end.
    pub fn retraced(&self, scenario: &Scenario, steps: usize) -> Result<Scenario> {
        let team_size = self.scenario.team_size();
        scenario.with(|spec| {
            spec.steps = steps;
            for (index, agent) in spec.agents.iter_mut().enumerate() {
                if matches!(agent.path, Path::Explorer { .. }) {
                    let at = |step: usize| self.positions.get(step.min(self.step()) * team_size + index).copied();
                    agent.path = Path::Track { positions: (1..=steps).map(at).collect() };
                }
            }
        })
    }
}
