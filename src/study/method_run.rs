//! One method's run in a live comparison, which is brought to a step and scored there a short piece at a time.

use super::cost::Cost;
use crate::{
    experiment::play::{Detail, Judge},
    scenario::Scenario,
    simulation::{context::RunContext, timeline::Timeline},
};
use std::sync::Arc;

/// A run of `scenario` on the field and the samples of `guide`.
pub fn timeline_beside(guide: &Arc<RunContext>, scenario: &Scenario) -> Timeline {
    Timeline::new(RunContext::build(scenario, scenario.seed, Some(guide)), Some(guide.clone()))
}

/// Means over the agents, and their total sent.
#[derive(Clone, Copy)]
pub(super) struct RunScore {
    pub error: f64,
    pub coverage: f64,
    pub numbers_sent: f64,
}

pub(super) struct MethodRun {
    pub scenario: Scenario,
    /// Made with the first piece of work.
    pub timeline: Option<Timeline>,
    /// Estimates for one step, and for the latest piece of work.
    step_seconds: f64,
    pub last_seconds: f64,
    /// Whether it has been on the screen.
    pub has_joined: bool,
    /// The step that it is making for, how many agents have their maps of that, and its score there.
    step: usize,
    mapped: usize,
    score: Option<RunScore>,
}

impl MethodRun {
    pub fn new(scenario: Scenario, guide: &Scenario) -> Self {
        let step_seconds = Cost::of_trial(guide).then(Cost::of_team(&scenario, 1)).seconds / scenario.steps as f64;
        Self {
            scenario,
            timeline: None,
            step_seconds,
            last_seconds: 0.0,
            has_joined: false,
            step: 0,
            mapped: 0,
            score: None,
        }
    }

    pub fn reached(&self) -> Option<usize> {
        self.timeline.as_ref().map(|timeline| timeline.shown.step())
    }

    pub fn score_at(&self, step: usize) -> Option<RunScore> {
        self.score.filter(|_| self.step == step)
    }

    /// One piece of work towards a score at `step`, on the samples of `guide`. Returns `false` when there is none left.
    pub fn work(&mut self, guide: &Arc<RunContext>, step: usize) -> bool {
        self.last_seconds = self.step_seconds;
        let Some(timeline) = &mut self.timeline else {
            self.timeline = Some(timeline_beside(guide, &self.scenario));
            return true;
        };
        if std::mem::replace(&mut self.step, step) != step {
            self.mapped = 0;
            self.score = None;
        }
        if self.score.is_some() {
            return false;
        }
        // Without a true field a score builds on every step before it. Scoring on the way saves a second run.
        if guide.truth.is_none() && timeline.shown.step() < step && timeline.curves.len() <= step {
            if timeline.is_scoring() {
                timeline.score(&|| false);
                self.last_seconds /= self.scenario.agents.len() as f64;
            } else {
                timeline.play(&|| false);
            }
            return true;
        }
        timeline.seek(step);
        if timeline.approach() {
            return true;
        }
        let numbers_sent = timeline.shown.sent.iter().sum::<u64>() as f64;
        if guide.truth.is_none() {
            if !timeline.fill_curves() {
                let error = timeline.curves.team[step].fused.error;
                self.score = Some(RunScore { error, coverage: f64::NAN, numbers_sent });
            }
        } else if timeline.shown.beliefs(self.mapped).is_some() {
            self.mapped += 1;
        } else {
            let maps: Vec<_> = timeline.shown.agents.iter_mut().map(|agent| agent.predict().fused).collect();
            let score = Judge::default().score(&maps, guide, step, Detail::WithCalibration);
            self.score = Some(RunScore { error: score.error(), coverage: score.coverage, numbers_sent });
        }
        true
    }
}
