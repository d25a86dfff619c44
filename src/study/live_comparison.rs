//! Several methods on one run's samples, kept at one step. All work comes in short pieces, for the page.

use super::{
    arm::StudyArm,
    compared_methods::ComparedMethods,
    comparison::{as_alone, limit_objection},
    comparison_result::{Comparison, Estimate, MethodResult, gap_closed},
    cost::Cost,
    method_run::MethodRun,
    numbers::mean,
};
use crate::{
    experiment::{MethodChoice, Setting},
    gp::Prediction,
    scenario::{Scenario, limits},
    simulation::{
        context::RunContext,
        flooding_limit::FloodingLimit,
        metrics::{FieldNow, Score},
    },
    words::megabytes,
    world::Point,
};
use std::sync::Arc;

/// A run gets the time that each of a study of this many would.
const AS_IN_RUNS: usize = 2;
/// A limit that takes longer than this for each step does not hold up play. It is worked out when play stops.
const QUICK_LIMIT_SECONDS: f64 = 0.1;
/// The playground's run and the compared ones together. A page can address 4 GB, and the estimates err high.
const PAGE_MEMORY: f64 = 3.5e9;
/// Runs that have not been on the screen yet may hold up the picture of a step for about this long.
const CATCH_UP_SECONDS: f64 = 0.25;

/// Everything about one step, so that what is drawn from it is never of two.
pub struct ComparedStep {
    /// It has the methods that have reached the step.
    pub comparison: Comparison,
    /// Whether nothing is still catching up.
    pub is_complete: bool,
    pub agent: usize,
    /// The agent's, once any run has reached the step.
    pub position: Option<Point>,
    /// That agent's map under each of the comparison's methods, and at the limit.
    pub maps: Vec<Prediction>,
    pub limit_map: Option<Prediction>,
}

impl ComparedStep {
    pub fn of(&self, choice: MethodChoice) -> Option<(&MethodResult, &Prediction)> {
        self.comparison.methods.iter().zip(&self.maps).find(|(result, _)| result.choice == choice)
    }
}

pub struct LiveComparison {
    /// The run whose samples all the others take.
    guide: Arc<RunContext>,
    budget: Option<usize>,
    /// Or why it is left out.
    runs: Vec<(MethodChoice, Result<MethodRun, String>)>,
    alone: MethodRun,
    /// With its step, and whether it is finished.
    limit: Option<(FloodingLimit, usize, bool)>,
    step: usize,
    agent: usize,
    /// The last step that was finished, which stays while another is worked out.
    pub shown: Option<ComparedStep>,
    ready: bool,
    /// What is left of [`CATCH_UP_SECONDS`]. The first picture waits for nobody, since it shows the progress.
    patience: f64,
}

impl LiveComparison {
    pub fn new(guide: &Arc<RunContext>) -> Self {
        // Less talk and a simpler model leave a scenario within its limits.
        let alone = guide.scenario.with(as_alone).unwrap_or_else(|_| guide.scenario.clone());
        Self {
            guide: guide.clone(),
            budget: None,
            runs: Vec::new(),
            alone: MethodRun::new(alone, &guide.scenario),
            limit: None,
            step: 0,
            agent: 0,
            shown: None,
            ready: false,
            patience: 0.0,
        }
    }

    /// Turns to these methods and this agent. Runs that are still wanted are kept.
    pub fn load(&mut self, guide: &Arc<RunContext>, compared: &ComparedMethods, agent: usize) {
        if !Arc::ptr_eq(guide, &self.guide) {
            *self = Self { step: self.step.min(guide.scenario.steps), ..Self::new(guide) };
        }
        let scenario = &guide.scenario;
        let mut earlier = std::mem::take(&mut self.runs);
        let budget = compared.budget.or(scenario.radio.budget);
        if std::mem::replace(&mut self.budget, budget) != budget {
            earlier.clear();
        }
        let mut room = limits::MEMORY.min(PAGE_MEMORY - limits::run_bytes(scenario)) - run_bytes(&self.alone.scenario);
        for choice in compared.list(scenario) {
            if self.runs.iter().all(|run| run.0 != choice) {
                let kept =
                    earlier.iter().position(|run| run.0 == choice).and_then(|place| earlier.remove(place).1.ok());
                let run = kept.map_or_else(|| start(scenario, compared, choice), Ok);
                self.runs.push((choice, run.and_then(|run| fit(run, &mut room))));
            }
        }
        self.agent = agent;
        self.ready = false;
    }

    pub fn seek(&mut self, step: usize) {
        self.ready &= std::mem::replace(&mut self.step, step) == step;
    }

    pub fn is_ready(&self) -> bool {
        self.ready
    }

    fn run_of(&self, choice: MethodChoice) -> Option<&Result<MethodRun, String>> {
        self.runs.iter().find(|run| run.0 == choice).map(|run| &run.1)
    }

    /// Why a method is left out, if it is.
    pub fn problem(&self, choice: MethodChoice) -> Option<&str> {
        self.run_of(choice)?.as_ref().err().map(String::as_str)
    }

    /// The step that a method has got to, while it is catching up with the others.
    pub fn catching_up(&self, choice: MethodChoice) -> Option<usize> {
        self.run_of(choice)?.as_ref().ok().filter(|run| !run.has_joined).map(|run| run.reached().unwrap_or(0))
    }

    pub fn limit_problem(&self) -> Option<String> {
        limit_objection(&self.guide.scenario, self.step)
    }

    /// A slow limit waits until play stops.
    pub fn has_quick_limit(&self) -> bool {
        Cost::of_flooding_step(&self.guide.scenario).seconds <= QUICK_LIMIT_SECONDS
    }

    /// One piece of work towards the step. Returns `false` when there is none left.
    ///
    /// Late in a run, methods that are new to the screen have far to go. The picture does without them until they arrive.
    pub fn approach(&mut self) -> bool {
        if self.ready {
            return false;
        }
        let Self { step, patience, .. } = *self;
        let is_due = |run: &MethodRun| run.has_joined || run.reached() == Some(step) || patience > 0.0;
        if let Some(run) = self.work_on_runs(is_due) {
            let waited = if run.has_joined { 0.0 } else { run.last_seconds };
            self.patience -= waited;
        } else if !(self.has_quick_limit() && self.all_runs().all(|run| run.has_joined) && self.work_on_limit()) {
            self.publish();
            self.ready = true;
            self.patience = CATCH_UP_SECONDS;
        }
        true
    }

    /// One piece of the work that [`Self::approach`] has left out. Returns `false` when there is none left.
    pub fn fill(&mut self) -> bool {
        if !self.ready {
            return false;
        }
        let step = self.step;
        let is_news = if let Some(run) = self.work_on_runs(|_| true) {
            run.score_at(step).is_some()
        } else if self.work_on_limit() {
            self.finished_limit().is_some()
        } else {
            return false;
        };
        if is_news {
            self.publish();
        }
        true
    }

    /// One piece of work on the first run that is due and has any left. Returns that run.
    fn work_on_runs(&mut self, is_due: impl Fn(&MethodRun) -> bool) -> Option<&MethodRun> {
        let all = self.runs.iter_mut().flat_map(|run| &mut run.1).chain([&mut self.alone]);
        all.filter(|run| is_due(run)).find_map(|run| run.work(&self.guide, self.step).then_some(&*run))
    }

    fn all_runs(&self) -> impl Iterator<Item = &MethodRun> {
        [&self.alone].into_iter().chain(self.runs.iter().flat_map(|run| &run.1))
    }

    fn finished_limit(&self) -> Option<&FloodingLimit> {
        self.limit.as_ref().filter(|&&(_, step, finished)| finished && step == self.step).map(|(limit, ..)| limit)
    }

    fn work_on_limit(&mut self) -> bool {
        if self.finished_limit().is_some() || self.limit_problem().is_some() {
            return false;
        }
        if let Some((limit, _, finished)) = self.limit.as_mut().filter(|limit| limit.1 == self.step) {
            *finished = !limit.work();
            return true;
        }
        let Some(alone) = &self.alone.timeline else { return false };
        let Ok(mut limit) = FloodingLimit::new(alone.context(), &alone.history, self.step) else { return false };
        if let Some((earlier, ..)) = self.limit.take() {
            limit = limit.reusing(earlier, self.step);
        }
        self.limit = Some((limit, self.step, false));
        true
    }

    /// Shows the runs that have reached the step.
    fn publish(&mut self) {
        let Self { step, agent, budget, .. } = *self;
        let alone = self.alone.score_at(step).map_or(f64::NAN, |score| score.error);
        self.alone.has_joined |= self.alone.score_at(step).is_some();
        let limit_maps = self.finished_limit().map_or(&[][..], |limit| &limit.maps);
        let field = limit_maps.first().and_then(|_| FieldNow::of(&self.guide, step));
        let limit = mean(limit_maps.iter().map(|map| Score::against(map, field.as_ref()).error));
        let limit_map = limit_maps.get(agent).cloned();
        let mut methods = Vec::new();
        let mut maps = Vec::new();
        for (choice, run) in self.runs.iter_mut().filter_map(|(choice, run)| Some((*choice, run.as_mut().ok()?))) {
            let Some(score) = run.score_at(step) else { continue };
            let Some(beliefs) = run.timeline.as_mut().and_then(|timeline| timeline.shown.beliefs(agent)) else {
                continue;
            };
            let [error, gap_closed, coverage, numbers_sent, milliseconds] =
                [score.error, gap_closed(score.error, alone, limit), score.coverage, score.numbers_sent, f64::NAN]
                    .map(Estimate::of_one_run);
            methods.push(MethodResult { choice, error, gap_closed, coverage, numbers_sent, milliseconds });
            maps.push(beliefs.fused.clone());
            run.has_joined = true;
        }
        let comparison = Comparison {
            setting: Setting::default(),
            step,
            runs: 1,
            budget,
            remarks: Vec::new(),
            alone: Estimate::of_one_run(alone),
            limit: Estimate::of_one_run(limit),
            methods,
            curves: Vec::new(),
        };
        let awaits_limit = limit_map.is_none() && self.has_quick_limit() && self.limit_problem().is_none();
        let is_complete = !awaits_limit && self.all_runs().all(|run| run.has_joined);
        let arrived = self.all_runs().filter(|run| run.score_at(step).is_some()).find_map(|run| run.timeline.as_ref());
        let position = arrived.map(|timeline| timeline.history.position(step, agent));
        self.shown = Some(ComparedStep { comparison, is_complete, agent, position, maps, limit_map });
    }
}

fn start(scenario: &Scenario, compared: &ComparedMethods, choice: MethodChoice) -> Result<MethodRun, String> {
    let scenario = compared.budgeted(scenario).map_err(|error| error.to_string())?;
    let arm = StudyArm::of(Some(choice.method), choice.local.unwrap_or(scenario.local));
    // What the playground is running can be run.
    if choice != MethodChoice::of(&scenario) {
        arm.objection(&scenario, scenario.steps, AS_IN_RUNS).map_or(Ok(()), Err)?;
    }
    let own = scenario.with(|spec| choice.apply(spec)).map_err(|error| error.to_string())?;
    Ok(MethodRun::new(own, &scenario))
}

/// A compared run needs no second team to fill in its curves.
fn run_bytes(scenario: &Scenario) -> f64 {
    limits::run_bytes(scenario) - limits::state_bytes(scenario)
}

/// Takes a run's memory out of `room`, or refuses it.
fn fit(run: MethodRun, room: &mut f64) -> Result<MethodRun, String> {
    let bytes = run_bytes(&run.scenario);
    if bytes > *room {
        let [needs, free] = [bytes, room.max(0.0)].map(megabytes);
        return Err(format!("it needs {needs}, and only {free} is free"));
    }
    *room -= bytes;
    Ok(run)
}
