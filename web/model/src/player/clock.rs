//! The step shown, and the pace at which it moves.

const SINGLE_STEP_GLIDE_MS: f64 = 450.0;
/// A step that comes up to this late is made up for by those after it.
const MOST_LATE_MS: f64 = 100.0;
/// A message takes about this long to cross a link on screen, however quickly steps pass.
const MESSAGE_MS: f64 = 1200.0;
/// Where messages rest on their links while the clock stands still.
const MESSAGE_AT_REST: f64 = 0.3;

#[derive(Clone, Copy, Debug, PartialEq)]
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
            61..=150 => Self::PerSecond(5),
            151..=400 => Self::PerSecond(10),
            _ => Self::EachFrame,
        }
    }

    fn interval_ms(self) -> f64 {
        if let Self::PerSecond(rate) = self { 1000.0 / f64::from(rate) } else { 0.0 }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Clock {
    pub step: usize,
    /// The run's last step.
    pub last: usize,
    pub playing: bool,
    pub speed: Speed,
    /// Play stopped at the end of the run, and goes on if an edit lengthens it.
    pub ran_out: bool,
    /// The time as it was last told, in milliseconds, and whether the user welcomes motion.
    now: f64,
    glides: bool,
    stepped_at: f64,
    glide_ms: f64,
}

impl Clock {
    pub fn new(step: usize, last: usize, playing: bool) -> Self {
        let speed = Speed::suiting(last);
        Self { step, last, playing, speed, ran_out: false, now: 0.0, glides: true, stepped_at: f64::MIN, glide_ms: 0.0 }
    }

    pub fn set_time(&mut self, now: f64, glides: bool) {
        self.now = now;
        self.glides = glides;
    }

    /// At the end of the run, it starts again.
    pub fn play(&mut self) {
        self.playing = true;
        self.ran_out = false;
        if self.step == self.last {
            self.step = 0;
        }
    }

    pub fn pause(&mut self) {
        self.playing = false;
        self.ran_out = false;
    }

    pub fn toggle(&mut self) {
        if self.playing { self.pause() } else { self.play() }
    }

    pub fn seek(&mut self, step: usize) {
        self.pause();
        self.step = step.min(self.last);
        self.glide_ms = 0.0;
    }

    pub fn step_on(&mut self) {
        let before = self.step;
        self.seek(before + 1);
        if self.step > before {
            self.tick();
        }
    }

    pub fn step_back(&mut self) {
        self.seek(self.step.saturating_sub(1));
    }

    /// Back to step 0, playing on if it was playing.
    pub fn restart(&mut self) {
        self.step = 0;
        self.ran_out = false;
        self.glide_ms = 0.0;
    }

    /// Whether every frame has a step to take.
    pub fn is_racing(&self) -> bool {
        self.playing && self.speed.interval_ms() == 0.0
    }

    pub(super) fn is_due(&self) -> bool {
        self.playing && self.now - self.stepped_at >= self.speed.interval_ms()
    }

    /// Notes that a step has just been taken. Play ends with the last.
    pub(super) fn tick(&mut self) {
        let glide_ms = if self.playing { self.speed.interval_ms() } else { SINGLE_STEP_GLIDE_MS };
        // Counting from when the step was due keeps the pace true, whatever the frame rate.
        let on_time = self.playing && self.now - self.stepped_at < glide_ms + MOST_LATE_MS;
        self.stepped_at = if on_time { self.stepped_at + glide_ms } else { self.now };
        self.glide_ms = if self.glides { glide_ms } else { 0.0 };
        if self.playing && self.step == self.last {
            self.playing = false;
            self.ran_out = true;
        }
    }

    /// How far the agents have come from the step before, from 0 to 1.
    pub fn glide(&self) -> f64 {
        if self.glide_ms == 0.0 { 1.0 } else { ((self.now - self.stepped_at) / self.glide_ms).clamp(0.0, 1.0) }
    }

    /// How far messages have come along their links, from 0 to 1.
    pub fn message_progress(&self) -> f64 {
        match (self.playing && self.glide_ms > 0.0, self.glide()) {
            (true, glide) => ((self.step as f64 + glide) / (MESSAGE_MS / self.glide_ms).round().max(1.0)).fract(),
            (false, 1.0) => MESSAGE_AT_REST,
            (false, glide) => (MESSAGE_AT_REST + glide).fract(),
        }
    }
}
