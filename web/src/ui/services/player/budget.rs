//! Shares the time of one animation frame among all the players on a page.

use crate::ui::platform::browser::now;
use std::cell::Cell;

/// The time that a frame may spend on bringing runs to the steps that they should show.
const APPROACH_MS: f64 = 25.0;

#[derive(Clone, Copy)]
struct Frame {
    timestamp: f64,
    began: f64,
    /// How many players ran out of time in the frame before, and in this one.
    lagged: [u32; 2],
}

thread_local! {
    static FRAME: Cell<Frame> = const { Cell::new(Frame { timestamp: f64::NAN, began: 0.0, lagged: [0; 2] }) };
}

/// When the first player began work on the frame with this timestamp.
pub fn frame_began(timestamp: f64) -> f64 {
    let latest = FRAME.get();
    if latest.timestamp != timestamp {
        FRAME.set(Frame { timestamp, began: now(), lagged: [latest.lagged[1], 0] });
    }
    FRAME.get().began
}

/// Does pieces of work until there are none left or this player's share is spent, so that a slow run starves no other.
///
/// It stops before a piece that would overrun, if that took as long as the last.
pub fn approach(mut work: impl FnMut() -> bool) {
    let Frame { began, lagged: [waiting, so_far], .. } = FRAME.get();
    let mut before = now();
    let deadline = (before + APPROACH_MS / f64::from(waiting.max(1))).min(began + APPROACH_MS);
    while work() {
        let after = now();
        if after + (after - before) >= deadline {
            return FRAME.set(Frame { lagged: [waiting, so_far + 1], ..FRAME.get() });
        }
        before = after;
    }
}
