//! Learns from the length of past frames how much work a frame of play can take on this device.

use super::resolution;
use crate::ui::platform::browser::now;
use gloo_timers::callback::Timeout;
use std::cell::Cell;

/// The allowance grows after a frame shorter than the first of these, and shrinks after one longer than the second.
const AIM_MS: [f64; 2] = [11.5, 13.5];
const ALLOWANCE_MS: [f64; 2] = [2.5, 12.0];
const OUTRUN_MS: f64 = 0.7;
/// After a frame longer than this, there is no room for anything extra.
const ROOMY_MS: f64 = 7.0;
/// Each frame longer than this adds one to the strain, which then takes 200 frames to wear off.
const SLOW_MS: f64 = 24.0;
const STRAINED: f64 = 3.0;

#[derive(Clone, Copy)]
pub struct Pace {
    /// Work that can wait, such as scoring, does so once this much of a frame has gone.
    pub allowance_ms: f64,
    last_ms: f64,
    strain: f64,
    /// When the frame being timed began, and when its painting did.
    began: f64,
    painting_began: Option<f64>,
}

thread_local! {
    static PACE: Cell<Pace> = const { Cell::new(Pace { allowance_ms: 6.0, last_ms: 0.0, strain: 0.0, began: 0.0, painting_began: None }) };
}

impl Pace {
    /// The pace for the frame that began then. With `timed`, this frame will count towards later ones.
    pub fn of_frame(began: f64, timed: bool) -> Self {
        if timed && PACE.get().began != began {
            PACE.set(Self { began, painting_began: None, ..PACE.get() });
            // A timer fires only once the browser has done its own share of the frame.
            Timeout::new(0, move || Self::frame_ends(began)).forget();
        }
        PACE.get()
    }

    pub fn painting_begins() {
        PACE.set(Self { painting_began: PACE.get().painting_began.or(Some(now())), ..PACE.get() });
    }

    fn frame_ends(began: f64) {
        let pace = PACE.get();
        pace.painting_began.into_iter().for_each(|began| resolution::note_painting(now() - began));
        PACE.set(pace.after(now() - began));
    }

    fn after(self, last_ms: f64) -> Self {
        let change = if last_ms < AIM_MS[0] { 0.1 } else { (0.3 * (AIM_MS[1] - last_ms)).clamp(-2.0, 0.0) };
        let allowance_ms = (self.allowance_ms + change).clamp(ALLOWANCE_MS[0], ALLOWANCE_MS[1]);
        let strain = (self.strain + if last_ms > SLOW_MS { 1.0 } else { -0.005 }).clamp(0.0, STRAINED + 2.0);
        Self { allowance_ms, last_ms, strain, ..self }
    }

    /// Whether work that cannot wait has taken a frame well past its allowance.
    pub fn is_outrun(self, spent_ms: f64) -> bool {
        spent_ms > self.allowance_ms + OUTRUN_MS
    }

    pub fn is_tight(self) -> bool {
        self.last_ms > ROOMY_MS
    }

    /// Whether the device is so slow that a frame should paint one canvas only.
    pub fn is_strained(self) -> bool {
        self.strain >= STRAINED
    }
}
