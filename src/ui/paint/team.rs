//! The agents in the world: their trails, links, messages and what relay has taught them.

use super::{
    axes::Frame,
    colours::{BLACK, WHITE, agent_colour},
    layer::Layer,
    pen::{Pen, text_width},
};
use crate::{
    editor::view::Tool,
    network::{Network, graph::Graph},
    ui::state::Page,
    world::{Point, between, distance},
};
use std::cell::RefCell;

/// Budgets that keep a frame's drawing bounded, however long the run and large the team.
const TRAIL_SEGMENTS: usize = 640;
const SAMPLE_DOTS: usize = 240;
const LEARNED_BATCH: usize = 150;
const DETAILED_LINKS: usize = 200;
const SMALL_TEAM: usize = 8;

/// The run, the agent, its first mark and the frame.
type Marked = (u64, usize, usize, Frame);

thread_local! {
    /// With the number of learned samples that it has reached.
    static MARKS: RefCell<(Layer<Marked>, usize)> = const { RefCell::new((Layer::EMPTY, 0)) };
}

impl Page {
    /// The links that carried the latest step's messages while time moves, and else those of the phase being edited.
    pub fn links_in_view(&self) -> Graph {
        let (shown, view) = (&self.run.main.shown, &self.editor.view);
        let (schedule, step) = (&shown.context.schedule, shown.step());
        let moving = self.clock.playing || self.clock.glide() < 1.0 || self.dialog.is_some();
        let phase = if moving && view.tool != Tool::Link { schedule.phase(step.saturating_sub(1)) } else { view.phase };
        schedule.attempted(phase, step, &shown.positions)
    }
}

/// On screen, and on the way from the step before.
fn places(page: &Page, frame: &Frame) -> Vec<Point> {
    let (run, glide) = (&page.run.main, page.clock.glide());
    let before = |agent| run.history.position(run.shown.step().saturating_sub(1), agent);
    run.shown
        .positions
        .iter()
        .enumerate()
        .map(|(agent, &now)| frame.screen_from_world(between(before(agent), now, glide)))
        .collect()
}

pub fn paint_behind(pen: &Pen, page: &Page, frame: &Frame) {
    let (scenario, places, selected) = (page.scenario(), places(page, frame), page.editor.view.agent);
    if let Network::Range { range } = scenario.network {
        for (agent, &at) in places.iter().enumerate() {
            pen.begin().circle(at, range * frame.scale()).stroke(
                agent_colour(scenario.agent_id(agent)),
                1.0,
                if agent == selected || places.len() <= SMALL_TEAM { 0.8 } else { 0.25 },
            );
            if agent == selected {
                pen.fill(agent_colour(scenario.agent_id(agent)), 0.12);
            }
        }
    }
    if let Some(route) = scenario.agents[selected].path.route() {
        pen.begin().line(route.points.iter().map(|&at| frame.screen_from_world(at)));
        pen.stroke(WHITE, 3.0, 0.6).dashed(agent_colour(scenario.agent_id(selected)), 1.6, 1.0);
    }
    trails(pen, page, frame, &places);
    learned(pen, page, frame);
    links(pen, page, &places);
}

/// Marks are only added during play, and the oldest go in batches.
fn learned(pen: &Pen, page: &Page, frame: &Frame) {
    let selected = page.editor.view.agent;
    let learned = page.run.main.shown.agents[selected].learned();
    if learned.is_empty() {
        return;
    }
    let first = (learned.len() / LEARNED_BATCH).saturating_sub(2) * LEARNED_BATCH;
    MARKS.with_borrow_mut(|(layer, drawn)| {
        if *drawn > learned.len() {
            *layer = Layer::EMPTY;
        }
        layer.lay(pen, (page.run.serial, selected, first, *frame), |pen, wiped| {
            for mark in &learned[if wiped { first } else { *drawn }..] {
                pen.marker(page.scenario().agent_id(mark.from as usize), frame.screen_from_world(mark.sample.at), 2.8);
            }
        });
        *drawn = learned.len();
    });
}

fn trails(pen: &Pen, page: &Page, frame: &Frame, places: &[Point]) {
    let (history, step) = (&page.run.main.history, page.run.main.shown.step());
    let (steps, crowded) = (step.saturating_sub(TRAIL_SEGMENTS / places.len())..step, places.len() > SMALL_TEAM);
    let dotted = step * places.len() <= SAMPLE_DOTS && !crowded;
    for (agent, &now) in places.iter().enumerate() {
        let (colour, place) = (agent_colour(page.scenario().agent_id(agent)), |step| {
            frame.screen_from_world(history.position(step, agent))
        });
        pen.begin().line(steps.clone().map(place).chain([now]));
        if crowded {
            pen.stroke(colour, 1.0, 0.9);
        } else {
            // A white edge costs more than the line, so only short trails have one.
            if dotted {
                pen.stroke(WHITE, 3.4, 0.75);
            }
            pen.stroke(colour, 1.7, 1.0);
        }
        if dotted {
            for step in steps.clone().filter(|&step| history.value(step, agent).is_some()) {
                pen.begin().circle(place(step), 2.0 * pen.unit).fill(colour, 1.0);
            }
        }
    }
}

fn links(pen: &Pen, page: &Page, places: &[Point]) {
    let (shown, links, glide) = (&page.run.main.shown, page.links_in_view(), page.clock.glide());
    let (edges, editing): (Vec<_>, _) = (links.edges().collect(), page.editor.view.tool == Tool::Link);
    let detailed = edges.len() <= DETAILED_LINKS;
    // A link that has only now come up has carried nothing yet, which is no loss.
    let lossy = shown.weights.as_ref().filter(|_| page.scenario().radio.loss > 0.0 && !editing).map(|weights| {
        let before = shown.step() - 1;
        let positions: Vec<Point> =
            (0..places.len()).map(|agent| page.run.main.history.position(before, agent)).collect();
        (weights, shown.context.schedule.attempted(shown.context.schedule.phase(before), before, &positions))
    });
    let is_lost =
        |i, j| lossy.as_ref().is_some_and(|(weights, attempted)| attempted.hears(i, j) && weights.get(i, j) == 0.0);
    for lost in [false, true] {
        pen.begin();
        for &(listener, speaker) in &edges {
            let (from, to, two_way) = (places[speaker], places[listener], links.hears(speaker, listener));
            if (is_lost(listener, speaker) || (two_way && is_lost(speaker, listener))) == lost
                && (!two_way || listener < speaker)
            {
                pen.line([from, to]);
                if !two_way && detailed {
                    arrow_head(pen, from, to);
                }
            }
        }
        match (lost, detailed) {
            (true, _) => pen.dashed(BLACK, 1.0, 0.6),
            (false, true) => drop(pen.stroke(
                BLACK,
                if editing {
                    2.2
                } else if places.len() > SMALL_TEAM {
                    0.7
                } else {
                    1.1
                },
                0.72,
            )),
            (false, false) => drop(pen.stroke(BLACK, 0.6, 0.25)),
        }
    }
    if glide < 1.0 && detailed && !shown.context.config.shared.is_empty() {
        // A lost message gets half way.
        for &(listener, speaker) in edges.iter().filter(|&&(i, j)| glide < 0.5 || !is_lost(i, j)) {
            let colour = agent_colour(page.scenario().agent_id(speaker));
            pen.begin()
                .circle(between(places[speaker], places[listener], glide), 2.8 * pen.unit)
                .stroke(WHITE, 2.0, 1.0)
                .fill(colour, 1.0);
        }
    }
}

fn arrow_head(pen: &Pen, from: Point, to: Point) {
    let ([x, y], length) = (between(from, to, 0.62), distance(from, to).max(1.0) / pen.unit);
    let [dx, dy] = [0, 1].map(|axis| (to[axis] - from[axis]) / length);
    pen.line([
        [x - 8.0 * dx - 4.0 * dy, y - 8.0 * dy + 4.0 * dx],
        [x, y],
        [x - 8.0 * dx + 4.0 * dy, y - 8.0 * dy - 4.0 * dx],
    ]);
}

/// An agent that has left the domain waits faintly at its edge.
pub fn paint_agents(pen: &Pen, page: &Page, frame: &Frame) {
    let (scenario, shown) = (page.scenario(), &page.run.main.shown);
    let (silent, radius) =
        (shown.context.schedule.silent(shown.step()), if scenario.agents.len() > SMALL_TEAM { 4.5 } else { 6.5 });
    for (agent, &place) in places(page, frame).iter().enumerate() {
        let [x, y] = [0, 1].map(|axis| place[axis].clamp(frame.corner[axis], frame.corner[axis] + frame.size[axis]));
        let selected = agent == page.editor.view.agent;
        if selected {
            pen.begin().circle(pen.snapped([x, y]), (radius + 5.5) * pen.unit).stroke_on_map(1.4);
        }
        pen.context.set_global_alpha(if silent[agent] || distance([x, y], place) > 1.0 { 0.5 } else { 1.0 });
        pen.marker(scenario.agent_id(agent), [x, y], radius);
        pen.context.set_global_alpha(1.0);
        if selected || silent[agent] || scenario.agents.len() <= SMALL_TEAM {
            let name: String = scenario.agent_name(agent).chars().take(12).collect();
            let name = if silent[agent] { name + ", silent" } else { name };
            let (gap, width) = (radius * pen.unit + 3.0, text_width(&name, pen.unit) + 7.0);
            let left = if x + gap + width > frame.corner[0] + frame.size[0] { x - gap - width } else { x + gap };
            pen.tag(&name, [left, if y - gap - 13.0 < frame.corner[1] { y + gap } else { y - gap - 13.0 }]);
        }
    }
}
