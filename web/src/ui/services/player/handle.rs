//! The handle by which components hold a player. It asks for animation frames only while there is work.

use super::surface::Surface;
use crate::ui::platform::{appearance, browser};
use gloo_events::EventListener;
use gloo_render::{AnimationFrame, request_animation_frame};
use lidgpr::unstable::world::Point;
use lidgpr_model::{
    editor::reducer::WorkState,
    player::{
        clock::Clock,
        scheduler::{Canvas, Frame, Outcome, Refresh, Scheduler},
        state::{PlayerOptions, PlayerState},
    },
};
use std::{
    cell::{Cell, RefCell},
    rc::{Rc, Weak},
};
use yew::Callback;

thread_local! {
    static FRAME: RefCell<Frame> = RefCell::default();
}

#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    /// The step, play and pause, and progress towards the step, a few times a second.
    Clock,
    /// Only finished results, so that the last good ones stay while the run catches up.
    Results,
}

type Listener = (Topic, Callback<()>);

/// A listener, which is called until this is dropped.
pub type Subscription = Rc<Listener>;

#[derive(Clone)]
pub struct Player(Rc<Shared>);

struct Shared {
    state: RefCell<PlayerState>,
    scheduler: RefCell<Scheduler>,
    surfaces: RefCell<Vec<Weak<Surface>>>,
    listeners: RefCell<Vec<Weak<Listener>>>,
    frame: RefCell<Option<AnimationFrame>>,
    /// Whether any of its canvases has been on screen. Until then a figure far down a page costs nothing.
    seen: Cell<bool>,
    _appearance: EventListener,
}

impl PartialEq for Player {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// The ones that are still alive.
fn living<T>(list: &RefCell<Vec<Weak<T>>>) -> Vec<Rc<T>> {
    list.borrow_mut().retain(|entry| entry.strong_count() > 0);
    list.borrow().iter().filter_map(Weak::upgrade).collect()
}

fn tell_time(clock: &mut Clock) {
    clock.set_time(browser::now(), !browser::prefers_reduced_motion());
}

impl Player {
    pub fn new(work: &WorkState, options: PlayerOptions) -> Self {
        let player = Self(Rc::new_cyclic(|this: &Weak<Shared>| {
            let this = this.clone();
            let repaint = move || this.upgrade().into_iter().for_each(|this| Self(this).repaint(Refresh::WithResults));
            let state = RefCell::new(PlayerState::new(work, options));
            Shared {
                state,
                scheduler: RefCell::default(),
                surfaces: RefCell::default(),
                listeners: RefCell::default(),
                frame: RefCell::default(),
                seen: Cell::default(),
                _appearance: appearance::watch(repaint),
            }
        }));
        player.repaint(Refresh::WithResults);
        player
    }

    /// Reads the state. Working out a map needs `&mut`, and nothing else should be changed through it.
    pub fn with<R>(&self, read: impl FnOnce(&mut PlayerState) -> R) -> R {
        read(&mut self.0.state.borrow_mut())
    }

    pub fn clock(&self) -> Clock {
        self.0.state.borrow().clock
    }

    pub fn follow(&self, work: &WorkState) {
        self.with(|state| state.follow(work));
        self.repaint(Refresh::WithResults);
    }

    /// Switches the runs of Compare methods on or off.
    pub fn compare_methods(&self, on: bool) {
        self.with(|state| state.compare_methods(on));
        self.repaint(Refresh::WithResults);
    }

    /// Plays, pauses or seeks, as in `player.control(Clock::pause)`.
    pub fn control(&self, change: impl FnOnce(&mut Clock)) {
        self.with(|state| {
            tell_time(&mut state.clock);
            state.control(change);
        });
        self.repaint(Refresh::WithResults);
        self.notify(Topic::Clock);
    }

    /// A listener that controls the clock.
    pub fn on<E: 'static>(&self, change: fn(&mut Clock)) -> Callback<E> {
        let player = self.clone();
        Callback::from(move |_| player.control(change))
    }

    /// Moves the crosshair on all its maps. `tip` says what a click on the world would do there.
    pub fn hover(&self, at: Option<Point>, tip: Option<String>) {
        if self.with(|state| (state.hover, &state.tip) != (at, &tip)) {
            self.with(|state| (state.hover, state.tip) = (at, tip));
            self.repaint(Refresh::EachStep);
        }
    }

    pub fn subscribe(&self, topic: Topic, listener: Callback<()>) -> Subscription {
        let subscription = Rc::new((topic, listener));
        self.0.listeners.borrow_mut().push(Rc::downgrade(&subscription));
        subscription
    }

    fn notify(&self, topic: Topic) {
        living(&self.0.listeners).iter().filter(|entry| entry.0 == topic).for_each(|entry| entry.1.emit(()));
    }

    /// Keeps a canvas up to date for as long as its surface lives.
    pub fn attach(&self, surface: &Rc<Surface>) {
        self.0.surfaces.borrow_mut().push(Rc::downgrade(surface));
        self.wake();
    }

    fn repaint(&self, stale: Refresh) {
        self.0.scheduler.borrow_mut().mark(stale);
        self.wake();
    }

    /// Asks for a frame. A hidden tab gets none, and so does no work.
    pub fn wake(&self) {
        let this = Rc::downgrade(&self.0);
        let run = move |timestamp| this.upgrade().into_iter().for_each(|this| Self(this).run_frame(timestamp));
        self.0.frame.borrow_mut().get_or_insert_with(|| request_animation_frame(run));
    }

    fn run_frame(&self, timestamp: f64) {
        let _finished = self.0.frame.take();
        let surfaces = living(&self.0.surfaces);
        self.0.seen.set(self.0.seen.get() || surfaces.iter().any(|surface| surface.is_visible()));
        if !self.0.seen.get() && !surfaces.is_empty() {
            return;
        }
        let Outcome { busy, lagging, new_results } = FRAME.with_borrow_mut(|frame| {
            let state = &mut *self.0.state.borrow_mut();
            frame.enter(timestamp, browser::now());
            tell_time(&mut state.clock);
            self.0.scheduler.borrow_mut().run(state, &surfaces, frame, &browser::now)
        });
        let was_lagging = self.with(|state| std::mem::replace(&mut state.lagging, lagging));
        if lagging || was_lagging || new_results {
            self.notify(Topic::Clock);
        }
        if new_results {
            self.notify(Topic::Results);
        }
        if busy {
            self.wake();
        }
    }

    /// Waits until the run has reached the clock's step, and its curves and baseline too if asked.
    pub async fn caught_up(&self, curves: bool) {
        browser::yield_now().await;
        while self.with(|state| !state.run.is_ready() || (curves && state.run.fill(true))) {
            self.0.seen.set(true);
            self.wake();
            browser::yield_now().await;
        }
        self.repaint(Refresh::WithResults);
    }
}
