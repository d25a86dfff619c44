//! Cross-validation as a study, so that the page's workers can share its folds.

use super::{
    cost::Cost,
    draws::Trial,
    kind::Study,
    report::Report,
    tally::{Sheet, Tally},
};
use crate::{
    error::Result,
    experiment::play::Clock,
    scenario::{Scenario, limits},
    simulation::{context::RunContext, validation::Validation},
    world::path::Path,
};

pub struct ValidationStudy {
    validation: Validation,
    bytes: f64,
}

pub fn is_logged(scenario: &Scenario) -> bool {
    scenario.agents.iter().all(|agent| matches!(agent.path, Path::Log { .. }))
}

/// The scenario with each agent's samples written down as its log.
fn as_logs(scenario: &Scenario) -> Result<Scenario> {
    let mut logs = vec![vec![None; scenario.steps]; scenario.agents.len()];
    for sample in Trial::on(RunContext::new(scenario), scenario.seed)?.samples {
        logs[sample.agent as usize][sample.step as usize - 1] = Some([sample.at[0], sample.at[1], sample.value]);
    }
    scenario.with(|spec| {
        spec.agents.iter_mut().zip(logs).for_each(|(agent, log)| agent.path = Path::Log { samples: log.into() })
    })
}

impl ValidationStudy {
    /// A simulated scenario is validated on the samples of its own run.
    pub fn new(scenario: &Scenario, folds: usize) -> Result<Self> {
        let logs = if is_logged(scenario) { scenario.clone() } else { as_logs(scenario)? };
        Ok(Self { validation: Validation::new(&logs, folds)?, bytes: limits::state_bytes(&logs) })
    }
}

impl Study for ValidationStudy {
    fn pieces(&self) -> usize {
        self.validation.folds()
    }

    /// A fold is less than one run of the scenario, so it is never refused for its time.
    fn cost(&self) -> Cost {
        Cost { bytes: self.bytes, ..Cost::default() }
    }

    fn measure(&self, fold: usize, _: Clock) -> Result<Sheet> {
        let mut sheet = Sheet::default();
        sheet.written.folds.push(self.validation.fold(fold)?);
        Ok(sheet)
    }

    fn report(&self, _: &Tally, _: &mut Report) {}
}
