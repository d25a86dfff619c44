//! Several methods on one run's samples, kept at one step. All work comes in short pieces, for the page.

use super::{
    arm::StudyArm,
    compared_methods::ComparedMethods,
    comparison::{as_alone, limit_objection},
    comparison_result::{Comparison, Estimate, MethodResult, gap_closed},
    cost::Cost,
    method_choice::MethodChoice,
    method_run::MethodRun,
    numbers::mean,
};
use crate::{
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

/// Everything about one step, so that what is drawn from it is never of two.
pub struct ComparedStep {
    pub comparison: Comparison,
    pub agent: usize,
    pub position: Point,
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
}

impl LiveComparison {
    pub fn new(guide: &Arc<RunContext>) -> Self {
        // Less talk and a simpler model leave a scenario within its limits.
        let alone = MethodRun::new(guide.scenario.with(as_alone).unwrap_or_else(|_| guide.scenario.clone()));
        let guide = guide.clone();
        let (budget, runs, limit, step, agent, shown, ready) = Default::default();
        Self { guide, budget, runs, alone, limit, step, agent, shown, ready }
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
        let mut room = limits::MEMORY - limits::run_bytes(scenario) - run_bytes(&self.alone.scenario);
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

    /// Why a method is left out, if it is.
    pub fn problem(&self, choice: MethodChoice) -> Option<&str> {
        self.runs.iter().find(|run| run.0 == choice)?.1.as_ref().err().map(String::as_str)
    }

    pub fn limit_problem(&self) -> Option<String> {
        limit_objection(&self.guide.scenario, self.step)
    }

    /// One piece of work towards the step. Returns `false` when there is none left.
    pub fn approach(&mut self) -> bool {
        if self.ready {
            return false;
        }
        let guide = &self.guide;
        let step = self.step;
        let worked =
            self.runs.iter_mut().flat_map(|run| &mut run.1).chain([&mut self.alone]).any(|run| run.work(guide, step));
        let quick = Cost::of_flooding_step(&self.guide.scenario).seconds <= QUICK_LIMIT_SECONDS;
        if !(worked || (quick && self.work_on_limit())) {
            self.shown = self.gather();
            self.ready = true;
        }
        true
    }

    /// One piece of work on a limit that [`Self::approach`] has left out. Returns `false` when there is none left.
    pub fn fill(&mut self) -> bool {
        let working = self.ready && self.work_on_limit();
        if working && self.finished_limit().is_some() {
            self.shown = self.gather();
        }
        working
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

    fn gather(&mut self) -> Option<ComparedStep> {
        let step = self.step;
        let agent = self.agent;
        let alone = self.alone.score?.error;
        let limit_maps = self.finished_limit().map_or(&[][..], |limit| &limit.maps);
        let field = limit_maps.first().and_then(|_| FieldNow::of(&self.guide, step));
        let limit = mean(limit_maps.iter().map(|map| Score::against(map, field.as_ref()).error));
        let limit_map = limit_maps.get(agent).cloned();
        let mut methods = Vec::new();
        let mut maps = Vec::new();
        for (choice, run) in &mut self.runs {
            let Ok(MethodRun { timeline: Some(timeline), score: Some(score), .. }) = run else { continue };
            let [error, gap_closed, coverage, numbers_sent, milliseconds] =
                [score.error, gap_closed(score.error, alone, limit), score.coverage, score.numbers_sent, f64::NAN]
                    .map(Estimate::of_one_run);
            methods.push(MethodResult { choice: *choice, error, gap_closed, coverage, numbers_sent, milliseconds });
            maps.push(timeline.shown.beliefs(agent)?.fused.clone());
        }
        let [alone, limit] = [alone, limit].map(Estimate::of_one_run);
        let comparison = Comparison { step, runs: 1, budget: self.budget, alone, limit, methods };
        let position = self.alone.timeline.as_ref()?.history.position(step, agent);
        Some(ComparedStep { comparison, agent, position, maps, limit_map })
    }
}

fn start(scenario: &Scenario, compared: &ComparedMethods, choice: MethodChoice) -> Result<MethodRun, String> {
    let scenario = compared.budgeted(scenario).map_err(|error| error.to_string())?;
    let arm = StudyArm::of(choice.method, choice.local.unwrap_or(scenario.local));
    arm.objection(&scenario, scenario.steps, AS_IN_RUNS).map_or(Ok(()), Err)?;
    scenario.with(|spec| arm.apply(spec)).map(MethodRun::new).map_err(|error| error.to_string())
}

/// The memory for a run, less the room for checkpoints that it is too short or too small to fill.
fn run_bytes(scenario: &Scenario) -> f64 {
    let checkpoints = (scenario.steps / 32 + 1).min(64) as f64 * limits::checkpoint_bytes(scenario);
    limits::run_bytes(scenario) - (limits::CHECKPOINT_MEMORY - checkpoints).max(0.0)
}

/// Takes a run's memory out of `room`, or refuses it.
fn fit(run: MethodRun, room: &mut f64) -> Result<MethodRun, String> {
    let bytes = run_bytes(&run.scenario);
    if bytes > *room {
        return Err(format!("it needs {}, and the other methods leave {}", megabytes(bytes), megabytes(room.max(0.0))));
    }
    *room -= bytes;
    Ok(run)
}
