//! One animation frame of a player: work in slices, then paint.

use super::{
    budget,
    clock::Speed,
    resolution,
    state::PlayerState,
    surface::{Refresh, Surface},
};
use crate::ui::platform::{appearance::Appearance, browser::now};
use std::rc::Rc;

/// Time a frame may spend on play at full speed, and on curves.
const FASTEST_MS: f64 = 8.0;
const FILL_MS: f64 = 10.0;
const FILL_WHILE_PLAYING_MS: f64 = 3.0;
/// A step that takes this long leaves its painting to a frame of its own.
const OVERRUN_MS: f64 = 17.0;
/// Canvases that have not been painted by this time wait for the next frame.
const PAINT_UNTIL_MS: f64 = 38.0;
/// In play they wait from this time on, but each gets its turn within so many frames.
const PAINT_IN_PLAY_UNTIL_MS: f64 = 5.0;
const FRAMES_A_TURN: usize = 6;
/// Scores and curves change no faster than people read.
const RESULTS_EVERY_MS: f64 = 150.0;
const RACING_RESULTS_EVERY_MS: f64 = 500.0;
const UNSEEN_A_FRAME: usize = 16;
/// How long a looping run rests at its end.
const LOOP_REST_MS: f64 = 2500.0;

/// What is owed to the canvases and the controls.
#[derive(Default)]
pub struct Pending {
    /// The slowest kind of picture that is out of date.
    stale: Option<Refresh>,
    results_owed: bool,
    results_at: f64,
    overran: bool,
    ended_at: f64,
    /// Where painting starts, so that no canvas is always the one left out.
    next_surface: usize,
    /// How many frames in a row have left all maps out.
    skipped: u8,
}

#[derive(Default)]
pub struct Outcome {
    pub busy: bool,
    pub clock_moved: bool,
    pub new_results: bool,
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
        let pause = if state.clock.is_racing() { RACING_RESULTS_EVERY_MS } else { RESULTS_EVERY_MS };
        let results_due = self.results_owed && began - self.results_at >= pause;
        // At full speed no pace has to be kept, so the results get a frame to themselves.
        let overran = std::mem::take(&mut self.overran);
        let resting = overran || (results_due && state.clock.speed == Speed::Fastest);
        if watched && !resting && state.clock.is_due() && state.dragging.is_none() {
            self.play(state, began);
            outcome.clock_moved |= !state.clock.playing;
            // Compared methods take their step in slices, in the frames that follow.
            self.overran = now() - began >= OVERRUN_MS || !state.run.is_ready();
            if self.overran {
                return Outcome { busy: true, ..outcome };
            }
        }
        let looping = state.options.looping && state.clock.ran_out;
        if looping && began - self.ended_at >= LOOP_REST_MS {
            state.clock.play();
            state.run.seek(0);
            self.mark(Refresh::WithResults);
            return Outcome { busy: true, ..outcome };
        }
        let filling = state.options.curves && self.fill(state, began);
        let gliding = state.clock.glide() < 1.0;
        outcome.busy = (watched && (state.clock.playing || looping)) || filling || gliding;
        let mut stale = std::mem::replace(&mut self.stale, gliding.then_some(Refresh::EachFrame));
        if stale == Some(Refresh::WithResults) || results_due || (self.results_owed && !outcome.busy) {
            (stale, self.results_owed, self.results_at) = (Some(Refresh::WithResults), false, began);
            state.run.take_standings();
            (outcome.clock_moved, outcome.new_results) = (true, true);
        }
        outcome.busy |= self.paint(state, surfaces, stale, began, state.clock.playing && !overran);
        outcome
    }

    fn play(&mut self, state: &mut PlayerState, began: f64) {
        let clock = &mut state.clock;
        while clock.step < clock.last {
            state.run.play();
            clock.step += 1;
            if clock.speed != Speed::Fastest || now() - began >= FASTEST_MS {
                break;
            }
        }
        clock.tick();
        if clock.step == clock.last {
            (clock.playing, clock.ran_out, self.ended_at) = (false, true, began);
        }
        self.results_owed = true;
        self.mark(Refresh::EachStep);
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

    /// Paints the canvases that are both out of date and in sight. Returns whether it has left work for later frames.
    ///
    /// To `keep_pace`, maps take turns once the frame's time is spent. What moves in every frame is always painted.
    fn paint(
        &mut self,
        state: &mut PlayerState,
        surfaces: &[Rc<Surface>],
        stale: Option<Refresh>,
        began: f64,
        keep_pace: bool,
    ) -> bool {
        if state.clock.playing {
            resolution::time_this_frame(Appearance::current().ratio);
        }
        let (racing, resting) = (state.clock.is_racing(), !(state.clock.playing || state.editing));
        let with_results = stale == Some(Refresh::WithResults);
        // In fast play the charts take turns, in frames that have no results to show, and the maps go undescribed.
        let mut charts = if racing { usize::from(!with_results) } else { usize::MAX };
        let (mut unseen, mut left_out, mut painted) = (0, None, 0);
        // New results change the page's text. That, or a step that need not show at once, is work enough for one frame.
        let skips = (with_results || (stale == Some(Refresh::EachStep) && !racing && state.hover.is_none()))
            && self.skipped < 2;
        self.skipped = if skips { self.skipped + 1 } else { 0 };
        let visible = surfaces.iter().filter(|surface| surface.is_visible()).count();
        let owed = if skips { 0 } else { (visible / FRAMES_A_TURN).max(1) };
        let first = std::mem::take(&mut self.next_surface).min(surfaces.len());
        for (place, surface) in surfaces.iter().enumerate().cycle().skip(first).take(surfaces.len()) {
            let (visible, is_chart) = (surface.is_visible(), surface.refresh() == Refresh::WithResults);
            surface.painted.set(surface.painted.get() && stale < Some(surface.refresh()));
            surface.described.set(surface.described.get() && !with_results);
            if visible && !surface.painted.get() && (!is_chart || charts > 0) {
                let (spent, takes_turns) = (now() - began, surface.refresh() != Refresh::EachFrame);
                let waits = keep_pace && takes_turns && painted >= owed && (skips || spent >= PAINT_IN_PLAY_UNTIL_MS);
                if waits || (painted > 0 && spent >= PAINT_UNTIL_MS) {
                    left_out = left_out.or(Some(place));
                    continue;
                }
                (charts, painted) = (charts - usize::from(is_chart), painted + usize::from(takes_turns));
                surface.paint(state);
            }
            // A screen reader can reach a map that is out of sight, so those are described too once play stops.
            if !surface.described.get() && ((visible && !racing) || resting) {
                unseen += usize::from(!visible);
                if visible || unseen <= UNSEEN_A_FRAME {
                    surface.describe(state);
                }
            }
        }
        self.next_surface = left_out.unwrap_or(0);
        left_out.is_some() || unseen > UNSEEN_A_FRAME
    }
}
