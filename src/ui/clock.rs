//! Play, pause and pace.

use super::{browser, state::Page};

const SINGLE_STEP_GLIDE_MS: f64 = 300.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Speed {
    PerSecond(u8),
    EachFrame,
    Fastest,
}

impl Speed {
    /// A pace that shows a run of this length in good time.
    pub fn suiting(steps: usize) -> Self {
        match steps {
            ..=60 => Self::PerSecond(3),
            61..=400 => Self::PerSecond(10),
            _ => Self::EachFrame,
        }
    }

    fn interval_ms(self) -> f64 {
        if let Self::PerSecond(rate) = self { 1000.0 / f64::from(rate) } else { 0.0 }
    }
}

pub struct Clock {
    pub playing: bool,
    /// Play stopped at the end of the run, and goes on if an edit lengthens it.
    pub ran_out: bool,
    pub speed: Speed,
    stepped_at: f64,
    glide_ms: f64,
}

impl Clock {
    pub fn new() -> Self {
        Self { playing: false, ran_out: false, speed: Speed::PerSecond(3), stepped_at: f64::MIN, glide_ms: 0.0 }
    }

    pub fn play(&mut self) {
        (self.playing, self.ran_out) = (true, false);
    }

    pub fn pause(&mut self) {
        (self.playing, self.ran_out) = (false, false);
    }

    /// Whether every frame has a step to take.
    pub fn is_racing(&self) -> bool {
        self.playing && self.speed.interval_ms() == 0.0
    }

    pub fn is_due(&self) -> bool {
        self.playing && browser::now() - self.stepped_at >= self.speed.interval_ms()
    }

    /// Notes that a step has just been taken.
    pub fn tick(&mut self) {
        let glide_ms = if self.playing { self.speed.interval_ms() } else { SINGLE_STEP_GLIDE_MS };
        self.stepped_at = browser::now();
        self.glide_ms = if glide_ms == 0.0 || browser::prefers_stillness() { 0.0 } else { glide_ms };
    }

    /// How far the agents have come from the step before, from 0 to 1.
    pub fn glide(&self) -> f64 {
        if self.glide_ms == 0.0 { 1.0 } else { ((browser::now() - self.stepped_at) / self.glide_ms).min(1.0) }
    }
}

impl Page {
    pub fn toggle_play(&mut self) {
        if self.clock.playing {
            return self.clock.pause();
        }
        if self.editor.step == self.scenario().steps {
            self.editor.step = 0;
        }
        self.clock.play();
    }

    pub fn seek(&mut self, step: usize) {
        self.clock.pause();
        self.clock.glide_ms = 0.0;
        self.editor.step = step.min(self.scenario().steps);
    }

    pub fn step_on(&mut self) {
        let step = self.editor.step;
        self.seek(step + 1);
        if self.editor.step > step {
            self.clock.tick();
        }
    }

    pub fn step_back(&mut self) {
        self.seek(self.editor.step.saturating_sub(1));
    }

    /// Back to step 0, playing on if it was playing.
    pub fn restart(&mut self) {
        let playing = self.clock.playing;
        self.seek(0);
        self.clock.playing = playing;
    }
}
