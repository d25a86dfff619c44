//! Sets a scenario up as the theorems have it, and runs it.

use super::{assumptions, charts, lines::LINES, measure, tables};
use crate::{
    error::Result,
    experiment::play::Clock,
    gp::Local,
    methods::lidgpr::{Gain, lidgpr},
    scenario::{Scenario, ScenarioSpec},
    study::{
        cost::Cost,
        draws::Draws,
        kind::Study,
        numbers::marks,
        report::Report,
        tally::{Sheet, Tally},
    },
    world::field::Field,
};

pub struct Theory {
    draws: Draws,
    marks: Vec<usize>,
    /// The scenario as the theorems have it.
    analysed: Scenario,
    /// Whether a changing field, or a time scale, had to be taken out.
    stilled: bool,
}

/// The theorems are about the nearest model with a fixed σ_f². Gain 1 is worked out beside the printed gain.
fn as_analysed(spec: &mut ScenarioSpec) {
    spec.local = Local::Nearest {};
    spec.method = lidgpr(Gain::Paper);
    spec.tuning.keep_the_prior();
    spec.rounds = 1;
    spec.radio.budget = None;
    spec.restarts.clear();
}

impl Theory {
    pub fn new(mut draws: Draws) -> Result<Self> {
        let at_rest = draws.scenario.with(|spec| {
            spec.kernel.time_scale = None;
            spec.field = spec.field.as_ref().map(Field::at_rest);
        })?;
        let stilled = std::mem::replace(&mut draws.scenario, at_rest) != draws.scenario;
        Ok(Self { marks: marks(&draws.scenario), analysed: draws.scenario.with(as_analysed)?, draws, stilled })
    }
}

impl Study for Theory {
    fn draws(&self) -> Option<&Draws> {
        Some(&self.draws)
    }

    fn cost(&self) -> Cost {
        let scenario = &self.draws.scenario;
        let scored = self.marks.len();
        // Measuring a step takes about three times as long as scoring it.
        let run = Cost::of_trial(scenario).then(Cost::of_team(&self.analysed, 4 * scored));
        run.keeping(scenario, LINES * (scenario.agents.len() + 1) * scored)
    }

    fn measure(&self, run: usize, _: Clock) -> Result<Sheet> {
        let trial = self.draws.trial(run)?;
        let mut sheet = Sheet::default();
        let context = trial.restage(&as_analysed)?;
        measure::run(&trial, &context, &self.marks, &mut sheet);
        if run == 0 {
            assumptions::write(&trial, &context, &mut sheet.written);
        }
        Ok(sheet)
    }

    fn report(&self, tally: &Tally, report: &mut Report) {
        let scenario = &self.draws.scenario;
        charts::write(scenario, &self.marks, tally, report);
        if tally.sheets > 0 {
            tables::write(scenario, tally, report);
        }
        if scenario.local != self.analysed.local
            || !scenario.method.is_kind_of(self.analysed.method)
            || scenario.tuning.online_signal_variance
        {
            report.notes.push(
                "The theorems are about LiDGPR with the nearest model and a fixed σ_f², so that is what ran.".into(),
            );
        }
        if self.stilled {
            report.notes.push(
                "The theorems are for static fields, so this ran on a field at rest, without a time scale.".into(),
            );
        }
        report.notes.push("Part II of Theorem IV.8 is argued for the printed gain only, and only in the limit.".into());
        match scenario.field {
            Some(_) => report.notes.extend(self.draws.notes()),
            None => report.notes.push("There is no true field, so Theorem IV.8 cannot be checked.".into()),
        }
    }
}
