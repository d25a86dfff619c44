//! Decides what a player does in each animation frame. The budgets are fixed, and the time comes from a clock that the
//! caller gives, so the same costs lead to the same frames on every machine.
//!
//! A frame first brings the run to the clock's step. In play it then does one [`Job`], and the canvases take turns in
//! the time that is left. After an edit or a seek, and while paused, a frame may be longer and paints all that it can.

use super::clock::{Clock, Speed};
use lidgpr::unstable::simulation::record::HasTime;
use std::{cell::Cell, rc::Rc};

// Budgets count from the start of the frame. The browser needs the rest of a frame's 16.7 ms to lay out and draw.
/// In play, the engine stops here, to leave time for painting.
const ENGINE_MS: f64 = 4.0;
const SHORT_FRAME_MS: f64 = 8.0;
/// While nothing can move, the engine works this long.
const CATCH_UP_MS: f64 = 25.0;
/// With that, a frame still stays under the 50 ms at which input feels held up.
const LONG_FRAME_MS: f64 = 38.0;
/// Play waits this many short frames for one step's scores, and then gives them long ones.
const SHORT_SCORING_FRAMES: u32 = 4;
/// However slow the machine, every canvas gets its turn within about so many frames.
const FRAMES_A_TURN: usize = 8;
/// Scores and curves change no faster than people read, and more seldom where each change costs play a step.
const RESULTS_EVERY_MS: f64 = 150.0;
const RACING_RESULTS_EVERY_MS: f64 = 500.0;
const HIDDEN_LABELS_A_FRAME: usize = 16;

/// Gives the time in milliseconds.
pub type Now<'a> = &'a (dyn Fn() -> f64 + Sync);

/// A run, as work that comes in small pieces.
pub trait Work {
    fn clock(&mut self) -> &mut Clock;
    /// Whether a drag on the world holds the clock.
    fn is_held(&self) -> bool;
    /// Whether a drag of any kind is changing the scenario.
    fn is_editing(&self) -> bool;
    /// Whether the run is at the clock's step.
    fn is_ready(&mut self) -> bool;
    /// One piece of work towards the clock's step. Returns `false` when there is none left.
    fn approach(&mut self) -> bool;
    /// Takes one step, and scores as much of it as there is time for.
    fn step(&mut self, has_time: HasTime);
    /// Whether the step shown has scores left to work out.
    fn is_scoring(&mut self) -> bool;
    fn score(&mut self, has_time: HasTime);
    /// One piece of work on the curves and the baselines. Returns `false` when there is none left.
    fn fill(&mut self) -> bool;
    /// Makes the scores of the step shown the ones that the page's text gives.
    fn publish(&mut self);
}

/// How often a picture changes. Each level is also repainted whenever those after it are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Refresh {
    /// While robots glide and messages travel.
    EachFrame,
    EachStep,
    /// As curves and scores come in, a few times a second.
    WithResults,
}

/// Whether a canvas's picture and its label are up to date.
#[derive(Default)]
pub struct Freshness {
    pub painted: Cell<bool>,
    pub described: Cell<bool>,
}

/// A picture of the work.
pub trait Canvas<W> {
    fn refresh(&self) -> Refresh;
    fn is_visible(&self) -> bool;
    fn freshness(&self) -> &Freshness;
    fn paint(&self, work: &mut W);
    /// Writes its label for screen readers.
    fn describe(&self, work: &mut W);
}

/// One animation frame, whose time all the players on a page share.
#[derive(Default)]
pub struct Frame {
    timestamp: Option<f64>,
    began: f64,
    /// How many players were left behind their clocks by the frame before, and by this one.
    lagged_before: u32,
    lagging: u32,
}

impl Frame {
    /// Each player calls this with the browser's timestamp for the frame. The first one starts the frame's time.
    pub fn enter(&mut self, timestamp: f64, now: f64) {
        if self.timestamp != Some(timestamp) {
            *self = Self { timestamp: Some(timestamp), began: now, lagged_before: self.lagging, lagging: 0 };
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Outcome {
    /// Whether it needs another frame.
    pub busy: bool,
    /// Whether a whole frame's work was not enough to reach the clock's step. The canvases keep their last picture.
    pub lagging: bool,
    pub new_results: bool,
}

/// What a frame of play is for. Each is work enough for one frame, and the first that is due is done.
#[derive(Clone, Copy, PartialEq)]
enum Job {
    /// Paints a step that took more than its own frame.
    ShowStep,
    /// Goes on with scores that did not fit their step's frame.
    Score,
    /// Changes the page's text, which the browser must then lay out.
    Publish,
    PaintCharts,
    Step,
}

#[derive(Default)]
pub struct Scheduler {
    /// The slowest kind of picture that is out of date.
    stale: Option<Refresh>,
    /// Whether scores and curves have changed since they were published, and when that was.
    results_owed: bool,
    published_at: f64,
    /// Whether the latest step has yet to be painted, and how many frames its scores have taken.
    step_unseen: bool,
    scoring_frames: u32,
    /// The canvas whose turn is next.
    turn: usize,
}

impl Scheduler {
    /// Notes a change that the next frame must show.
    pub fn mark(&mut self, stale: Refresh) {
        self.stale = self.stale.max(Some(stale));
    }

    pub fn run<W: Work>(
        &mut self,
        work: &mut W,
        canvases: &[Rc<impl Canvas<W>>],
        frame: &mut Frame,
        now: Now,
    ) -> Outcome {
        let began = frame.began;
        let spent = || now() - began;
        // Players that lag share the time, so that a slow run starves no other.
        let share = CATCH_UP_MS / f64::from(frame.lagged_before.max(1));
        repeat(&spent, CATCH_UP_MS.min(spent() + share), || work.approach());
        if !work.is_ready() {
            frame.lagging += 1;
            return Outcome { busy: true, lagging: true, new_results: false };
        }

        // A figure that nobody can see waits.
        let watched = canvases.is_empty() || canvases.iter().any(|canvas| canvas.is_visible());
        let job = if watched && work.clock().playing { self.next_job(work, canvases, began) } else { None };
        match job {
            Some(Job::Score) => self.score(work, &spent),
            Some(Job::Step) => self.step(work, &spent),
            _ => {}
        }
        self.step_unseen = job == Some(Job::Step) && (!work.is_ready() || spent() >= CATCH_UP_MS);
        if self.step_unseen {
            return Outcome { busy: true, ..Outcome::default() };
        }

        let playing = watched && work.clock().playing;
        let for_results = matches!(job, Some(Job::Publish | Job::PaintCharts));
        let filling = for_results || self.fill(work, &spent, if playing { ENGINE_MS } else { SHORT_FRAME_MS });
        if !playing && self.results_owed && (!filling || began - self.published_at >= RESULTS_EVERY_MS) {
            self.mark(Refresh::WithResults);
        }
        let gliding = work.clock().glide() < 1.0;
        let stale = std::mem::replace(&mut self.stale, gliding.then_some(Refresh::EachFrame));
        let all_stale = stale == Some(Refresh::WithResults);
        let new_results = all_stale || job == Some(Job::Publish);
        if new_results {
            work.publish();
            self.results_owed = false;
            self.published_at = began;
        }
        expire(canvases, stale, new_results);

        paint_all(work, canvases, Refresh::EachFrame);
        let unpainted = match job {
            _ if all_stale || !playing => self.take_turns(work, canvases, &spent, LONG_FRAME_MS, None),
            Some(Job::ShowStep) => self.take_turns(work, canvases, &spent, LONG_FRAME_MS, None),
            Some(Job::Publish) => true,
            Some(Job::PaintCharts) => {
                self.take_turns(work, canvases, &spent, SHORT_FRAME_MS, Some(Refresh::WithResults))
            }
            _ => self.take_turns(work, canvases, &spent, SHORT_FRAME_MS, Some(Refresh::EachStep)),
        };
        let undescribed = describe(work, canvases);
        Outcome { busy: playing || filling || gliding || unpainted || undescribed, lagging: false, new_results }
    }

    fn next_job<W: Work>(&self, work: &mut W, canvases: &[Rc<impl Canvas<W>>], began: f64) -> Option<Job> {
        let pause = if work.clock().is_racing() { RACING_RESULTS_EVERY_MS } else { RESULTS_EVERY_MS };
        // After an edit everything is published and painted anyway, and play must not wait for a drag to end.
        let undisturbed = self.stale < Some(Refresh::WithResults);
        if self.step_unseen {
            Some(Job::ShowStep)
        } else if work.is_scoring() {
            Some(Job::Score)
        } else if undisturbed && self.results_owed && began - self.published_at >= pause {
            Some(Job::Publish)
        } else if undisturbed && canvases.iter().any(|canvas| awaits_paint(&**canvas, Some(Refresh::WithResults))) {
            Some(Job::PaintCharts)
        } else {
            (work.clock().is_due() && !work.is_held()).then_some(Job::Step)
        }
    }

    /// Takes one step, or at full speed as many as fit, each with all its scores.
    fn step(&mut self, work: &mut impl Work, spent: Now) {
        let fastest = work.clock().speed == Speed::Fastest;
        while work.clock().step < work.clock().last {
            work.step(&|| fastest || spent() < ENGINE_MS);
            work.clock().step += 1;
            if !fastest || spent() >= SHORT_FRAME_MS {
                break;
            }
        }
        work.clock().tick();
        self.scoring_frames = 0;
        self.results_owed = true;
        self.mark(if work.clock().playing { Refresh::EachStep } else { Refresh::WithResults });
    }

    fn score(&mut self, work: &mut impl Work, spent: Now) {
        let budget = if self.scoring_frames < SHORT_SCORING_FRAMES { ENGINE_MS } else { CATCH_UP_MS };
        self.scoring_frames += 1;
        work.score(&|| spent() < budget);
    }

    /// Returns whether work may be left.
    fn fill(&mut self, work: &mut impl Work, spent: Now, budget: f64) -> bool {
        let piece = || {
            let worked = work.fill();
            self.results_owed |= worked;
            worked
        };
        spent() >= budget || repeat(spent, budget, piece)
    }

    /// Paints the stale canvases of one kind, or of any, in turn. Returns whether some are left.
    fn take_turns<W>(
        &mut self,
        work: &mut W,
        canvases: &[Rc<impl Canvas<W>>],
        spent: Now,
        budget: f64,
        kind: Option<Refresh>,
    ) -> bool {
        let visible = canvases.iter().filter(|canvas| canvas.is_visible());
        let least = visible.filter(|canvas| kind.is_none_or(|kind| canvas.refresh() == kind)).count() / FRAMES_A_TURN;
        let order = (0..canvases.len()).map(|place| (self.turn + place) % canvases.len());
        let waiting: Vec<usize> = order.filter(|&place| awaits_paint(&*canvases[place], kind)).collect();
        let mut waiting = waiting.into_iter();
        let mut paint_next = || {
            let Some(place) = waiting.next() else { return false };
            paint(work, &*canvases[place]);
            // Charts have frames of their own, which must not cost the maps their order.
            if kind != Some(Refresh::WithResults) {
                self.turn = place + 1;
            }
            true
        };
        (1..least).for_each(|_| _ = paint_next());
        repeat(spent, budget, paint_next);
        waiting.len() > 0
    }
}

/// Does one piece of work, and then more until a piece as long as the last would overrun the budget. Returns `false` if
/// the work ran out first.
fn repeat(spent: Now, budget: f64, mut piece: impl FnMut() -> bool) -> bool {
    let mut before = spent();
    while piece() {
        let after = spent();
        if after + (after - before) > budget {
            return true;
        }
        before = after;
    }
    false
}

fn expire<W>(canvases: &[Rc<impl Canvas<W>>], stale: Option<Refresh>, new_results: bool) {
    for canvas in canvases {
        let refresh = canvas.refresh();
        if stale >= Some(refresh) || (new_results && refresh == Refresh::WithResults) {
            canvas.freshness().painted.set(false);
        }
        if new_results {
            canvas.freshness().described.set(false);
        }
    }
}

fn awaits_paint<W>(canvas: &impl Canvas<W>, kind: Option<Refresh>) -> bool {
    canvas.is_visible() && !canvas.freshness().painted.get() && kind.is_none_or(|kind| canvas.refresh() == kind)
}

fn paint<W>(work: &mut W, canvas: &impl Canvas<W>) {
    canvas.paint(work);
    canvas.freshness().painted.set(true);
}

fn paint_all<W>(work: &mut W, canvases: &[Rc<impl Canvas<W>>], kind: Refresh) {
    for canvas in canvases.iter().filter(|canvas| awaits_paint(&***canvas, Some(kind))) {
        paint(work, &**canvas);
    }
}

/// Renews the labels. A screen reader can reach a canvas that is out of sight, so those follow once all is at rest.
/// Returns whether some are left.
fn describe<W: Work>(work: &mut W, canvases: &[Rc<impl Canvas<W>>]) -> bool {
    if work.clock().is_racing() {
        return false;
    }
    let resting = !(work.clock().playing || work.is_editing());
    let outdated = canvases.iter().filter(|canvas| !canvas.freshness().described.get());
    let (visible, hidden): (Vec<_>, Vec<_>) = outdated.partition(|canvas| canvas.is_visible());
    for canvas in visible.iter().chain(hidden.iter().take(if resting { HIDDEN_LABELS_A_FRAME } else { 0 })) {
        canvas.describe(work);
        canvas.freshness().described.set(true);
    }
    resting && hidden.len() > HIDDEN_LABELS_A_FRAME
}
