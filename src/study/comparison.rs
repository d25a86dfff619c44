//! Any methods on the same samples, each placed between an agent alone and the flooding limit.

use super::{
    arm::StudyArm,
    comparison_result::{Comparison, Estimate, LEAST_COVERAGE, MethodResult, gap_closed},
    cost::Cost,
    draws::{Draws, Trial},
    kind::{Clock, Study},
    method_choice::MethodChoice,
    numbers::mean,
    report::Report,
    tally::{Figure, Sheet, Tally},
};
use crate::{
    error::{Error, Result, length},
    gp::Local,
    methods::{Method, shared::Shared},
    scenario::{ScenarioSpec, limits},
    simulation::{
        Simulation,
        flooding_limit::FloodingLimit,
        metrics::{FieldNow, Score},
        record::{Curves, History},
    },
};

pub const MOST_METHODS: usize = 64;
const ALONE: usize = 0;
const LIMIT: usize = 1;
const FIRST_METHOD: usize = 2;
/// Maps are made at this many last steps. All but the first are timed, as that one catches up with the whole run.
const MAPPED_STEPS: usize = 4;

pub struct ComparisonStudy {
    draws: Draws,
    arms: Vec<(MethodChoice, StudyArm)>,
    marks: Vec<usize>,
    has_limit: bool,
    notes: Vec<String>,
}

/// Agents with the nearest model that have nothing to say. They move as the others do, and so have the same links.
pub fn as_alone(spec: &mut ScenarioSpec) {
    spec.method = Method::default();
    spec.local = Local::Nearest {};
    spec.shared = Shared::Spread { count: 0 };
    spec.restarts = Vec::new();
    spec.radio.budget = None;
}

/// Why the flooding limit cannot be scored at `step`, if it cannot.
pub fn limit_objection(spec: &ScenarioSpec, step: usize) -> Option<String> {
    let no_field = || "The flooding limit is off: there is no true field to score it against.".into();
    spec.field.is_none().then(no_field).or(limits::check_baseline("The flooding limit", spec, step).err())
}

impl ComparisonStudy {
    /// Methods that the scenario cannot take are left out with a note. It is refused only if that is all of them.
    pub fn new(draws: Draws, methods: &[MethodChoice]) -> Result<Self> {
        length("methods", methods.len(), [1, MOST_METHODS])?;
        let scenario = &draws.scenario;
        let runs = draws.runs();
        let marks: Vec<usize> = (scenario.steps.saturating_sub(MAPPED_STEPS) + 1..=scenario.steps).collect();
        let mut arms = Vec::new();
        let mut left_out = Vec::new();
        let mut seen = Vec::new();
        for choice in methods.iter().map(|choice| choice.resolved(scenario.local)) {
            if seen.contains(&choice) {
                continue;
            }
            seen.push(choice);
            let local = choice.local.unwrap_or(scenario.local);
            let line = FIRST_METHOD + arms.len();
            let arm = StudyArm { line, ..StudyArm::of(choice.method, local) };
            match arm.objection(scenario, marks.len(), runs) {
                None => arms.push((choice, arm)),
                Some(why) => left_out.push(format!("“{}” is left out: {why}.", choice.label())),
            }
        }
        if arms.is_empty() {
            return Err(Error::invalid("methods", format!("none can run on this scenario. {}", left_out.join(" "))));
        }
        let too_slow = || Cost::of_flooding_limit(scenario).over_budget(runs, limits::BASELINE_MEMORY);
        let limit_off = limit_objection(scenario, scenario.steps)
            .or_else(|| too_slow().map(|why| format!("The flooding limit is off: {why}.")));
        let has_limit = limit_off.is_none();
        let notes = [draws.notes(), left_out, Vec::from_iter(limit_off)].concat();
        Ok(Self { draws, arms, marks, has_limit, notes })
    }

    /// The errors of an agent alone and of the flooding limit.
    fn baselines(&self, trial: &Trial) -> Result<[f64; 2]> {
        let context = trial.restage(&as_alone)?;
        let mut simulation = Simulation::on(context.clone());
        let steps = context.scenario.steps;
        let Some(field) = FieldNow::of(&context, steps) else {
            let mut curves = Curves::new(&context);
            curves.note(&mut simulation);
            while curves.advance(&mut simulation) {}
            return Ok([curves.team[steps].alone.error, f64::NAN]);
        };
        let mut history = History::new(&context);
        history.note(&simulation);
        while simulation.advance() {
            history.note(&simulation);
        }
        let alone = simulation.agents.iter_mut().map(|agent| Score::against(agent.local_map(), Some(&field)).error);
        let limit = self.has_limit.then(|| FloodingLimit::new(&context, &history, steps).ok()).flatten();
        let maps = limit.map(FloodingLimit::finish).unwrap_or_default();
        Ok([mean(alone), mean(maps.iter().map(|map| Score::against(map, Some(&field)).error))])
    }
}

/// A ratio of means over the same runs, with its standard error by the delta method.
///
/// With g = Ē[below]/Ē[room], its variance is that of the mean of (below − g·room), over Ē[room]². The covariance in
/// that follows from the variance of room − below, which is the error above the limit.
fn gap_estimate(tally: &Tally, line: usize) -> Estimate {
    let [error, alone, limit] = [line, ALONE, LIMIT].map(|line| tally.last((Figure::Error, line, None)));
    let variance = |figure, line| tally.last_estimate((figure, line, None)).standard_error.powi(2);
    let [below, room] = [line, LIMIT].map(|line| variance(Figure::BelowAlone, line));
    let gap = gap_closed(error, alone, limit);
    let above = variance(Figure::AboveLimit, line);
    let spread = (1.0 - gap) * (below - gap * room) + gap * above;
    Estimate { mean: gap, standard_error: spread.abs().sqrt() / (alone - limit) }
}

impl Study for ComparisonStudy {
    fn pieces(&self) -> usize {
        self.draws.runs()
    }

    fn cluster(&self) -> usize {
        self.draws.cluster()
    }

    fn cost(&self) -> Cost {
        let scenario = &self.draws.scenario;
        let scored = self.marks.len();
        let mut alone = ScenarioSpec::clone(scenario);
        as_alone(&mut alone);
        let limit = self.has_limit.then(|| Cost::of_flooding_limit(scenario));
        let costs = self.arms.iter().map(|(_, arm)| arm.cost(scenario, scored)).chain(limit);
        let figures = 3 * self.arms.len() * (scenario.agents.len() + 1) * scored;
        costs.fold(Cost::of_trial(scenario).then(Cost::of_team(&alone, 1)), Cost::then).keeping(scenario, figures)
    }

    fn measure(&self, run: usize, now: Clock) -> Result<Sheet> {
        let trial = self.draws.trial(run)?;
        let mut sheet = Sheet::default();
        let [alone, limit] = self.baselines(&trial)?;
        sheet.put(Figure::Error, ALONE, alone);
        sheet.put(Figure::Error, LIMIT, limit);
        sheet.put(Figure::BelowAlone, LIMIT, alone - limit);
        for (_, arm) in &self.arms {
            let time = arm.play(&trial, &|_| {}, &self.marks, now, &mut sheet)?;
            let error = sheet.last(Figure::Error, arm.line);
            sheet.put(Figure::Milliseconds, arm.line, time);
            sheet.put(Figure::BelowAlone, arm.line, alone - error);
            sheet.put(Figure::AboveLimit, arm.line, error - limit);
        }
        Ok(sheet)
    }

    fn report(&self, tally: &Tally, report: &mut Report) {
        let scenario = &self.draws.scenario;
        let last = |figure, line| tally.last_estimate((figure, line, None));
        let result = |&(choice, StudyArm { line, .. }): &(MethodChoice, StudyArm)| MethodResult {
            choice,
            error: last(Figure::Error, line),
            gap_closed: gap_estimate(tally, line),
            coverage: last(Figure::Coverage, line),
            numbers_sent: last(Figure::Sent, line),
            milliseconds: last(Figure::Milliseconds, line),
        };
        let comparison = Comparison {
            step: scenario.steps,
            runs: tally.sheets,
            budget: scenario.radio.budget,
            alone: last(Figure::Error, ALONE),
            limit: last(Figure::Error, LIMIT),
            methods: self.arms.iter().map(result).collect(),
        };
        report.tables.push(comparison.table());
        report.comparison = Some(comparison);
        report.notes.extend(self.notes.iter().cloned());
    }
}

/// How to read a comparison.
pub fn legend() -> String {
    format!(
        "The flooding limit is full regression on every sample that could have reached an agent. Gap closed is the share \
         of the way to it from an agent alone. An overconfident method's 95% intervals hold the truth less than {}% of the \
         time. Numbers and times are the whole team's, and ± is one standard error.",
        100.0 * LEAST_COVERAGE
    )
}

#[test]
fn the_gap_is_a_ratio_of_means_with_the_delta_methods_standard_error() {
    let mut tally = Tally::new(1);
    let runs = [[1.0, 0.2, 0.5], [2.0, 0.3, 0.4], [1.5, 0.1, 0.9]];
    for [alone, limit, error] in runs {
        let mut sheet = Sheet::default();
        for (line, error) in [(ALONE, alone), (LIMIT, limit), (FIRST_METHOD, error)] {
            sheet.put(Figure::Error, line, error);
            sheet.put(Figure::BelowAlone, line, alone - error);
            sheet.put(Figure::AboveLimit, line, error - limit);
        }
        tally.add(&sheet);
    }
    let found = gap_estimate(&tally, FIRST_METHOD);
    let gap = 0.9 / 1.3;
    let squares: f64 = runs.iter().map(|[alone, limit, error]| (alone - error - gap * (alone - limit)).powi(2)).sum();
    assert!((found.mean - gap).abs() < 1e-12);
    assert!((found.standard_error - (squares / 6.0).sqrt() / 1.3).abs() < 1e-12);
}
