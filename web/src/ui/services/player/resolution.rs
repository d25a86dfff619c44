//! Lowers the resolution of moving pictures on a device that cannot draw them in time. Still pictures are always sharp.

use crate::ui::platform::appearance::Appearance;
use std::cell::Cell;

/// Painting that takes this long is slow. The browser's own share of it counts, which is most of it without a GPU.
const SLOW_MS: f64 = 24.0;
/// A slow frame adds its multiple of that to a tally, and a quick one takes this away. At five the resolution drops.
const FORGIVEN: f64 = 0.05;

thread_local! {
    /// The most device pixels to a CSS pixel, and the tally.
    static STATE: Cell<(f64, f64)> = const { Cell::new((f64::INFINITY, 0.0)) };
}

/// The device pixels to a CSS pixel for a moving picture, on a screen that has `ratio`.
pub fn while_moving(ratio: f64) -> f64 {
    ratio.min(STATE.get().0)
}

/// Counts a frame whose painting took so long.
pub fn note_painting(ms: f64) {
    let ratio = while_moving(Appearance::current().ratio);
    let (most, tally) = STATE.get();
    if ratio > 1.0 {
        let tally = if ms > SLOW_MS { tally + ms / SLOW_MS } else { (tally - FORGIVEN).max(0.0) };
        STATE.set(if tally < 5.0 { (most, tally) } else { (if ratio > 1.5 { 1.5 } else { 1.0 }, 0.0) });
    }
}
