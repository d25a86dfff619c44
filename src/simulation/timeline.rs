//! A run that can be shown at any step. Work comes in small pieces: maps first, then curves, then the slow baseline.

use super::{
    Simulation,
    baselines::CentralFull,
    checkpoint::{Checkpoint, Revival},
    context::RunContext,
    record::{Curves, HasTime, History},
};
use crate::{
    gp::{Local, Prediction},
    scenario::limits,
};
use std::sync::Arc;

/// A baseline that trails the step shown by no more than this many steps is recent.
const RECENT_STEPS: usize = 10;

pub struct Timeline {
    /// The run at the step shown, once it has reached the target.
    pub shown: Simulation,
    pub history: History,
    pub curves: Curves,
    /// Or the note that says why it is off.
    pub central_full: Result<CentralFull, String>,
    target: usize,
    /// Whether no long work stands between the run shown and its maps.
    solved: bool,
    /// The run at every `spacing` steps, from step 0.
    checkpoints: Vec<Checkpoint>,
    spacing: usize,
    /// What will become the run shown, and the follower.
    revivals: [Option<Revival>; 2],
    /// A second run that fills in the curves after a jump.
    follower: Option<Simulation>,
    /// The central full baseline at an earlier step than its own.
    recalled: Option<(usize, Prediction)>,
}

impl Timeline {
    /// With a `guide`, the run takes that run's samples and leaves the slow baseline to it.
    pub fn new(context: Arc<RunContext>, guide: Option<Arc<RunContext>>) -> Self {
        let steps = context.scenario.steps;
        let room = ((limits::CHECKPOINT_MEMORY / limits::checkpoint_bytes(&context.scenario)) as usize)
            .min(limits::MOST_CHECKPOINTS);
        let mut shown = Simulation::on(context.clone()).with_central_nearest();
        let mut history = History::new(&context);
        if let Some(guide) = &guide {
            shown = shown.with_samples_of(guide);
        }
        history.note(&shown);
        Self {
            checkpoints: vec![Checkpoint::of(&mut shown)],
            shown,
            history,
            curves: Curves::new(&context),
            central_full: if guide.is_none() { CentralFull::new(&context, steps) } else { Err(String::new()) },
            target: 0,
            solved: true,
            spacing: (steps / (room + 1) + 1).max(limits::LEAST_CHECKPOINT_SPACING),
            follower: None,
            revivals: [None, None],
            recalled: None,
        }
    }

    /// Becomes the run of another context. Its memory is freed first, as a browser is slow to give a page more.
    pub fn replace(&mut self, context: Arc<RunContext>) {
        (self.checkpoints, self.shown.agents, self.follower, self.revivals) = Default::default();
        self.central_full = Err(String::new());
        *self = Self::new(context, None);
    }

    pub fn context(&self) -> &Arc<RunContext> {
        &self.shown.context
    }

    pub fn target(&self) -> usize {
        self.target
    }

    /// Whether the run shown is at the target.
    pub fn is_ready(&self) -> bool {
        self.shown.step == self.target && self.solved
    }

    /// Sets the step to show. [`Self::approach`] does the work.
    pub fn seek(&mut self, step: usize) {
        self.target = step.min(self.context().scenario.steps);
        self.solved &= self.target == self.shown.step;
    }

    /// The latest checkpoint that is not after `step`.
    fn checkpoint_before(&self, step: usize) -> usize {
        (step / self.spacing).min(self.checkpoints.len() - 1)
    }

    /// One piece of work on bringing that checkpoint back, for the run shown (0) or the follower (1).
    fn revive(&mut self, which: usize, step: usize) -> Option<Simulation> {
        let index = self.checkpoint_before(step);
        let slot = &mut self.revivals[which];
        if slot.as_ref().is_none_or(|revival| revival.step() != index * self.spacing) {
            *slot = Some(Revival::of(&self.checkpoints[index]));
            return None;
        }
        Revival::work(slot)
    }

    /// One piece of work towards the target. Returns `false` when there is none left.
    pub fn approach(&mut self) -> bool {
        if self.is_ready() {
            return false;
        }
        let kept = self.checkpoint_before(self.target) * self.spacing;
        if self.shown.step == self.target {
            self.solved = !self.shown.agents.iter_mut().any(|agent| agent.work_ahead());
        } else if self.shown.step > self.target || self.shown.step + limits::LEAST_CHECKPOINT_SPACING < kept {
            // The memory budget has room for two runs, and the follower is the one that can wait.
            self.follower = None;
            self.revivals[1] = None;
            if let Some(mut revived) = self.revive(0, self.target) {
                revived.agents.iter_mut().zip(&mut self.shown.agents).for_each(|(new, old)| new.inherit_memory(old));
                self.shown = revived;
            }
        } else {
            self.revivals[0] = None;
            self.shown.advance();
            self.record();
        }
        true
    }

    fn record(&mut self) {
        self.history.note(&self.shown);
        if self.shown.step == self.checkpoints.len() * self.spacing {
            self.checkpoints.push(Checkpoint::of(&mut self.shown));
        }
    }

    /// Whether the step shown is the next one that the curves need.
    pub fn is_scoring(&self) -> bool {
        self.curves.len() == self.shown.step
    }

    /// Goes on scoring the step shown, by one agent at least.
    pub fn score(&mut self, has_time: HasTime) {
        self.curves.note_while(&mut self.shown, has_time);
    }

    /// Moves on by one step and scores it on the way, so that play needs no second run. What it has no time to score is
    /// left to [`Self::score`], or to the next call.
    pub fn play(&mut self, has_time: HasTime) {
        self.curves.note(&mut self.shown);
        if self.context().scenario.local == (Local::Full {}) {
            // Now and then a full model must be solved afresh. `approach` then does that in pieces.
            self.shown.advance();
            self.solved = !self.shown.agents.iter_mut().any(|agent| agent.work_ahead());
            if self.solved {
                self.score(has_time);
            }
        } else {
            self.curves.advance_while(&mut self.shown, has_time);
            self.solved = true;
        }
        self.record();
        self.target = self.shown.step;
    }

    /// One piece of work on the curves, up to the step shown. Returns `false` when there is none left.
    pub fn fill_curves(&mut self) -> bool {
        let next = self.curves.len();
        if next >= self.shown.step {
            self.follower = None;
            self.revivals[1] = None;
            self.score(&|| false);
        } else if let Some(follower) = &mut self.follower {
            if follower.step + 1 < next || !follower.agents.iter_mut().any(|agent| agent.work_ahead()) {
                if follower.step < next { _ = self.curves.advance(follower) } else { self.curves.note(follower) }
            }
        } else {
            self.follower = self.revive(1, next);
        }
        next <= self.shown.step
    }

    /// One piece of work on the central full baseline. Returns `false` when there is none left.
    pub fn fill_baseline(&mut self) -> bool {
        let Ok(central) = &mut self.central_full else { return false };
        central.scores.len() <= self.shown.step && central.follow(&self.shown.context, &self.history)
    }

    /// The central full baseline at the step shown, if it has got that far.
    pub fn central_full_map(&mut self) -> Option<&Prediction> {
        let step = self.shown.step;
        let central = self.central_full.as_ref().ok().filter(|central| central.scores.len() > step)?;
        if self.recalled.as_ref().is_none_or(|(recalled, _)| *recalled != step) {
            self.recalled = Some((step, central.model.prediction_after(step)));
        }
        self.recalled.as_ref().map(|(_, prediction)| prediction)
    }

    /// The central full baseline as far as it has got, if that is nearly the step shown.
    pub fn recent_central_full_map(&self) -> Option<&Prediction> {
        let central = self.central_full.as_ref().ok()?;
        (central.scores.len().abs_diff(self.shown.step) <= RECENT_STEPS).then(|| central.model.prediction())
    }

    /// Seeks and does all the work at once.
    #[cfg(test)]
    pub fn settle(&mut self, step: usize) {
        self.seek(step);
        while self.approach() || self.fill_curves() || self.fill_baseline() {}
    }
}
