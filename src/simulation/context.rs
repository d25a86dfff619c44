//! Everything about a run that stays the same from step to step.

use super::robot::Robot;
use crate::{
    agent::{Agent, AgentConfig},
    error::Result,
    gp::{Sample, likelihood::most_likely_noise},
    methods::{config::TeamConfig, shared::Shared},
    network::radio::Schedule,
    scenario::Scenario,
    world::{field::Ingredients, grid::Grid, truth::Truth},
};
use std::sync::Arc;

pub struct RunContext {
    pub scenario: Scenario,
    pub config: Arc<TeamConfig>,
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
            time_scale: scenario.kernel.time_scale,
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
        let config = team_config(scenario, grid, shared, noises);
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

pub fn team_config(scenario: &Scenario, grid: Arc<Grid>, shared: Vec<usize>, noises: Vec<f64>) -> Arc<TeamConfig> {
    let prior = scenario.prior();
    let budget = scenario.radio.budget.map(|numbers| numbers / scenario.rounds);
    let reviews = scenario.tuning.reviews();
    Arc::new(TeamConfig {
        grid,
        prior,
        local: scenario.local,
        shared,
        team_size: noises.len(),
        noises,
        budget,
        reviews,
    })
}

/// An agent's samples up to step `last`, found without running the team. An explorer gathers them on a random walk.
pub fn own_samples<'a>(
    scenario: &'a Scenario,
    truth: Option<&'a Truth>,
    index: usize,
    last: usize,
) -> impl Iterator<Item = Sample> {
    let mut robot = Robot::new(scenario, index);
    let noise = scenario.agents[index].noise_variance;
    let path = scenario.agents[index].path.unguided();
    (1..=last).filter_map(move |step| {
        let value = robot.advance(&path, step, &scenario.domain, truth, |at, _| at)?;
        Some(Sample { at: robot.position(), value, noise, step: step as u32, agent: index as u32 })
    })
}

/// The first `count` of [`own_samples`], as if gathered before the run.
pub fn first_samples(scenario: &Scenario, truth: Option<&Truth>, index: usize, count: usize) -> Vec<Sample> {
    own_samples(scenario, truth, index, scenario.steps).take(count).collect()
}

fn assumed_noises(scenario: &Scenario, truth: Option<&Truth>) -> Vec<f64> {
    let estimate = |index| {
        most_likely_noise(&scenario.prior(), &first_samples(scenario, truth, index, scenario.tuning.noise_from_samples))
    };
    scenario.agents.iter().enumerate().map(|(index, agent)| estimate(index).unwrap_or(agent.noise_variance)).collect()
}

impl Scenario {
    /// What its agents agree on, without the field, the paths or the network. Agents built from it give the numbers of a
    /// simulation if they are given the same samples and messages.
    pub fn agent_config(&self) -> AgentConfig {
        // Only these two settings make the configuration depend on the field.
        let needs_field = matches!(self.shared, Shared::Spread { .. }) || self.tuning.noise_from_samples > 0;
        let (shared, noise_variances) = if needs_field {
            let config = &RunContext::new(self).config;
            (Shared::Indices { indices: config.shared.clone() }, config.noises.clone())
        } else {
            (self.shared.clone(), self.noises())
        };
        AgentConfig {
            domain: self.domain,
            grid: self.grid,
            shared,
            kernel: self.kernel,
            prior_mean: self.prior_mean,
            local: self.local,
            method: self.method,
            noise_variances,
            online_signal_variance: self.tuning.online_signal_variance,
            learn_kernel: self.tuning.learn_kernel,
            screen_faults: self.tuning.screen_faults,
            team_size: None,
            budget: self.radio.budget.map(|numbers| numbers / self.rounds),
        }
    }

    /// One of the scenario's agents on its own, before its first step, to be fed by the caller.
    ///
    /// It takes any well-formed message at any time. For one that refuses stale, repeated and mismatched messages, give
    /// [`Self::agent_config`] to [`Agent::new`].
    pub fn agent(&self, index: usize) -> Result<Agent> {
        Agent::new(&self.agent_config(), index).map(Agent::without_stamps)
    }
}
