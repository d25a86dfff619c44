//! Everything about a run that stays the same from step to step.

use super::robot::Robot;
use crate::{
    agent::{Agent, config::AgentConfig},
    gp::{Sample, likelihood::most_likely_noise},
    network::radio::Schedule,
    scenario::Scenario,
    util::error::{Result, count_within},
    world::{
        field::{Ingredients, Truth},
        grid::Grid,
    },
};
use std::sync::Arc;

pub struct RunContext {
    pub scenario: Scenario,
    pub config: Arc<AgentConfig>,
    /// `None` where only logs exist.
    pub truth: Option<Arc<Truth>>,
    pub schedule: Schedule,
    ingredients: Ingredients,
}

impl RunContext {
    pub fn new(scenario: &Scenario) -> Arc<Self> {
        Self::build(scenario, scenario.seed, None)
    }

    /// `field_seed` picks the field, and the scenario's seed all else. The field of `earlier` is reused if it is the same.
    pub fn build(scenario: &Scenario, field_seed: u64, earlier: Option<&Self>) -> Arc<Self> {
        let grid = Arc::new(Grid::new(scenario.domain, scenario.grid));
        let all = Ingredients {
            seed: field_seed,
            mean_noise: scenario.noises().iter().sum::<f64>() / scenario.agents.len() as f64,
            prior_mean: scenario.prior_mean,
            signal_variance: scenario.kernel.signal_variance,
            length_scale: scenario.kernel.length_scale,
            spectral_freedom: scenario.kernel.spectral_freedom(),
        };
        let ingredients = scenario.field.as_ref().map_or(all, |field| field.uses(all));
        let same = |earlier: &&Self| {
            earlier.ingredients == ingredients
                && earlier.config.grid == grid
                && earlier.scenario.field == scenario.field
        };
        let truth = match earlier.filter(same) {
            Some(earlier) => earlier.truth.clone(),
            None => scenario.field.as_ref().map(|field| Arc::new(Truth::new(field, &grid, ingredients))),
        };
        let shared =
            scenario.shared.indices(&grid, |index| truth.as_ref().is_none_or(|truth| !truth.values[index].is_nan()));
        let noises = assumed_noises(scenario, truth.as_deref());
        let config =
            Arc::new(AgentConfig::new(grid, scenario.prior(), scenario.local, scenario.method, shared, noises));
        let ids = (0..scenario.agents.len()).map(|index| scenario.agent_id(index)).collect();
        let schedule = Schedule::new(&scenario.network, scenario.radio, &scenario.events, scenario.seed, ids);
        Arc::new(Self { scenario: scenario.clone(), config, truth, schedule, ingredients })
    }

    pub fn grid(&self) -> &Arc<Grid> {
        &self.config.grid
    }

    /// Whether a test point counts, which it does unless the field is masked there.
    pub fn is_scored(&self, index: usize) -> bool {
        self.truth.as_ref().is_none_or(|truth| !truth.values[index].is_nan())
    }
}

/// The first `count` samples of an agent, as if gathered before the run. An explorer gathers them on a random walk.
pub fn first_samples(scenario: &Scenario, truth: Option<&Truth>, index: usize, count: usize) -> Vec<Sample> {
    let (mut robot, noise) = (Robot::new(scenario, index), scenario.agents[index].noise_variance);
    let path = scenario.agents[index].path.unguided();
    let samples = (1..=scenario.steps).filter_map(|step| {
        let value = robot.advance(&path, step, &scenario.domain, truth, |at, _| at)?;
        Some(Sample { at: robot.position(), value, noise, step: step as u32, agent: index as u32 })
    });
    samples.take(count).collect()
}

fn assumed_noises(scenario: &Scenario, truth: Option<&Truth>) -> Vec<f64> {
    let estimate = |index| {
        most_likely_noise(&scenario.prior(), &first_samples(scenario, truth, index, scenario.tuning.noise_from_samples))
    };
    scenario.agents.iter().enumerate().map(|(index, agent)| estimate(index).unwrap_or(agent.noise_variance)).collect()
}

impl Scenario {
    /// One of the scenario's agents on its own, before its first step, to be fed by the caller.
    pub fn agent(&self, index: usize) -> Result<Agent> {
        count_within("agent", index, [0, self.agents.len() - 1])?;
        Ok(Agent::new(&RunContext::new(self).config, index))
    }
}
