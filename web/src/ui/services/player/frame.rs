//! One animation frame of a player: work in slices, then paint.

use super::{
    budget,
    clock::{Clock, Speed},
    pace::Pace,
    painting::Painting,
    state::PlayerState,
    stepping::Stepping,
    surface::{Refresh, Surface},
};
use crate::ui::platform::browser::now;
use std::rc::Rc;

/// Time a frame may spend on curves.
const FILL_MS: f64 = 10.0;
const FILL_WHILE_PLAYING_MS: f64 = 3.0;
/// Scores and curves change no faster than people read.
const RESULTS_EVERY_MS: f64 = 150.0;
const RACING_RESULTS_EVERY_MS: f64 = 500.0;
/// On a slow device, laying out new text is the longest frame of all.
const STRAINED_RESULTS_EVERY_MS: f64 = 1000.0;
/// How long a looping run rests at its end.
const LOOP_REST_MS: f64 = 2500.0;

/// What is owed to the canvases and the controls.
#[derive(Default)]
pub struct Pending {
    /// The slowest kind of picture that is out of date.
    stale: Option<Refresh>,
    /// Whether scores and curves have changed since they were shown, and when that was.
    results_owed: bool,
    results_at: f64,
    /// When play last reached the end of the run.
    ended_at: f64,
    stepping: Stepping,
    painting: Painting,
}

#[derive(Default)]
pub struct Outcome {
    pub busy: bool,
    pub clock_moved: bool,
    pub new_results: bool,
}

fn results_pause(clock: &Clock, pace: Pace) -> f64 {
    if clock.playing && pace.is_strained() {
        STRAINED_RESULTS_EVERY_MS
    } else if clock.is_racing() {
        RACING_RESULTS_EVERY_MS
    } else {
        RESULTS_EVERY_MS
    }
}

impl Pending {
    pub fn mark(&mut self, stale: Refresh) {
        self.stale = self.stale.max(Some(stale));
    }

    /// `began` is when the page's first player started on this frame, so that all share one budget.
    pub fn work(&mut self, state: &mut PlayerState, surfaces: &[Rc<Surface>], began: f64) -> Outcome {
        budget::approach(|| state.run.approach());
        let was_lagging = std::mem::replace(&mut state.lagging, !state.run.is_ready());
        if state.lagging {
            // The canvases keep their last good picture.
            return Outcome { busy: true, clock_moved: true, new_results: false };
        }
        let mut outcome = Outcome { clock_moved: was_lagging, ..Outcome::default() };
        // A figure that nobody can see waits.
        let watched = surfaces.is_empty() || surfaces.iter().any(|surface| surface.is_visible());
        let playing = watched && state.clock.playing;
        let pace = Pace::of_frame(began, playing);
        let results_due = self.results_owed && began - self.results_at >= results_pause(&state.clock, pace);
        let spent = playing && self.finish_last_step(state, began, pace);
        // Where time is short, the results get a frame to themselves.
        let tight = state.clock.speed == Speed::Fastest || self.stepping.spilled() || pace.is_tight();
        let overran = std::mem::take(&mut self.stepping.overran);
        let resting = overran || spent || (results_due && tight);
        if watched && !resting && state.clock.is_due() && state.dragging.is_none() {
            self.step(state, began, pace);
            outcome.clock_moved |= !state.clock.playing;
        }
        let looping = state.options.looping && state.clock.ran_out;
        if self.stepping.overran || (looping && self.loop_round(state, began)) {
            return Outcome { busy: true, ..outcome };
        }
        let filling = state.options.curves && self.fill(state, began);
        let gliding = state.clock.glide() < 1.0;
        outcome.busy = (watched && (state.clock.playing || looping)) || filling || gliding;
        let results_due = results_due && !(state.clock.playing && (spent || state.run.is_scoring()));
        let mut stale = std::mem::replace(&mut self.stale, gliding.then_some(Refresh::EachFrame));
        if stale == Some(Refresh::WithResults) || results_due || (self.results_owed && !outcome.busy) {
            stale = Some(Refresh::WithResults);
            self.results_owed = false;
            self.results_at = began;
            state.run.take_standings();
            outcome.clock_moved = true;
            outcome.new_results = true;
        }
        outcome.busy |=
            self.painting.paint(state, surfaces, stale, began, (state.clock.playing && !overran).then_some(pace));
        outcome
    }

    /// A step whose scores did not fit its frame holds the next one back. Returns whether it has spent this frame too.
    fn finish_last_step(&mut self, state: &mut PlayerState, began: f64, pace: Pace) -> bool {
        if state.clock.is_racing() && state.options.curves {
            state.run.score_ahead();
        }
        if !self.stepping.resume_scoring(state, began, pace) {
            return false;
        }
        let owes_world = state.clock.is_racing() && self.painting.owes_world;
        state.run.is_scoring() || owes_world || now() - began >= pace.allowance_ms / 2.0
    }

    fn step(&mut self, state: &mut PlayerState, began: f64, pace: Pace) {
        self.stepping.play(state, began, pace);
        if state.clock.ran_out {
            self.ended_at = began;
        }
        self.results_owed = true;
        self.mark(Refresh::EachStep);
    }

    /// Starts a looping run again, once it has rested at its end. Returns whether it did.
    fn loop_round(&mut self, state: &mut PlayerState, began: f64) -> bool {
        let rested = began - self.ended_at >= LOOP_REST_MS;
        if rested {
            state.clock.play();
            state.run.seek(0);
            self.mark(Refresh::WithResults);
        }
        rested
    }

    /// Returns whether work is left.
    fn fill(&mut self, state: &mut PlayerState, began: f64) -> bool {
        let budget = if state.clock.playing { FILL_WHILE_PLAYING_MS } else { FILL_MS };
        // The slow baseline would only be thrown away by the drag's next move.
        let baseline = state.options.baseline && !state.editing && !state.comparing;
        while now() - began < budget {
            let limit = !state.clock.playing && state.run.methods.iter_mut().any(|methods| methods.fill());
            if !limit && !state.run.fill(baseline) {
                return false;
            }
            self.results_owed = true;
        }
        true
    }
}
