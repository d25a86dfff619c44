//! Any methods under any settings, each placed between an agent alone and the flooding limit.

use super::{
    arm::StudyArm,
    comparison_charts,
    comparison_result::{Comparison, CurvePoint, Estimate, LEAST_COVERAGE, MethodResult, gap_closed},
    cost::Cost,
    draws::{Draws, Sampling, Steering, Trial},
    kind::Study,
    numbers::{mean, spread},
    report::Report,
    tally::{Figure, Sheet, Tally},
};
use crate::{
    error::{Error, Result, length},
    experiment::{
        MethodChoice, Setting,
        design::refuse_varied_seed,
        play::{Clock, Detail},
        setting::Variable,
    },
    gp::Local,
    methods::{Method, shared::Shared},
    scenario::{Scenario, ScenarioSpec, limits},
    simulation::{
        Simulation,
        flooding_limit::FloodingLimit,
        metrics::{FieldNow, Score},
        record::{Curves, History},
    },
};
use serde::{Deserialize, Serialize};

const MOST_METHODS: usize = 64;
/// The lines of one setting, counted from its first.
const ALONE: usize = 0;
const LIMIT: usize = 1;
const FIRST_METHOD: usize = 2;
/// Maps are made at this many last steps. All but the first are timed, as that one catches up with the whole run.
const MAPPED_STEPS: usize = 4;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ComparisonPlan {
    pub methods: Vec<MethodChoice>,
    /// The methods are compared under every combination of these.
    pub variables: Vec<Variable>,
    pub sampling: Sampling,
    pub steering: Steering,
    /// The most steps that a curve may have, if curves are wanted.
    pub curve_points: Option<usize>,
}

pub struct ComparisonStudy {
    plan: ComparisonPlan,
    cases: Vec<Case>,
}

/// The comparison under one setting.
struct Case {
    setting: Setting,
    draws: Draws,
    first_line: usize,
    /// Each with the method as the plan lists it, and as it runs here.
    arms: Vec<([MethodChoice; 2], StudyArm)>,
    marks: Vec<usize>,
    has_limit: bool,
    /// What is left out, and why.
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
    pub fn new(scenario: &Scenario, plan: &ComparisonPlan) -> Result<Self> {
        length("methods", plan.methods.len(), [1, MOST_METHODS])?;
        if matches!(plan.sampling, Sampling::Seeds(_)) {
            refuse_varied_seed(&plan.variables)?;
        }
        let case = |(place, setting)| Case::new(scenario, plan, setting, place * (FIRST_METHOD + MOST_METHODS));
        let cases = Setting::combinations(&plan.variables)?.into_iter().enumerate().map(case);
        Ok(Self { plan: plan.clone(), cases: cases.collect::<Result<_>>()? })
    }
}

impl Case {
    /// Methods that the scenario cannot take are left out with a note. It is refused only if that is all of them.
    fn new(scenario: &Scenario, plan: &ComparisonPlan, setting: Setting, first_line: usize) -> Result<Self> {
        let scenario = setting.of_world(scenario)?;
        let draws = Draws::of(&scenario, &plan.sampling, plan.steering)?;
        let (marks, detail) = match plan.curve_points {
            Some(most) => (spread(scenario.steps, most.max(1)), Detail::WithCalibration),
            None => {
                ((scenario.steps.saturating_sub(MAPPED_STEPS) + 1..=scenario.steps).collect(), Detail::ErrorAndVariance)
            }
        };
        let at = if setting.entries().is_empty() { String::new() } else { format!(" at {setting}") };
        let mut arms: Vec<([MethodChoice; 2], StudyArm)> = Vec::new();
        let mut notes = Vec::new();
        for &listed in &plan.methods {
            let line = first_line + FIRST_METHOD + arms.len();
            let entry = setting.of_method(listed, &scenario).map_err(|error| error.to_string()).and_then(|choice| {
                let arm = StudyArm::of(Some(choice.method), choice.local.unwrap_or(scenario.local));
                let entry = ([listed, choice], StudyArm { line, detail, ..arm });
                arm.objection(&scenario, marks.len(), draws.runs()).map_or(Ok(entry), Err)
            });
            match entry {
                Ok(([_, choice], _)) if arms.iter().any(|([_, earlier], _)| *earlier == choice) => {}
                Ok(entry) => arms.push(entry),
                Err(why) => {
                    notes.push(format!("“{}” is left out{at}: {why}.", listed.resolved(scenario.local).label()))
                }
            }
        }
        if arms.is_empty() {
            return Err(Error::invalid("methods", format!("none can run on this scenario. {}", notes.join(" "))));
        }
        let too_slow = || Cost::of_flooding_limit(&scenario).over_budget(draws.runs(), limits::BASELINE_MEMORY);
        let limit_off = limit_objection(&scenario, scenario.steps)
            .or_else(|| too_slow().map(|why| format!("The flooding limit is off{at}: {why}.")));
        let has_limit = limit_off.is_none();
        notes.extend(limit_off);
        Ok(Self { setting, draws, first_line, arms, marks, has_limit, notes })
    }

    fn baseline_lines(&self) -> [usize; 2] {
        [ALONE, LIMIT].map(|line| self.first_line + line)
    }

    /// The last errors of an agent alone and of the flooding limit.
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

    fn cost(&self) -> Cost {
        let scenario = &self.draws.scenario;
        let scored = self.marks.len();
        let mut alone = ScenarioSpec::clone(scenario);
        as_alone(&mut alone);
        let limit = self.has_limit.then(|| Cost::of_flooding_limit(scenario));
        let costs = self.arms.iter().map(|(_, arm)| arm.cost(scenario, scored)).chain(limit);
        costs.fold(Cost::of_trial(scenario).then(Cost::of_team(&alone, 1)), Cost::then)
    }

    fn figures(&self) -> usize {
        (3 * self.arms.len() * (self.draws.scenario.agents.len() + 2)).saturating_mul(self.marks.len())
    }

    fn measure(&self, run: usize, now: Clock, sheet: &mut Sheet) -> Result<()> {
        let trial = self.draws.trial(run)?;
        let [alone, limit] = self.baselines(&trial)?;
        let [alone_line, limit_line] = self.baseline_lines();
        sheet.put(Figure::Error, alone_line, alone);
        sheet.put(Figure::Error, limit_line, limit);
        sheet.put(Figure::BelowAlone, limit_line, alone - limit);
        let trial = if self.draws.steering == Steering::Each { trial.unguided() } else { trial };
        for (_, arm) in &self.arms {
            let time = arm.play(&trial, &|_| {}, &self.marks, now, sheet)?;
            let error = sheet.last(Figure::Error, arm.line);
            sheet.put(Figure::Milliseconds, arm.line, time);
            sheet.put(Figure::BelowAlone, arm.line, alone - error);
            sheet.put(Figure::AboveLimit, arm.line, error - limit);
        }
        Ok(())
    }

    fn curve(&self, tally: &Tally, line: usize) -> Vec<CurvePoint> {
        let [errors, variances, coverages, sent] = [Figure::Error, Figure::Variance, Figure::Coverage, Figure::Sent]
            .map(|figure| tally.estimates((figure, line, None)));
        let point = |place: usize| CurvePoint {
            step: self.marks[place],
            error: errors[place],
            variance: variances[place],
            coverage: coverages[place],
            numbers_sent: sent[place],
        };
        (0..errors.len()).map(point).collect()
    }

    fn result(&self, tally: &Tally, with_curves: bool) -> Comparison {
        let last = |figure, line| tally.last_estimate((figure, line, None));
        let result = |&([_, choice], StudyArm { line, .. }): &([MethodChoice; 2], StudyArm)| MethodResult {
            choice,
            error: last(Figure::Error, line),
            gap_closed: gap_estimate(tally, line, self.baseline_lines()),
            coverage: last(Figure::Coverage, line),
            numbers_sent: last(Figure::Sent, line),
            milliseconds: last(Figure::Milliseconds, line),
        };
        let [alone, limit] = self.baseline_lines().map(|line| last(Figure::Error, line));
        Comparison {
            setting: self.setting.clone(),
            step: self.draws.scenario.steps,
            runs: tally.sheets.min(self.draws.runs()),
            budget: self.draws.scenario.radio.budget,
            remarks: self.draws.remarks(),
            alone,
            limit,
            methods: self.arms.iter().map(result).collect(),
            curves: self.arms.iter().filter(|_| with_curves).map(|(_, arm)| self.curve(tally, arm.line)).collect(),
        }
    }
}

/// A ratio of means over the same runs, with its standard error by the delta method.
///
/// With g = Ē[below]/Ē[room], its variance is that of the mean of (below − g·room), over Ē[room]². The covariance in
/// that follows from the variance of room − below, which is the error above the limit.
fn gap_estimate(tally: &Tally, line: usize, [alone_line, limit_line]: [usize; 2]) -> Estimate {
    let [error, alone, limit] = [line, alone_line, limit_line].map(|line| tally.last((Figure::Error, line, None)));
    let variance = |figure, line| tally.last_estimate((figure, line, None)).standard_error.powi(2);
    let [below, room] = [line, limit_line].map(|line| variance(Figure::BelowAlone, line));
    let gap = gap_closed(error, alone, limit);
    let above = variance(Figure::AboveLimit, line);
    let spread = (1.0 - gap) * (below - gap * room) + gap * above;
    Estimate { mean: gap, standard_error: spread.abs().sqrt() / (alone - limit) }
}

impl Study for ComparisonStudy {
    /// Settings differ in their draws only where some leave nothing to chance, or have a fixed field.
    fn draws(&self) -> Option<&Draws> {
        self.cases.iter().map(|case| &case.draws).max_by_key(|draws| (draws.runs(), draws.cluster()))
    }

    fn cost(&self) -> Cost {
        let figures = self.cases.iter().map(Case::figures).fold(0, usize::saturating_add);
        let all = self.cases.iter().map(Case::cost).fold(Cost::default(), Cost::then);
        all.keeping(&self.cases[0].draws.scenario, figures)
    }

    fn measure(&self, run: usize, now: Clock) -> Result<Sheet> {
        let mut sheet = Sheet::default();
        for case in self.cases.iter().filter(|case| run < case.draws.runs()) {
            case.measure(run, now, &mut sheet)?;
        }
        Ok(sheet)
    }

    fn report(&self, tally: &Tally, report: &mut Report) {
        report.comparisons =
            self.cases.iter().map(|case| case.result(tally, self.plan.curve_points.is_some())).collect();
        report.remarks.retain(|remark| report.comparisons.iter().all(|each| each.remarks.contains(remark)));
        report.tables.extend(report.comparisons.iter().map(Comparison::table));
        let place_of = |listed, case: usize| self.cases[case].arms.iter().position(|([each, _], _)| *each == listed);
        report.charts = comparison_charts::all(&report.comparisons, &self.plan.methods, &place_of);
        for note in self.cases.iter().flat_map(|case| [case.draws.notes(), case.notes.clone()].concat()) {
            if !report.notes.contains(&note) {
                report.notes.push(note);
            }
        }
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
    let found = gap_estimate(&tally, FIRST_METHOD, [ALONE, LIMIT]);
    let gap = 0.9 / 1.3;
    let squares: f64 = runs.iter().map(|[alone, limit, error]| (alone - error - gap * (alone - limit)).powi(2)).sum();
    assert!((found.mean - gap).abs() < 1e-12);
    assert!((found.standard_error - (squares / 6.0).sqrt() / 1.3).abs() < 1e-12);
}
