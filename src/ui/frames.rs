//! The one animation loop. It works in slices, paints, and sleeps when nothing is left to do.

use super::{
    browser::{self, now},
    clock::Speed,
    live::{self, Topic},
    state::{self, Page},
    storage, surface,
};
use std::cell::Cell;
use wasm_bindgen::prelude::*;

/// Time a frame may spend on reaching the step to show, on play at full speed, and on curves.
const APPROACH_MS: f64 = 25.0;
const FASTEST_MS: f64 = 8.0;
const FILL_MS: f64 = 14.0;
const FILL_WHILE_PLAYING_MS: f64 = 3.0;
/// A step that takes this long leaves its painting to a frame of its own.
const OVERRUN_MS: f64 = 17.0;
/// Figures and curves change no faster than people read.
const FIGURES_EVERY_MS: f64 = 150.0;

/// What has changed since the canvases were painted. Each level includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stale {
    Nothing,
    World,
    Maps,
    Figures,
    Everything,
}

thread_local! {
    static FRAME: Closure<dyn Fn()> = Closure::new(frame);
    static AWAKE: Cell<bool> = const { Cell::new(false) };
    static STALE: Cell<Stale> = const { Cell::new(Stale::Everything) };
    static OVERRAN: Cell<bool> = const { Cell::new(false) };
    static FIGURES_OWED: Cell<bool> = const { Cell::new(false) };
    static FIGURES_AT: Cell<f64> = const { Cell::new(0.0) };
}

/// Asks for a frame. A hidden tab gets none, and so does no work.
pub fn wake() {
    if !AWAKE.replace(true) {
        let _ = FRAME.with(|frame| browser::window().request_animation_frame(frame.as_ref().unchecked_ref()));
    }
}

pub fn repaint(stale: Stale) {
    if stale > STALE.get() {
        STALE.set(stale);
    }
    wake();
}

pub fn repaint_all() {
    repaint(Stale::Everything);
}

fn frame() {
    let (news, busy) = state::with(work);
    news.into_iter().for_each(live::notify);
    AWAKE.set(false);
    if busy {
        wake();
    }
}

/// Returns what the controls must hear of, and whether another frame is needed.
fn work(page: &mut Page) -> (Vec<Topic>, bool) {
    let began = now();
    approach(page, began);
    page.run.lagging = !page.run.is_ready();
    if page.run.lagging {
        // The canvases keep their last good picture.
        return (vec![Topic::Clock], true);
    }
    let mut news = Vec::new();
    // At full speed no pace has to be kept, so the figures get a frame to themselves.
    let figures_due = FIGURES_OWED.get() && began - FIGURES_AT.get() >= FIGURES_EVERY_MS;
    let resting = OVERRAN.replace(false) || (figures_due && page.clock.speed == Speed::Fastest);
    if !resting && page.clock.is_due() && page.gesture.is_none() {
        play(page, began);
        if !page.clock.playing {
            news.push(Topic::Edits);
            storage::keep_soon(page);
        }
        if now() - began >= OVERRUN_MS {
            OVERRAN.set(true);
            return (news, true);
        }
    }
    let (budget, mut filling) = (if page.clock.playing { FILL_WHILE_PLAYING_MS } else { FILL_MS }, true);
    while filling && now() - began < budget {
        filling = page.run.fill();
        FIGURES_OWED.set(FIGURES_OWED.get() || filling);
    }
    let gliding = page.clock.glide() < 1.0;
    let busy = page.clock.playing || filling || gliding;
    let mut stale = STALE.replace(if gliding { Stale::World } else { Stale::Nothing });
    if stale == Stale::Everything || figures_due || (FIGURES_OWED.get() && !busy) {
        stale = stale.max(Stale::Figures);
        FIGURES_OWED.set(false);
        FIGURES_AT.set(began);
        page.run.take_figures();
        news.push(if page.notice_lesson_goal() { Topic::Edits } else { Topic::Clock });
        news.push(Topic::Results);
    }
    let unfinished = surface::paint(page, stale);
    (news, busy || unfinished)
}

/// Stops before a piece of work that would overrun, if it took as long as the last.
fn approach(page: &mut Page, began: f64) {
    let mut before = began;
    while page.run.approach() {
        let after = now();
        if (after - began) + (after - before) >= APPROACH_MS {
            break;
        }
        before = after;
    }
}

fn play(page: &mut Page, began: f64) {
    let last = page.scenario().steps;
    while page.editor.step < last {
        page.run.play();
        page.editor.step += 1;
        if page.clock.speed != Speed::Fastest || now() - began >= FASTEST_MS {
            break;
        }
    }
    page.clock.tick();
    if page.editor.step == last {
        (page.clock.playing, page.clock.ran_out) = (false, true);
    }
    FIGURES_OWED.set(true);
    repaint(Stale::Maps);
}
