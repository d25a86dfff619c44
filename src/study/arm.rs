//! Plays one method on a trial and writes down how it did.

use super::{
    cost::Cost,
    draws::Trial,
    tally::{Figure, Sheet},
};
use crate::{
    error::Result,
    experiment::{
        MethodChoice,
        play::{Clock, Detail, Judge, Play, TeamScore},
    },
    gp::{Local, Model},
    methods::Method,
    scenario::{Scenario, ScenarioSpec, limits},
    simulation::context::RunContext,
};

#[derive(Clone, Copy)]
pub struct StudyArm {
    /// `None` for one central model with everyone's samples.
    pub method: Option<Method>,
    pub local: Local,
    /// The line that its figures go on.
    pub line: usize,
    /// The line for its agents' local maps, which come free.
    pub alone: Option<usize>,
    /// For the steps before the last, which is always scored in full.
    pub detail: Detail,
}

/// LiDGPR with the scenario's gain, if it has one.
pub fn papers_method(scenario: &Scenario) -> Method {
    if scenario.method.is_kind_of(Method::default()) { scenario.method } else { Method::default() }
}

/// The scenario's method, if it is of none of the kinds that a study has anyway.
pub fn own_method(scenario: &Scenario, usual: impl IntoIterator<Item = Method>) -> Option<Method> {
    (!usual.into_iter().any(|method| method.is_kind_of(scenario.method))).then_some(scenario.method)
}

impl StudyArm {
    /// On line 0.
    pub fn of(method: Option<Method>, local: Local) -> Self {
        Self { method, local, line: 0, alone: None, detail: Detail::ErrorAndVariance }
    }

    pub fn apply(&self, spec: &mut ScenarioSpec) {
        spec.local = self.local;
        match self.method {
            Some(method) => MethodChoice::from(method).apply(spec),
            None => spec.tuning.keep_the_prior(),
        }
    }

    pub fn cost(&self, scenario: &Scenario, scored: usize) -> Cost {
        let mut spec = ScenarioSpec::clone(scenario);
        self.apply(&mut spec);
        if self.method.is_some() { Cost::of_team(&spec, scored) } else { Cost::of_central(&spec, scored) }
    }

    /// As [`Self::objection`], for the lines that a study always has. Their nearest models are the cheapest there are.
    pub fn objection_unless_nearest(&self, scenario: &Scenario, scored: usize, runs: usize) -> Option<String> {
        if self.local == (Local::Nearest {}) {
            None
        } else {
            self.objection_within(scenario, scored, runs, limits::BASELINE_MEMORY)
        }
    }

    /// Why a method that was asked for cannot take part, if it cannot.
    pub fn objection(&self, scenario: &Scenario, scored: usize, runs: usize) -> Option<String> {
        self.objection_within(scenario, scored, runs, limits::MEMORY / 2.0)
    }

    fn objection_within(&self, scenario: &Scenario, scored: usize, runs: usize, bytes: f64) -> Option<String> {
        let refusal = || match self.method {
            Some(_) => scenario.with(|spec| self.apply(spec)).err().map(|error| error.to_string()),
            None => limits::check_baseline("", scenario, scenario.steps)
                .err()
                .map(|_| format!("it would take more than {} samples", limits::BASELINE_SAMPLES)),
        };
        let unfit = self.method.and_then(|method| method.check(scenario.kernel.time_scale.is_some()).err());
        let unfit = unfit.map(|error| error.to_string().trim_start_matches(": ").to_string());
        unfit.or_else(|| self.cost(scenario, scored).over_budget(runs, bytes)).or_else(refusal)
    }

    /// Scores it at `marks`, which end with the last step, under the settings that `change` makes.
    /// Returns the milliseconds for a step.
    pub fn play(
        &self,
        trial: &Trial,
        change: &dyn Fn(&mut ScenarioSpec),
        marks: &[usize],
        now: Clock,
        sheet: &mut Sheet,
    ) -> Result<f64> {
        let context = trial.restage(&|spec| {
            change(spec);
            if self.method.is_some() {
                self.apply(spec);
            }
        })?;
        let Some(method) = self.method else { return Ok(self.play_central(&context, trial, marks, now, sheet)) };
        let last = context.scenario.steps;
        let mut play = if self.alone.is_some() { Play::new(context).with_alone() } else { Play::new(context) };
        for &step in marks {
            let scores = play.score_at(step, if step == last { Detail::WithCalibration } else { self.detail }, now)?;
            put(sheet, self.line, &scores.fused, scores.numbers_sent, trial);
            if let Some((line, alone)) = self.alone.zip(scores.alone) {
                put(sheet, line, &alone, 0, trial);
            }
        }
        let label = MethodChoice { method, local: Some(self.local) }.label();
        sheet.warnings.extend(play.warnings().into_iter().map(|warning| (label.clone(), warning)));
        Ok(play.milliseconds_a_step())
    }

    fn play_central(&self, context: &RunContext, trial: &Trial, marks: &[usize], now: Clock, sheet: &mut Sheet) -> f64 {
        let mut model = Model::new(self.local, context.grid(), context.config.prior);
        let mut judge = Judge::default();
        let last = context.scenario.steps;
        let mut milliseconds = 0.0;
        for step in 0..=last {
            let start = now();
            model.set_step(step as u32);
            trial.samples_at(step).iter().for_each(|&sample| _ = model.learn(sample));
            let is_mark = marks.binary_search(&step).is_ok();
            let map = (is_mark || context.truth.is_none()).then(|| model.predict());
            milliseconds += now() - start;
            let detail = if step == last { Detail::WithCalibration } else { self.detail };
            if let Some(score) = map.map(|map| judge.score(&[map], context, step, detail)).filter(|_| is_mark) {
                // Each sample goes to the centre once, with its position and its noise.
                let samples = trial.samples.partition_point(|sample| sample.step as usize <= step);
                put(sheet, self.line, &score, 4 * samples as u64, trial);
            }
        }
        milliseconds / last as f64
    }
}

/// Adds one step to a line.
fn put(sheet: &mut Sheet, line: usize, score: &TeamScore, numbers_sent: u64, trial: &Trial) {
    let power = if trial.power > 0.0 { trial.power } else { f64::NAN };
    let relative: Vec<f64> = score.errors.iter().map(|error| error / power).collect();
    sheet.put_each(Figure::Error, line, &score.errors);
    sheet.put_each(Figure::RelativeError, line, &relative);
    sheet.put_each(Figure::Variance, line, &score.variances);
    sheet.put(Figure::Coverage, line, score.coverage);
    sheet.put(Figure::Nlpd, line, score.nlpd);
    sheet.put(Figure::Sent, line, numbers_sent as f64);
}

/// The time for a step of agents that do not talk. A run of LiDGPR gives their maps, but not this.
pub fn time_alone(trial: &Trial, local: Local, now: Clock) -> f64 {
    let RunContext { scenario, config, .. } = &*trial.context;
    let mut models = vec![Model::new(local, &config.grid, config.prior); scenario.agents.len()];
    let start = now();
    for &sample in &trial.samples {
        models[sample.agent as usize].set_step(sample.step);
        models[sample.agent as usize].learn(sample);
        std::hint::black_box(models[sample.agent as usize].predict());
    }
    (now() - start) / scenario.steps as f64
}
