//! The scheduler, on a clock that moves only by what each piece of work is said to cost.

use crate::player::{
    clock::{Clock, Speed},
    scheduler::{Canvas, Frame, Freshness, Outcome, Refresh, Scheduler, Work},
};
use lidgpr::unstable::simulation::record::HasTime;
use std::{
    cell::Cell,
    rc::Rc,
    sync::{Arc, Mutex},
};

const FRAME_MS: f64 = 1000.0 / 60.0;
const AGENTS: usize = 16;

#[derive(Clone, Default)]
struct Time(Arc<Mutex<f64>>);

impl Time {
    fn now(&self) -> f64 {
        *self.0.lock().unwrap()
    }

    fn pass(&self, ms: f64) {
        *self.0.lock().unwrap() += ms;
    }
}

struct FakeRun {
    time: Time,
    clock: Clock,
    step_ms: f64,
    /// For one agent.
    score_ms: f64,
    /// Pieces of work, of 1 ms each, that stand before the clock's step; that each step leaves; and that curves need.
    behind: usize,
    behind_a_step: usize,
    unfilled: usize,
    unscored: usize,
    held: bool,
    published: Option<usize>,
}

impl FakeRun {
    fn piece(time: &Time, left: &mut usize) -> bool {
        let any = *left > 0;
        *left -= usize::from(any);
        time.pass(f64::from(any));
        any
    }
}

impl Work for FakeRun {
    fn clock(&mut self) -> &mut Clock {
        &mut self.clock
    }

    fn is_held(&self) -> bool {
        self.held
    }

    fn is_editing(&self) -> bool {
        self.held
    }

    fn is_ready(&mut self) -> bool {
        self.behind == 0
    }

    fn approach(&mut self) -> bool {
        Self::piece(&self.time, &mut self.behind)
    }

    fn step(&mut self, has_time: HasTime) {
        assert_eq!(self.unscored, 0, "a step began before the last was scored");
        self.time.pass(self.step_ms);
        self.behind += self.behind_a_step;
        self.unscored = AGENTS;
        if has_time() {
            self.score(has_time);
        }
    }

    fn is_scoring(&mut self) -> bool {
        self.unscored > 0
    }

    fn score(&mut self, has_time: HasTime) {
        while self.unscored > 0 {
            self.time.pass(self.score_ms);
            self.unscored -= 1;
            if !has_time() {
                break;
            }
        }
    }

    fn fill(&mut self) -> bool {
        Self::piece(&self.time, &mut self.unfilled)
    }

    fn publish(&mut self) {
        self.published = Some(self.clock.step);
    }
}

struct FakeCanvas {
    refresh: Refresh,
    paint_ms: f64,
    visible: Cell<bool>,
    freshness: Freshness,
    /// The steps that its picture and its label give.
    picture: Cell<Option<usize>>,
    label: Cell<Option<usize>>,
}

impl Canvas<FakeRun> for FakeCanvas {
    fn refresh(&self) -> Refresh {
        self.refresh
    }

    fn is_visible(&self) -> bool {
        self.visible.get()
    }

    fn freshness(&self) -> &Freshness {
        &self.freshness
    }

    fn paint(&self, run: &mut FakeRun) {
        assert!(run.is_ready(), "a run was painted on its way");
        run.time.pass(self.paint_ms);
        self.picture.set(Some(run.clock.step));
    }

    fn describe(&self, run: &mut FakeRun) {
        self.label.set(Some(run.clock.step));
    }
}

/// A player with a world, a chart and some maps.
struct Page {
    run: FakeRun,
    canvases: Vec<Rc<FakeCanvas>>,
    scheduler: Scheduler,
    frame: Frame,
    /// How long the latest frame's work took.
    frame_ms: f64,
}

impl Page {
    /// At rest at step 0 of 300. All its costs are `slowness` times those of a laptop.
    fn new(maps: usize, slowness: f64) -> Self {
        let costs = [(Refresh::EachFrame, 2.0), (Refresh::WithResults, 5.0)];
        let canvas = |(refresh, ms): (Refresh, f64)| FakeCanvas {
            refresh,
            paint_ms: slowness * ms,
            visible: true.into(),
            freshness: Freshness::default(),
            picture: None.into(),
            label: None.into(),
        };
        let canvases = costs.into_iter().chain(vec![(Refresh::EachStep, 0.5); maps]).map(canvas).map(Rc::new).collect();
        let run = FakeRun {
            time: Time::default(),
            clock: Clock::new(0, 300, false),
            step_ms: slowness,
            score_ms: slowness * 0.1,
            behind: 0,
            behind_a_step: 0,
            unfilled: 0,
            unscored: 0,
            held: false,
            published: None,
        };
        let mut page = Self { run, canvases, scheduler: Scheduler::default(), frame: Frame::default(), frame_ms: 0.0 };
        page.control(Clock::pause);
        page.come_to_rest();
        page
    }

    fn playing(maps: usize, slowness: f64, speed: Speed) -> Self {
        let mut page = Self::new(maps, slowness);
        page.run.clock.speed = speed;
        page.run.clock.play();
        page
    }

    fn control(&mut self, change: impl FnOnce(&mut Clock)) {
        change(&mut self.run.clock);
        self.scheduler.mark(Refresh::WithResults);
    }

    fn work(&mut self, frame: &mut Frame, timestamp: f64) -> Outcome {
        let time = self.run.time.clone();
        frame.enter(timestamp, time.now());
        self.run.clock.set_time(time.now(), true);
        self.scheduler.run(&mut self.run, &self.canvases, frame, &|| time.now())
    }

    /// Runs one frame, and waits for the next.
    fn frame(&mut self) -> Outcome {
        let began = self.run.time.now();
        let mut frame = std::mem::take(&mut self.frame);
        let outcome = self.work(&mut frame, began);
        self.frame = frame;
        self.frame_ms = self.run.time.now() - began;
        self.run.time.pass(FRAME_MS - self.frame_ms % FRAME_MS);
        outcome
    }

    /// Returns the number of frames that it took.
    fn come_to_rest(&mut self) -> usize {
        (1..10_000).find(|_| !self.frame().busy).expect("it never stopped asking for frames")
    }

    fn pictures(&self) -> Vec<Option<usize>> {
        self.canvases.iter().map(|canvas| canvas.picture.get()).collect()
    }

    /// By how many steps the oldest map trails the clock.
    fn trail(&self) -> usize {
        self.run.clock.step - self.pictures()[2..].iter().flatten().min().unwrap()
    }
}

#[test]
fn play_keeps_its_pace() {
    for rate in [1, 3, 5, 10, 30] {
        let mut page = Page::playing(4, 1.0, Speed::PerSecond(rate));
        (0..5 * 60).for_each(|_| _ = page.frame());
        let steps = page.run.clock.step;
        assert!(steps.abs_diff(5 * usize::from(rate)) <= 1, "{steps} steps in 5 s at {rate} a second");
    }
}

#[test]
fn frames_of_play_are_short_and_maps_take_turns() {
    let mut page = Page::playing(32, 1.0, Speed::EachFrame);
    for _ in 0..200 {
        page.frame();
        assert!(page.frame_ms <= 8.0 + 1e-9, "{} ms", page.frame_ms);
        assert!(page.trail() <= 8);
        assert_eq!(page.pictures()[0], Some(page.run.clock.step));
    }
    assert!(page.run.clock.step >= 180, "{}", page.run.clock.step);
    assert!(page.run.published > Some(150));
    assert!(page.pictures()[1] > Some(120));
}

#[test]
fn a_quick_machine_paints_every_map_at_every_step() {
    let mut page = Page::playing(32, 0.1, Speed::EachFrame);
    for _ in 0..100 {
        page.frame();
        assert_eq!(page.trail(), 0);
    }
}

#[test]
fn on_any_machine_play_leaves_nothing_out_and_ends_on_one_picture() {
    for slowness in [0.1, 1.0, 4.0, 30.0, 200.0] {
        for speed in [Speed::PerSecond(30), Speed::EachFrame, Speed::Fastest] {
            let mut page = Page::playing(32, slowness, speed);
            for _ in 0..20_000 {
                page.frame();
                assert!(speed == Speed::Fastest || page.trail() <= 9, "{slowness} {speed:?}");
                if page.run.clock.step >= 250 {
                    break;
                }
            }
            assert!(page.run.published > Some(0) || page.run.time.now() < 600.0, "{slowness} {speed:?}");
            page.come_to_rest();
            assert!(page.run.clock.ran_out && !page.run.clock.playing);
            assert_eq!(page.pictures(), [Some(300); 34], "{slowness} {speed:?}");
            assert_eq!(page.run.published, Some(300));
        }
    }
}

#[test]
fn slow_scores_hold_the_next_step_back_in_short_frames_and_then_long_ones() {
    let frames_a_step = |score_ms| {
        let mut page = Page::playing(4, 1.0, Speed::EachFrame);
        page.run.score_ms = score_ms;
        let mut lengths = Vec::new();
        while page.run.clock.step < 2 {
            page.frame();
            lengths.push(page.frame_ms);
        }
        lengths
    };
    let moderate = frames_a_step(0.5);
    assert!(moderate.len() > 2 && moderate.iter().all(|&ms| ms <= 8.0), "{moderate:?}");
    let heavy = frames_a_step(4.0);
    assert!(heavy.len() < 12 && heavy.iter().all(|&ms| ms < 38.0), "{heavy:?}");
}

#[test]
fn a_long_recomputation_keeps_the_last_picture_and_the_controls_alive() {
    let mut page = Page::new(4, 1.0);
    page.run.behind = 210;
    page.control(|clock| clock.seek(200));
    for _ in 0..8 {
        assert_eq!(page.frame(), Outcome { busy: true, lagging: true, new_results: false });
        assert!(page.frame_ms <= 25.0 + 1e-9);
        assert_eq!(page.pictures(), [Some(0); 6]);
    }
    assert!(page.frame().new_results);
    assert_eq!(page.pictures(), [Some(200); 6]);
}

#[test]
fn a_step_that_takes_several_frames_is_shown_before_the_next() {
    let mut page = Page::playing(4, 1.0, Speed::EachFrame);
    page.run.behind_a_step = 40;
    while page.run.clock.step < 20 {
        page.frame();
        assert!(page.trail() <= 1);
    }
}

#[test]
fn play_goes_on_under_a_slider_but_waits_for_a_drag_on_the_world() {
    let mut page = Page::playing(4, 1.0, Speed::EachFrame);
    for frame in 0..20 {
        page.run.held = frame >= 10;
        // Each edit starts a new run, which has no scores under way.
        page.run.behind = 3;
        page.run.unscored = 0;
        page.scheduler.mark(Refresh::WithResults);
        assert!(page.frame().new_results);
        assert_eq!(page.trail(), 0);
    }
    assert_eq!(page.run.clock.step, 10);
}

#[test]
fn curves_fill_in_while_paused_and_are_published_at_a_readable_rate() {
    let mut page = Page::new(4, 1.0);
    page.run.unfilled = 480;
    let outcomes: Vec<Outcome> = (0..70).map(|_| page.frame()).collect();
    let last = outcomes.iter().position(|outcome| !outcome.busy).unwrap();
    assert_eq!(page.run.unfilled, 0);
    assert!(outcomes[last].new_results);
    assert!((5..=9).contains(&outcomes.iter().filter(|outcome| outcome.new_results).count()));
}

#[test]
fn one_step_glides_and_then_asks_for_no_frames() {
    let mut page = Page::new(4, 1.0);
    page.control(Clock::step_on);
    assert!((25..30).contains(&page.come_to_rest()));
    assert_eq!(page.run.clock.glide(), 1.0);
    assert_eq!(page.frame(), Outcome::default());
    assert_eq!(page.frame_ms, 0.0);

    page.run.clock.set_time(page.run.time.now(), false);
    page.control(Clock::step_on);
    assert_eq!(page.come_to_rest(), 1);
}

#[test]
fn canvases_out_of_sight_are_not_painted_but_are_described_at_rest() {
    let mut page = Page::playing(40, 1.0, Speed::PerSecond(10));
    page.canvases[4..].iter().for_each(|canvas| canvas.visible.set(false));
    (0..60).for_each(|_| _ = page.frame());
    assert!(page.canvases[3].label.get() > Some(5));
    assert_eq!(page.canvases[4].label.get(), Some(0));
    page.control(Clock::pause);
    page.come_to_rest();
    assert!(page.canvases.iter().all(|canvas| canvas.label.get() == Some(page.run.clock.step)));
    assert_eq!(page.pictures()[4..], [Some(0); 38]);
}

#[test]
fn a_player_that_nobody_sees_waits() {
    let mut page = Page::playing(4, 1.0, Speed::EachFrame);
    page.canvases.iter().for_each(|canvas| canvas.visible.set(false));
    assert!(!page.frame().busy);
    assert_eq!(page.run.clock.step, 0);
}

#[test]
fn players_that_lag_share_one_frame() {
    let mut slow = Page::new(1, 1.0);
    let mut quick = Page::new(1, 1.0);
    quick.run.time = slow.run.time.clone();
    slow.run.behind = 10_000;
    quick.run.behind = 60;
    let mut frame = Frame::default();
    for _ in 0..7 {
        let began = slow.run.time.now();
        slow.work(&mut frame, began);
        quick.work(&mut frame, began);
        assert!(slow.run.time.now() - began < 27.0);
    }
    assert_eq!(quick.run.behind, 0);
}
