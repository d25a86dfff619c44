//! Which canvases a frame paints. In play they take turns, so that the frame stays short.

use super::{
    pace::Pace,
    state::PlayerState,
    surface::{Refresh, Surface},
};
use crate::ui::platform::browser::now;
use std::rc::Rc;

/// Canvases that have not been painted by this time wait for the next frame.
const PAINT_UNTIL_MS: f64 = 38.0;
/// In play they wait once the pace's allowance is spent, but each gets its turn within about so many frames.
const FRAMES_A_TURN: usize = 8;
const UNSEEN_A_FRAME: usize = 16;

#[derive(Default)]
pub struct Painting {
    /// Where painting starts, so that no canvas is always the one left out.
    next_surface: usize,
    /// How many frames in a row have left all maps out.
    skipped: u8,
    /// Whether the last frame on a strained device left the world out, in favour of a map or the results.
    world_gave_way: bool,
    /// Whether the last frame of fast play put the picture of a changing field off to this one.
    pub owes_world: bool,
}

/// What one frame may paint.
struct Ration {
    /// Maps that it paints however late it is, and the time until which it paints more.
    maps: usize,
    until_ms: f64,
    /// Whether it paints what moves in every frame.
    motion: bool,
}

impl Painting {
    fn ration(
        &mut self,
        state: &mut PlayerState,
        surfaces: &[Rc<Surface>],
        stale: Option<Refresh>,
        pace: Pace,
        outran: bool,
    ) -> Ration {
        let racing = state.clock.is_racing();
        let with_results = stale == Some(Refresh::WithResults);
        // New results change the page's text. That, or a step that need not show at once, is work enough for one frame.
        let can_wait = (!racing && state.hover.is_none()) || state.run.is_scoring();
        let busy = with_results || (stale == Some(Refresh::EachStep) && can_wait);
        let skips = busy && self.skipped < 2;
        self.skipped = if skips { self.skipped + 1 } else { 0 };
        let mut visible = surfaces.iter().filter(|surface| surface.is_visible());
        if pace.is_strained() && !racing && !state.editing {
            let due =
                !skips && visible.any(|surface| surface.refresh() != Refresh::EachFrame && !surface.painted.get());
            let gives_way = !self.world_gave_way && (due || with_results);
            self.world_gave_way = gives_way;
            return Ration { maps: usize::from(gives_way && due), until_ms: 0.0, motion: !gives_way };
        }
        let maps = if skips { 0 } else { (visible.count() / FRAMES_A_TURN).max(1) };
        // In fast play, results that have a frame to themselves come with no step, so nothing has moved.
        let motion = !(skips && with_results && racing && pace.is_tight() && !state.editing);
        // A field that changes is slow to paint. After a long step it waits for the next frame, which only finishes scores.
        let after_long_step = outran && stale == Some(Refresh::EachStep) && state.run.is_scoring();
        self.owes_world = motion && racing && after_long_step && state.changes_in_time();
        let motion = motion && !self.owes_world;
        Ration { maps, until_ms: if skips { 0.0 } else { pace.allowance_ms }, motion }
    }

    /// Paints the canvases that are both out of date and in sight. Returns whether it has left work for later frames.
    ///
    /// With a `pace` to keep, maps take turns once the frame's time is spent.
    pub fn paint(
        &mut self,
        state: &mut PlayerState,
        surfaces: &[Rc<Surface>],
        stale: Option<Refresh>,
        began: f64,
        pace: Option<Pace>,
    ) -> bool {
        if state.clock.playing {
            Pace::painting_begins();
        }
        let racing = state.clock.is_racing();
        let resting = !(state.clock.playing || state.editing);
        for surface in surfaces {
            surface.painted.set(surface.painted.get() && stale < Some(surface.refresh()));
            surface.described.set(surface.described.get() && stale != Some(Refresh::WithResults));
        }
        let all = Ration { maps: usize::MAX, until_ms: PAINT_UNTIL_MS, motion: true };
        let mut ration =
            pace.map_or(all, |pace| self.ration(state, surfaces, stale, pace, pace.is_outrun(now() - began)));
        let mut unseen = 0;
        let mut left_out = None;
        let mut painted = 0;
        let first = std::mem::take(&mut self.next_surface).min(surfaces.len());
        for (place, surface) in surfaces.iter().enumerate().cycle().skip(first).take(surfaces.len()) {
            let visible = surface.is_visible();
            let refresh = surface.refresh();
            if visible && !surface.painted.get() && (ration.motion || refresh != Refresh::EachFrame) {
                let spent = now() - began;
                let takes_turns = refresh != Refresh::EachFrame;
                // In fast play a chart is work enough for one frame.
                let alone = racing && refresh == Refresh::WithResults;
                let waits =
                    (takes_turns && painted >= ration.maps && spent >= ration.until_ms) || (alone && painted > 0);
                if waits || (painted > 0 && spent >= PAINT_UNTIL_MS) {
                    left_out = left_out.or(Some(place));
                    continue;
                }
                if alone && pace.is_some() {
                    ration.maps = 0;
                    ration.until_ms = 0.0;
                }
                painted += usize::from(takes_turns);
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
