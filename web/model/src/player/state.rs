//! All that a player knows. Its painters read nothing else, so a picture is never of two scenarios at once.

use super::{
    clock::Clock,
    run::{OwnRun, ShownRun},
    scheduler::Work,
};
use crate::editor::{
    gesture::Targets,
    reducer::WorkState,
    view::{Mode, Tool, View},
};
use lidgpr::{
    Scenario,
    unstable::{
        network::graph::Graph,
        simulation::record::HasTime,
        study::live_comparison::LiveComparison,
        world::{Point, between},
    },
};

#[derive(Clone, Copy, PartialEq)]
pub struct PlayerOptions {
    /// Whether the steps that a seek or an edit has skipped are scored afterwards, for curves.
    pub curves: bool,
    /// Whether the central full baseline follows the run. It needs `curves`.
    pub baseline: bool,
}

impl PlayerOptions {
    pub const FULL: Self = Self { curves: true, baseline: true };
    /// For a figure that has only maps.
    pub const MAPS: Self = Self { curves: false, baseline: false };
}

pub struct PlayerState {
    /// It may not have reached the clock's step.
    pub run: ShownRun,
    pub clock: Clock,
    pub view: View,
    pub options: PlayerOptions,
    /// A whole frame's work has not been enough to reach the clock's step.
    pub lagging: bool,
    /// The place under the pointer, or under the keyboard's cursor.
    pub hover: Option<Point>,
    /// What a click at `hover` would do, in words.
    pub tip: Option<String>,
    /// The tool of the drag on the world that is going on, which holds the clock.
    pub dragging: Option<Tool>,
    pub pending_link: Option<[Point; 2]>,
    /// Whether the view's compared methods run too.
    comparing: bool,
    /// Whether a drag of any kind is changing the scenario.
    pub editing: bool,
    swaps: u64,
}

impl PlayerState {
    pub fn new(work: &WorkState, options: PlayerOptions) -> Self {
        let editor = &work.editor;
        let mut state = Self {
            run: ShownRun::new(&editor.scenario),
            clock: Clock::new(editor.step, editor.scenario.steps, false),
            view: editor.view.clone(),
            options,
            lagging: false,
            hover: None,
            tip: None,
            dragging: None,
            pending_link: None,
            comparing: false,
            editing: false,
            swaps: editor.swaps,
        };
        if work.autoplay {
            state.clock.play();
        }
        state.follow(work);
        state
    }

    /// Aims at the work's scenario. An edit keeps the clock, and a swap of the whole work sets it.
    pub fn follow(&mut self, work: &WorkState) {
        let editor = &work.editor;
        let last = work.editor.scenario.steps;
        if std::mem::replace(&mut self.swaps, editor.swaps) != editor.swaps {
            self.run = ShownRun::new(&editor.scenario);
            self.hover = None;
            self.clock = Clock::new(editor.step, last, work.autoplay);
        }
        self.view = editor.view.clone();
        self.editing = editor.in_gesture();
        self.dragging = work.gesture.as_ref().map(|gesture| gesture.tool());
        self.pending_link = work.gesture.as_ref().and_then(|gesture| gesture.pending_link());
        let comparison = (self.view.mode == Mode::Compare).then_some(self.view.comparison);
        self.run.load(&editor.scenario, comparison, self.editing);
        self.clock.last = last;
        self.clock.step = self.clock.step.min(last);
        if self.clock.ran_out && self.clock.step < last && !self.editing {
            self.clock.play();
        }
        self.load_methods();
    }

    /// Plays, pauses or seeks.
    pub fn control(&mut self, change: impl FnOnce(&mut Clock)) {
        change(&mut self.clock);
        self.clock.step = self.clock.step.min(self.run.own.as_ref().map_or(usize::MAX, |own| own.trace.step()));
        self.run.seek(self.clock.step);
    }

    /// Switches the runs of Compare methods on or off.
    pub fn compare_methods(&mut self, on: bool) {
        self.comparing = on;
        self.load_methods();
    }

    /// Starts, changes or stops the runs of Compare methods, and aims every run at the clock's step.
    fn load_methods(&mut self) {
        let context = self.run.context().clone();
        let earlier = self.run.methods.take();
        if self.comparing {
            let methods = self.run.methods.insert(earlier.unwrap_or_else(|| LiveComparison::new(&context)));
            methods.load(&context, &self.view.compared, self.view.agent);
        }
        self.run.seek(self.clock.step);
    }

    pub fn scenario(&self) -> &Scenario {
        &self.run.context().scenario
    }

    /// Whether the field moves, or the agents think that it does.
    pub fn changes_in_time(&self) -> bool {
        self.scenario().kernel.time_scale.is_some()
            || self.run.context().truth.as_ref().is_some_and(|truth| truth.moves())
    }

    /// The links that carried the latest step's messages while time moves, and else those of the phase being edited.
    pub fn links_in_view(&self) -> Graph {
        let shown = &self.run.main.shown;
        let schedule = &shown.context.schedule;
        let step = shown.step();
        let moving = (self.clock.playing || self.clock.glide() < 1.0) && self.view.tool != Tool::Link;
        let phase = if moving { schedule.phase(step.saturating_sub(1)) } else { self.view.phase };
        schedule.attempted(phase, step, &shown.positions)
    }

    /// Where the agents are drawn: on the way from the step before.
    pub fn positions(&self) -> Vec<Point> {
        let run = &self.run.main;
        let glide = self.clock.glide();
        let before = |agent| run.history.position(run.shown.step().saturating_sub(1), agent);
        run.shown.positions.iter().enumerate().map(|(agent, &now)| between(before(agent), now, glide)).collect()
    }

    /// What a pointer can touch. With talking off no link is drawn, so none can be cut.
    pub fn targets(&self, reach: f64) -> Targets {
        let positions: Vec<Point> = self.positions().into_iter().map(|at| self.scenario().domain.clamp(at)).collect();
        let links = if self.shows_links() { self.links_in_view() } else { Graph::empty(positions.len()) };
        Targets { context: self.run.context().clone(), positions, links, reach }
    }

    pub fn shows_links(&self) -> bool {
        self.view.mode != Mode::Alone || self.view.tool == Tool::Link
    }
}

impl Work for PlayerState {
    fn clock(&mut self) -> &mut Clock {
        &mut self.clock
    }

    fn is_held(&self) -> bool {
        let is_awaited = |own: &OwnRun| own.is_growing && self.clock.step >= own.trace.step();
        self.dragging.is_some() || self.run.own.as_ref().is_some_and(is_awaited)
    }

    fn is_editing(&self) -> bool {
        self.editing
    }

    fn is_ready(&mut self) -> bool {
        self.run.is_ready()
    }

    fn approach(&mut self) -> bool {
        self.run.approach()
    }

    fn step(&mut self, has_time: HasTime) {
        self.run.play(has_time);
    }

    fn is_scoring(&mut self) -> bool {
        self.run.is_scoring()
    }

    fn score(&mut self, has_time: HasTime) {
        self.run.score(has_time);
    }

    fn fill(&mut self) -> bool {
        if !self.options.curves {
            return false;
        }
        // The slow baseline would only be thrown away by the drag's next move.
        let baseline = self.options.baseline && !self.editing && !self.comparing;
        (!self.clock.playing && self.run.methods.iter_mut().any(LiveComparison::fill)) || self.run.fill(baseline)
    }

    fn publish(&mut self) {
        self.run.take_standings();
    }
}
