//! The random runs of a Monte Carlo study.

use super::{cells::figure, numbers::mean};
use crate::{
    error::{Result, count_within},
    experiment::design::{MOST_RUNS, check_seeds},
    gp::{Sample, frontier::Frontier},
    scenario::{Scenario, ScenarioSpec},
    simulation::{
        Simulation,
        context::{RunContext, first_samples, team_config},
    },
    words::grouped,
    world::{
        field::{Field, Ingredients},
        path::Path,
        random::{Purpose, Stream},
    },
};
use serde::{Deserialize, Serialize};
use std::sync::{Arc, Mutex};

/// Which runs a study makes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Sampling {
    /// Fields drawn from the scenario's seed, each with several draws of all else.
    Fields { fields: usize, repeats: usize },
    /// The scenario's own run with each of these seeds, as in an experiment.
    Seeds(Vec<u64>),
}

/// Whose maps the explorers steer by.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Steering {
    /// The scenario's own method steers, and every method gets those samples
    Scenario,
    /// Each method steers for itself, and so pays for steering badly
    Each,
}

pub struct Draws {
    pub scenario: Scenario,
    fields: usize,
    repeats: usize,
    /// Empty unless the runs have been given their seeds.
    seeds: Vec<u64>,
    pub steering: Steering,
    /// Logs hold values that were read from one field with one noise, so neither can be drawn again.
    logged: bool,
    /// The latest context, whose field the next run may reuse.
    latest: Mutex<Option<Arc<RunContext>>>,
}

impl Draws {
    pub fn new(scenario: &Scenario, fields: usize, repeats: usize) -> Result<Self> {
        count_within("fields", fields, [1, MOST_RUNS])?;
        count_within("repeats", repeats, [1, MOST_RUNS])?;
        count_within("fields × repeats", fields.saturating_mul(repeats), [1, MOST_RUNS])?;
        Ok(Self {
            scenario: scenario.clone(),
            fields,
            repeats,
            seeds: Vec::new(),
            steering: Steering::Scenario,
            logged: has_logs(scenario),
            latest: Mutex::default(),
        })
    }

    pub fn of(scenario: &Scenario, sampling: &Sampling, steering: Steering) -> Result<Self> {
        Ok(match sampling {
            &Sampling::Fields { fields, repeats } => Self { steering, ..Self::new(scenario, fields, repeats)? },
            Sampling::Seeds(seeds) => {
                check_seeds(seeds)?;
                Self { seeds: seeds.clone(), steering, ..Self::new(scenario, seeds.len(), 1)? }
            }
        })
    }

    /// The number of runs asked for.
    pub fn asked(&self) -> usize {
        self.fields * self.repeats
    }

    /// The number of runs that differ.
    pub fn runs(&self) -> usize {
        let replayed = self.scenario.agents.iter().all(|agent| matches!(agent.path, Path::Log { .. }));
        if replayed && self.scenario.radio.loss == 0.0 && !self.draws_fields() { 1 } else { self.asked() }
    }

    fn draws_fields(&self) -> bool {
        (!self.logged || !self.seeds.is_empty()) && self.scenario.field.as_ref().is_some_and(is_seeded)
    }

    fn has_fixed_field(&self) -> bool {
        self.scenario.field.is_some() && !self.draws_fields()
    }

    fn noise_range(&self) -> Option<[f64; 2]> {
        self.scenario.study.filter(|_| !self.logged && self.seeds.is_empty()).map(|study| study.noise_variance)
    }

    /// How many runs in a row share a field, and so are not independent.
    pub fn cluster(&self) -> usize {
        if self.draws_fields() && self.fields > 1 { self.repeats } else { 1 }
    }

    pub fn notes(&self) -> Vec<String> {
        let scenario = &self.scenario;
        let mut notes = Vec::new();
        if self.runs() < self.asked() {
            let asked = grouped(self.asked() as u64);
            notes.push(format!("Nothing in this scenario is random, so one run stands for all {asked}."));
        } else if self.has_fixed_field() {
            notes.push("The field is fixed, so every run has the same one.".into());
        }
        if let Some([low, high]) = self.noise_range().map(|range| range.map(figure)) {
            notes.push(format!("Each run draws one noise variance for all agents, uniform from {low} to {high}."));
        }
        if explores(scenario) {
            notes.push(String::from(match self.steering {
                Steering::Scenario => {
                    "Explorers steer by the scenario's own method, and every method gets those samples."
                }
                Steering::Each => {
                    "Each method steers its own explorers. An agent alone and the flooding limit get the samples of \
                     the scenario's own method, so a method that steers better can pass the limit."
                }
            }));
        }
        if !scenario.restarts.is_empty() {
            notes.push("The scenario's restarts are left out, so that each method runs from start to end.".into());
        }
        if scenario.field.is_none() {
            let note =
                "There is no true field, so error is that of all samples so far, each scored before it was learned.";
            notes.push(note.into());
        }
        notes
    }

    /// The notes that change what the figures mean, in a few words each.
    pub fn remarks(&self) -> Vec<String> {
        let fixed = self.has_fixed_field().then(|| "on one fixed field".to_string());
        let steered = explores(&self.scenario).then(|| match self.steering {
            Steering::Scenario => format!("all explorers steered by {}", self.scenario.method.label()),
            Steering::Each => "explorers steered by each method".into(),
        });
        fixed.into_iter().chain(steered).collect()
    }

    /// A run's scenario, and the seed of its field. They depend on its field's number and its repeat's, so a larger
    /// study contains a smaller one.
    fn draw(&self, run: usize) -> Result<(Scenario, u64)> {
        if let Some(&seed) = self.seeds.get(run) {
            return Ok((self.scenario.with(|spec| spec.seed = seed)?, seed));
        }
        let field = (run / self.repeats) as u64;
        let repeat = (run % self.repeats) as u64;
        let stream = |owner| Stream::new(self.scenario.seed, Purpose::Study, [field, owner]);
        let field_seed = if self.draws_fields() { stream(0).seed() } else { self.scenario.seed };
        let mut random = stream(repeat + 1);
        let scenario = self.scenario.with(|spec| {
            spec.seed = random.seed();
            if let Some([low, high]) = self.noise_range() {
                let noise = low + (high - low) * random.uniform();
                spec.agents.iter_mut().for_each(|agent| agent.noise_variance = noise);
            }
        })?;
        Ok((scenario, field_seed))
    }

    pub fn trial(&self, run: usize) -> Result<Trial> {
        let (scenario, field_seed) = self.draw(run)?;
        let earlier = self.latest.lock().ok().and_then(|latest| latest.clone());
        let context = RunContext::build(&scenario, field_seed, earlier.as_deref());
        if let Ok(mut latest) = self.latest.lock() {
            *latest = Some(context.clone());
        }
        Trial::on(context, field_seed)
    }
}

fn is_seeded(field: &Field) -> bool {
    field.uses(Ingredients { seed: 1, ..Ingredients::default() }).seed == 1
}

fn has_logs(spec: &ScenarioSpec) -> bool {
    spec.agents.iter().any(|agent| matches!(agent.path, Path::Log { .. }))
}

/// Where a scenario's runs can get their fields.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FieldSource {
    /// Each seed gives another.
    Random,
    /// There is only one, but draws from the agents' prior could take its place.
    Fixed,
    /// The readings were recorded, so no other field is possible.
    Logged,
}

impl FieldSource {
    pub fn of(spec: &ScenarioSpec) -> Self {
        match spec.field.as_ref().filter(|_| !has_logs(spec)) {
            Some(field) if is_seeded(field) => Self::Random,
            Some(_) => Self::Fixed,
            None => Self::Logged,
        }
    }
}

pub fn explores(spec: &ScenarioSpec) -> bool {
    spec.agents.iter().any(|agent| matches!(agent.path, Path::Explorer { .. }))
}

/// One field and one set of samples, on which methods and settings are compared.
pub struct Trial {
    pub context: Arc<RunContext>,
    /// By step, then agent.
    pub samples: Vec<Sample>,
    /// The error of the prior: the mean of (η − μ₀)², or of (y − μ₀)² where there is no true field.
    pub power: f64,
    field_seed: u64,
    /// The context before the explorers became tracks.
    unguided: Arc<RunContext>,
}

impl Trial {
    pub fn on(context: Arc<RunContext>, field_seed: u64) -> Result<Self> {
        let mut trial = Self { unguided: context.clone(), context, samples: Vec::new(), power: 0.0, field_seed };
        if explores(&trial.context.scenario) {
            trial.context = trial.with_tracks()?;
        }
        let RunContext { scenario, truth, config, .. } = &*trial.context;
        for (agent, &noise) in config.noises.iter().enumerate() {
            let own = first_samples(scenario, truth.as_deref(), agent, scenario.steps);
            trial.samples.extend(own.into_iter().map(|sample| Sample { noise, ..sample }));
        }
        trial.samples.sort_by_key(Sample::rank);
        let square = |value: f64| (value - scenario.prior_mean) * (value - scenario.prior_mean);
        trial.power = match truth {
            Some(truth) => mean(truth.values.iter().filter(|value| !value.is_nan()).map(|&value| square(value))),
            None => mean(trial.samples.iter().map(|sample| square(sample.value))),
        };
        Ok(trial)
    }

    /// The same field and noise for explorers that find their own way, and whose samples are not known beforehand.
    pub fn unguided(self) -> Self {
        Self { context: self.unguided.clone(), samples: Vec::new(), ..self }
    }

    /// Lets the explorers find their way once. As tracks they then read the same values under any method.
    fn with_tracks(&self) -> Result<Arc<RunContext>> {
        let mut simulation = Simulation::on(self.context.clone());
        let mut tracks = vec![Vec::new(); simulation.agents.len()];
        while simulation.advance() {
            tracks.iter_mut().zip(&simulation.positions).for_each(|(track, &at)| track.push(Some(at)));
        }
        self.restage(&|spec| {
            for (agent, track) in spec.agents.iter_mut().zip(&tracks) {
                if matches!(agent.path, Path::Explorer { .. }) {
                    agent.path = Path::Track { positions: track[..].into() };
                }
            }
        })
    }

    /// A context with other settings, and with the same field and noise estimates even if the kernel changes.
    pub fn restage(&self, change: &dyn Fn(&mut ScenarioSpec)) -> Result<Arc<RunContext>> {
        let scenario = self.context.scenario.with(change)?;
        let plain = scenario.with(|spec| {
            spec.kernel = self.context.scenario.kernel;
            spec.tuning.noise_from_samples = 0;
        })?;
        let mut context = RunContext::build(&plain, self.field_seed, Some(&self.context));
        if let Some(context) = Arc::get_mut(&mut context).filter(|_| plain != scenario) {
            let grid = context.grid().clone();
            let shared = context.config.shared.clone();
            let noises = self.context.config.noises.clone();
            context.config = team_config(&scenario, grid, shared, noises);
            context.scenario = scenario;
        }
        Ok(context)
    }

    pub fn samples_at(&self, step: usize) -> &[Sample] {
        let before = |step: usize| self.samples.partition_point(|sample| (sample.step as usize) < step);
        &self.samples[before(step)..before(step + 1)]
    }

    /// For each agent, a map of squared distances with nothing on it yet.
    pub fn blank_distances(&self) -> Vec<Frontier> {
        vec![Frontier::new(self.context.grid()); self.context.scenario.agents.len()]
    }

    /// The test points that count.
    pub fn scored(&self) -> Vec<usize> {
        (0..self.context.grid().len()).filter(|&point| self.context.is_scored(point)).collect()
    }
}
