//! The studies that can be asked for.

use super::{
    axis::Axis,
    comparison::{ComparisonPlan, ComparisonStudy},
    draws::Draws,
    methods::Methods,
    runner::Runner,
    sweep::Sweep,
    theory::Theory,
    tuning::{neighbours::Neighbours, signal::Signal},
    validation::ValidationStudy,
};
use crate::{error::Result, scenario::Scenario};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Job {
    /// The Monte Carlo study of the paper's methods, relay, and the scenario's own.
    Methods { fields: usize, repeats: usize },
    /// Any methods against the flooding limit, under any settings.
    Comparison(ComparisonPlan),
    /// Cross-validation, which leaves out each of `folds` parts of the team in turn.
    Validation { folds: usize },
    /// Final error against one setting.
    Sweep { over: Axis, fields: usize, repeats: usize },
    /// The paper's bounds beside the measured curves.
    Theory { fields: usize, repeats: usize },
    /// Section IV-D and appendices A and B. `resolution` is the search's step in σ_f, not in σ_f².
    SignalVariance { samples: usize, candidates: usize, resolution: f64 },
    /// Appendix C. `budget_ms` is for one step of one agent, and `weight` is ω.
    Neighbours { budget_ms: f64, weight: f64 },
}

impl Runner {
    /// Refuses a job that makes no sense, or that would pass the limit on time or memory. It does none of the work.
    pub fn new(scenario: &Scenario, job: &Job) -> Result<Self> {
        let draws = |fields, repeats| Draws::new(scenario, fields, repeats);
        Self::of(match *job {
            Job::Methods { fields, repeats } => Box::new(Methods::new(draws(fields, repeats)?, false)),
            Job::Comparison(ref plan) => Box::new(ComparisonStudy::new(scenario, plan)?),
            Job::Validation { folds } => Box::new(ValidationStudy::new(scenario, folds)?),
            Job::Sweep { over, fields, repeats } => Box::new(Sweep::new(draws(fields, repeats)?, over)?),
            Job::Theory { fields, repeats } => Box::new(Theory::new(draws(fields, repeats)?)?),
            Job::SignalVariance { samples, candidates, resolution } => {
                Box::new(Signal::new(scenario, samples, candidates, resolution)?)
            }
            Job::Neighbours { budget_ms, weight } => Box::new(Neighbours::new(scenario, budget_ms, weight)?),
        })
    }
}
