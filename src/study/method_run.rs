//! One method's run in a live comparison, which is brought to a step and scored there a short piece at a time.

use super::numbers::mean;
use crate::{
    scenario::Scenario,
    simulation::{
        context::RunContext,
        metrics::{Calibration, FieldNow, Score},
        timeline::Timeline,
    },
};
use std::sync::Arc;

/// Means over the agents, and their total sent.
#[derive(Clone, Copy)]
pub struct RunScore {
    pub error: f64,
    pub coverage: f64,
    pub numbers_sent: f64,
}

pub struct MethodRun {
    pub scenario: Scenario,
    /// Made with the first piece of work.
    pub timeline: Option<Timeline>,
    /// How many agents have their maps of the timeline's step.
    mapped: usize,
    pub score: Option<RunScore>,
}

impl MethodRun {
    pub fn new(scenario: Scenario) -> Self {
        Self { scenario, timeline: None, mapped: 0, score: None }
    }

    /// One piece of work towards a score at `step`, on the samples of `guide`. Returns `false` when there is none left.
    pub fn work(&mut self, guide: &Arc<RunContext>, step: usize) -> bool {
        let Some(timeline) = &mut self.timeline else {
            let context = RunContext::build(&self.scenario, self.scenario.seed, Some(guide));
            self.timeline = Some(Timeline::new(context, Some(guide.clone())));
            return true;
        };
        if timeline.target() != step {
            timeline.seek(step);
            self.mapped = 0;
            self.score = None;
        }
        if self.score.is_some() {
            return false;
        }
        if timeline.approach() {
            return true;
        }
        if timeline.shown.beliefs(self.mapped).is_some() {
            self.mapped += 1;
        // Without a true field a score builds on every step before it.
        } else if guide.truth.is_some() || !timeline.fill_curves() {
            self.score = Some(score(timeline, step));
        }
        true
    }
}

fn score(timeline: &mut Timeline, step: usize) -> RunScore {
    let context = timeline.context().clone();
    let numbers_sent = timeline.shown.sent.iter().sum::<u64>() as f64;
    let Some(field) = FieldNow::of(&context, step) else {
        return RunScore { error: timeline.curves.team[step].fused.error, coverage: f64::NAN, numbers_sent };
    };
    let maps = timeline.shown.agents.iter_mut().map(|agent| agent.predict().fused);
    let (errors, coverages): (Vec<f64>, Vec<f64>) =
        maps.map(|map| (Score::against(map, Some(&field)).error, Calibration::against(map, &field).coverage)).unzip();
    RunScore { error: mean(errors), coverage: mean(coverages), numbers_sent }
}
