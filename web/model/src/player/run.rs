//! The run that a player shows, and the second run of the compare view.

use super::{scales::Scales, trace::Trace};
use crate::editor::{refusal, view::Comparison};
use lidgpr::{
    Scenario, Scores,
    unstable::{
        error::Result,
        simulation::{
            context::RunContext,
            metrics::{AgentScore, AgentScorer, Score, is_spot_checked},
            record::HasTime,
            timeline::Timeline,
        },
        study::{
            live_comparison::{ComparedStep, LiveComparison},
            method_run::timeline_beside,
        },
    },
};
use std::{rc::Rc, sync::Arc};

/// What one agent has achieved by the step shown.
#[derive(Clone, Copy)]
pub struct Standing {
    pub score: AgentScore,
    pub numbers_sent: u64,
}

impl From<&Scores> for Standing {
    fn from(scores: &Scores) -> Self {
        let alone = Score { error: scores.local_error, variance: scores.local_variance };
        let fused = Score { error: scores.error, variance: scores.variance };
        Self { score: AgentScore { alone, fused }, numbers_sent: scores.numbers_sent }
    }
}

/// A program's run. Its maps and standings take the place of the main run's, whose standings come second.
#[derive(Clone)]
pub struct OwnRun {
    pub trace: Rc<Trace>,
    /// Whether more steps are on their way, for which play waits.
    pub is_growing: bool,
}

impl PartialEq for OwnRun {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.trace, &other.trace) && self.is_growing == other.is_growing
    }
}

pub struct ShownRun {
    pub main: Timeline,
    pub own: Option<OwnRun>,
    comparison: Option<(Comparison, Result<Timeline>)>,
    /// The runs of Compare methods, while that is in view.
    pub methods: Option<LiveComparison>,
    pub scales: Scales,
    /// Whether the scales may be wider than the scenario needs, as they are after a drag.
    stretched: bool,
    /// How many agents' maps have been worked out since the last edit or seek.
    warmed: usize,
    /// The last finished standings of each agent, in the main run and in the comparison.
    pub standings: [Vec<Standing>; 2],
}

impl ShownRun {
    pub(super) fn new(scenario: &Scenario) -> Self {
        let context = RunContext::new(scenario);
        let scales = Scales::of(&context);
        let main = Timeline::new(context, None);
        Self {
            main,
            own: None,
            comparison: None,
            methods: None,
            scales,
            stretched: false,
            warmed: 0,
            standings: Default::default(),
        }
    }

    pub fn context(&self) -> &Arc<RunContext> {
        self.main.context()
    }

    pub fn comparison(&mut self) -> Option<&mut Timeline> {
        self.comparison.as_mut()?.1.as_mut().ok()
    }

    /// Why the second side of the compare view cannot run, if it cannot.
    pub fn comparison_problem(&self) -> Option<String> {
        self.comparison.as_ref()?.1.as_ref().err().cloned().map(refusal::describe)
    }

    pub fn compared_step(&self) -> Option<&ComparedStep> {
        self.methods.as_ref()?.shown.as_ref()
    }

    fn timelines(&mut self) -> impl Iterator<Item = &mut Timeline> {
        std::iter::once(&mut self.main).chain(self.comparison.iter_mut().flat_map(|(_, timeline)| timeline))
    }

    /// Becomes the run of `scenario`, if it is not that already. The work is left to [`Self::approach`].
    pub(super) fn load(&mut self, scenario: &Scenario, comparison: Option<Comparison>, dragging: bool) {
        let edited = !self.context().scenario.is(scenario);
        if edited {
            self.comparison = None;
            self.main.replace(RunContext::build(scenario, scenario.seed, Some(self.context())));
        }
        if edited || (self.stretched && !dragging) {
            self.scales.follow(self.main.context(), dragging);
            self.stretched = dragging;
        }
        self.comparison.take_if(|(running, _)| Some(*running) != comparison);
        if let (Some(wanted), None) = (comparison, &self.comparison) {
            let timeline = wanted.of(scenario).map(|other| timeline_beside(self.context(), &other));
            self.comparison = Some((wanted, timeline));
        }
    }

    pub(super) fn seek(&mut self, step: usize) {
        self.warmed = 0;
        self.methods.iter_mut().for_each(|methods| methods.seek(step));
        self.timelines().for_each(|timeline| timeline.seek(step));
    }

    pub fn is_ready(&mut self) -> bool {
        self.warmed >= self.context().scenario.agents.len()
            && self.timelines().all(|timeline| timeline.is_ready())
            && self.methods.iter().all(LiveComparison::is_ready)
    }

    /// One piece of work on the maps. Returns `false` when there is none left.
    pub(super) fn approach(&mut self) -> bool {
        if self.timelines().any(Timeline::approach) || self.methods.iter_mut().any(LiveComparison::approach) {
            return true;
        }
        // A large network's maps are worked out only as they are painted.
        if is_spot_checked(self.context()) {
            self.warmed = self.context().scenario.agents.len();
            return false;
        }
        let agent = self.warmed;
        self.timelines().for_each(|timeline| _ = timeline.shown.beliefs(agent));
        self.warmed = (agent + 1).min(self.context().scenario.agents.len());
        self.warmed > agent
    }

    /// One piece of work on the curves, or else on the slow baseline. Returns `false` when there is none left.
    pub fn fill(&mut self, baseline: bool) -> bool {
        self.timelines().any(Timeline::fill_curves) || (baseline && self.main.fill_baseline())
    }

    pub(super) fn is_scoring(&mut self) -> bool {
        self.timelines().any(|timeline| timeline.is_scoring())
    }

    pub(super) fn score(&mut self, has_time: HasTime) {
        self.timelines().for_each(|timeline| timeline.score(has_time));
    }

    pub(super) fn play(&mut self, has_time: HasTime) {
        self.timelines().for_each(|timeline| timeline.play(has_time));
        self.methods.iter_mut().for_each(|methods| methods.seek(self.main.target()));
    }

    /// Takes the standings of the step shown, without waiting for the curves.
    pub(super) fn take_standings(&mut self) {
        let mut standings: [Vec<_>; 2] = Default::default();
        for (timeline, standings) in self.timelines().zip(&mut standings) {
            let step = timeline.target();
            let scored = timeline.curves.at(step);
            let shown = &mut timeline.shown;
            standings.extend(shown.agents.iter_mut().enumerate().map(|(index, agent)| {
                let score = scored.get(index).copied().unwrap_or_else(|| {
                    if is_spot_checked(&shown.context) {
                        let mut scorer = AgentScorer::default();
                        scorer.score(agent, &shown.context, step, None);
                        return scorer.latest;
                    }
                    let maps = agent.predict();
                    let [alone, fused] = [maps.local, maps.fused].map(|map| Score::of(map, &shown.context, step));
                    AgentScore { alone, fused }
                });
                Standing { score, numbers_sent: shown.sent[index] }
            }));
        }
        if let Some(own) = &self.own {
            let scores = own.trace.agent_scores(self.main.target());
            standings[1] = std::mem::replace(&mut standings[0], scores.iter().map(Standing::from).collect());
        }
        self.standings = standings;
    }

    /// The mean over agents in the main run.
    pub fn team_score(&self) -> AgentScore {
        let mean = |pick: fn(&AgentScore) -> Score| Score::mean(self.standings[0].iter().map(|one| pick(&one.score)));
        AgentScore { alone: mean(|score| score.alone), fused: mean(|score| score.fused) }
    }
}

/// By how many percent talking has changed the error, if there is an error to change.
pub fn error_change(score: AgentScore) -> Option<f64> {
    Some((100.0 * (score.fused.error / score.alone.error - 1.0)).round()).filter(|change| change.is_finite())
}

/// A percentage with its sign.
pub fn signed_percent(change: f64) -> String {
    format!(
        "{}{}%",
        if change < 0.0 {
            "−"
        } else if change > 0.0 {
            "+"
        } else {
            ""
        },
        change.abs()
    )
}
