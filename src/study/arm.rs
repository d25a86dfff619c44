//! Plays one method on a trial and writes down how it did.

use super::{
    cost::Cost,
    draws::Trial,
    kind::Clock,
    numbers::mean,
    tally::{Figure, Sheet},
};
use crate::{
    error::Result,
    gp::{Local, Model, Prediction},
    methods::Method,
    scenario::{Scenario, ScenarioSpec, limits},
    simulation::{
        Simulation,
        context::RunContext,
        metrics::{Calibration, FieldNow, Scorer},
    },
};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct StudyArm {
    /// `None` for one central model with everyone's samples.
    pub method: Option<Method>,
    pub local: Local,
    /// The line that its figures go on.
    pub line: usize,
    /// The line for its agents' local maps, which come free.
    pub alone: Option<usize>,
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
    pub fn of(method: Method, local: Local) -> Self {
        Self { method: Some(method), local, line: 0, alone: None }
    }

    pub fn apply(&self, spec: &mut ScenarioSpec) {
        spec.local = self.local;
        match self.method {
            // A restart may turn to another method, whose figures would then go on this one's line.
            Some(method) => (spec.method, spec.restarts) = (method, Vec::new()),
            None => spec.tuning.online_signal_variance = false,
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
        let judge = |line| Judge { context: context.clone(), power: trial.power, marks, line, scorers: Vec::new() };
        Ok(match self.method {
            Some(_) => team(judge(self.line), self.alone.map(judge), now, sheet),
            None => central(judge(self.line), self.local, trial, now, sheet),
        })
    }
}

/// Many readings of a coarse clock add up to an unbiased total.
fn team(mut fused: Judge, mut alone: Option<Judge>, now: Clock, sheet: &mut Sheet) -> f64 {
    let mut simulation = Simulation::on(fused.context.clone());
    let steps = fused.context.scenario.steps;
    let mut stepping = 0.0;
    let mut predicting = Vec::new();
    for step in 0..=steps {
        if step > 0 {
            let start = now();
            simulation.advance();
            stepping += now() - start;
        }
        if fused.wants(step) {
            let start = now();
            let (locals, fuseds): (Vec<_>, Vec<_>) =
                simulation.agents.iter_mut().map(|agent| agent.predict()).map(|maps| (maps.local, maps.fused)).unzip();
            predicting.push(now() - start);
            fused.note(step, &fuseds, sheet);
            alone.iter_mut().for_each(|alone| alone.note(step, &locals, sheet));
        }
    }
    sheet.put(Figure::Sent, fused.line, simulation.sent.iter().sum::<u64>() as f64);
    alone.iter().for_each(|alone| sheet.put(Figure::Sent, alone.line, 0.0));
    // The first maps may have had many steps to catch up with.
    let first = usize::from(predicting.len() > 1);
    stepping / steps as f64 + mean(predicting.drain(first..))
}

fn central(mut judge: Judge, local: Local, trial: &Trial, now: Clock, sheet: &mut Sheet) -> f64 {
    let mut model = Model::new(local, judge.context.grid(), judge.context.config.prior);
    let steps = judge.context.scenario.steps;
    let mut total = 0.0;
    for step in 0..=steps {
        let start = now();
        model.set_step(step as u32);
        trial.samples_at(step).iter().for_each(|&sample| _ = model.learn(sample));
        if judge.wants(step) {
            model.predict();
        }
        total += now() - start;
        if judge.wants(step) {
            judge.note(step, &[model.predict()], sheet);
        }
    }
    // Each sample goes to the centre once, with its position and its noise.
    sheet.put(Figure::Sent, judge.line, 4.0 * trial.samples.len() as f64);
    total / steps as f64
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

/// Scores one line's maps, one for each agent, as the steps go by.
struct Judge<'a> {
    context: Arc<RunContext>,
    power: f64,
    marks: &'a [usize],
    line: usize,
    scorers: Vec<Scorer>,
}

impl Judge<'_> {
    /// Without a true field a score builds on every step before it.
    fn wants(&self, step: usize) -> bool {
        self.context.truth.is_none() || self.marks.binary_search(&step).is_ok()
    }

    fn note(&mut self, step: usize, maps: &[&Prediction], sheet: &mut Sheet) {
        self.scorers.resize(maps.len(), Scorer::default());
        let field = FieldNow::of(&self.context, step);
        let scores = (maps.iter().zip(&mut self.scorers))
            .map(|(map, scorer)| scorer.score_against(map, &self.context, step, field.as_ref()));
        let (errors, variances): (Vec<f64>, Vec<f64>) = scores.map(|score| (score.error, score.variance)).unzip();
        if self.marks.binary_search(&step).is_ok() {
            let power = if self.power > 0.0 { self.power } else { f64::NAN };
            let relative: Vec<f64> = errors.iter().map(|error| error / power).collect();
            sheet.put_each(Figure::Error, self.line, &errors);
            sheet.put_each(Figure::RelativeError, self.line, &relative);
            sheet.put_each(Figure::Variance, self.line, &variances);
        }
        if step == self.context.scenario.steps {
            let calibration: Vec<Calibration> =
                maps.iter().filter_map(|map| Some(Calibration::against(map, field.as_ref()?))).collect();
            sheet.put(Figure::Coverage, self.line, mean(calibration.iter().map(|calibration| calibration.coverage)));
            sheet.put(Figure::Nlpd, self.line, mean(calibration.iter().map(|calibration| calibration.nlpd)));
        }
    }
}
