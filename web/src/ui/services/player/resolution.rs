//! Lowers the resolution of moving pictures on a device that cannot draw them in time. Still pictures are always sharp.

use crate::ui::platform::browser::now;
use gloo_timers::callback::Timeout;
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

/// Call it as a frame's painting starts. A timer fires only once the browser has finished that frame.
pub fn time_this_frame(ratio: f64) {
    let (began, ratio) = (now(), while_moving(ratio));
    if ratio > 1.0 {
        Timeout::new(0, move || {
            let (most, tally) = STATE.get();
            let tally =
                if now() - began > SLOW_MS { tally + (now() - began) / SLOW_MS } else { (tally - FORGIVEN).max(0.0) };
            STATE.set(if tally < 5.0 { (most, tally) } else { (if ratio > 1.5 { 1.5 } else { 1.0 }, 0.0) });
        })
        .forget();
    }
}
