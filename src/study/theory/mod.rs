//! Theory beside practice: Theorems IV.3 and IV.8, Corollary IV.4, and consensus against the exact product of experts.

mod assumptions;
mod charts;
mod measure;
mod tables;

use super::{
    Clock, Report, Study,
    cost::Cost,
    draws::Draws,
    marks,
    tally::{Figure, Key, Sheet, Tally},
};
use crate::{
    gp::Local,
    methods::lidgpr::Gain,
    methods::lidgpr::lidgpr,
    scenario::{Scenario, ScenarioSpec},
    util::error::Result,
    world::field::Field,
};

/// The chance, by Chebyshev's inequality, with which the error bound may fail at a point. It fixes ε.
const RISK: f64 = 0.05;

/// Each has a row for every agent. Those of a map are over the scored test points.
#[derive(Clone, Copy)]
enum Line {
    Dispersion,
    VarianceFloor,
    VarianceCeiling,
    MeanVariance,
    LargestVariance,
    ErrorCeiling,
    RootMeanError,
    LargestError,
    /// Local minus fused, at gain 1 and at the printed gain.
    VarianceDrop,
    PrintedVarianceDrop,
    ErrorDrop,
    PrintedErrorDrop,
    /// 1 if talking left the error higher than alone.
    ErrorRose,
    PrintedErrorRose,
    /// What part II of each theorem puts inside its O(·).
    VarianceOrder,
    ErrorOrder,
    /// The shares of test points at which each statement is true.
    WithinVariance,
    WithinError,
    NoLessSure,
    /// Against the exact product of experts, at the shared points.
    MeanGap,
    PrecisionGap,
    Drift,
    Usable,
    Noise,
    PrintedGain,
    /// 1 if the agent's steady-state variance, or its noise, is above the team's mean.
    AboveInVariance,
    AboveInNoise,
}

const LINES: usize = Line::AboveInNoise as usize + 1;

fn key(line: Line, agent: Option<usize>) -> Key {
    (Figure::Theory, line as usize, agent)
}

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
    (spec.local, spec.method) = (Local::Nearest {}, lidgpr(Gain::Paper));
    (spec.tuning.online_signal_variance, spec.rounds, spec.radio.budget) = (false, 1, None);
    spec.restarts.clear();
}

impl Theory {
    pub fn new(mut draws: Draws) -> Result<Self> {
        let at_rest = draws.scenario.with(|spec| {
            (spec.kernel.time_scale, spec.field) = (None, spec.field.as_ref().map(Field::at_rest));
        })?;
        let stilled = std::mem::replace(&mut draws.scenario, at_rest) != draws.scenario;
        Ok(Self { marks: marks(&draws.scenario), analysed: draws.scenario.with(as_analysed)?, draws, stilled })
    }
}

impl Study for Theory {
    fn pieces(&self) -> usize {
        self.draws.runs()
    }

    fn cluster(&self) -> usize {
        self.draws.cluster()
    }

    fn cost(&self) -> Cost {
        let (scenario, scored) = (&self.draws.scenario, self.marks.len());
        // Measuring a step takes about three times as long as scoring it.
        let run = Cost::of_trial(scenario).then(Cost::of_team(&self.analysed, 4 * scored));
        run.keeping(scenario, LINES * (scenario.agents.len() + 1) * scored)
    }

    fn measure(&self, run: usize, _: Clock) -> Result<Sheet> {
        let (trial, mut sheet) = (self.draws.trial(run)?, Sheet::default());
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
