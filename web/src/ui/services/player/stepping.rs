//! The steps that a frame of play takes, and the scoring that they leave to later frames.

use super::{clock::Speed, pace::Pace, state::PlayerState};
use crate::ui::platform::browser::now;

/// Time a frame may spend on play at full speed.
const FASTEST_MS: f64 = 8.0;
/// A step that takes this long leaves its painting to a frame of its own.
const OVERRUN_MS: f64 = 17.0;
/// A step's scores may take this many short frames. After them, or after a step that overran, they get long ones.
const SHORT_SCORING_FRAMES: u32 = 4;
const LONG_SCORING_MS: f64 = 30.0;

#[derive(Default)]
pub struct Stepping {
    /// Whether the last step overran, and has not been painted.
    pub overran: bool,
    /// How many more short frames its scores may take.
    short_frames: u32,
}

impl Stepping {
    /// Goes on with scores that did not fit their step's frame. Returns whether there were any.
    pub fn resume_scoring(&mut self, state: &mut PlayerState, began: f64, pace: Pace) -> bool {
        let unfinished = state.run.is_scoring();
        if unfinished {
            let until = if self.short_frames > 0 { pace.allowance_ms } else { LONG_SCORING_MS };
            self.short_frames = self.short_frames.saturating_sub(1);
            state.run.score(&|| now() - began < until);
        }
        unfinished
    }

    /// Whether the last step took more than its own frame.
    pub fn spilled(&self) -> bool {
        self.short_frames < SHORT_SCORING_FRAMES
    }

    /// Takes one step, or at full speed as many as fit.
    pub fn play(&mut self, state: &mut PlayerState, began: f64, pace: Pace) {
        let fastest = state.clock.speed == Speed::Fastest;
        let clock = &mut state.clock;
        while clock.step < clock.last {
            // At full speed no pace has to be kept.
            state.run.play(&|| fastest || now() - began < pace.allowance_ms);
            clock.step += 1;
            if !fastest || now() - began >= FASTEST_MS {
                break;
            }
        }
        clock.tick();
        if clock.step == clock.last {
            clock.playing = false;
            clock.ran_out = true;
        }
        // Compared methods take their step in slices, in the frames that follow.
        self.overran = now() - began >= OVERRUN_MS || !state.run.is_ready();
        self.short_frames = if self.overran { 0 } else { SHORT_SCORING_FRAMES };
    }
}
