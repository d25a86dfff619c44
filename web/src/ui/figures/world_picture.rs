//! Paints the world of a run: the field, the team, and the marks of the tool in hand.

use super::{map_findings, map_picture, world_team};
use crate::ui::{
    paint::{
        axes, colour_bar,
        colours::{BLACK, WHITE, agent_colour},
        frame::Frame,
        heatmap::{self, Heatmap, Style},
        layer::{Layer, fingerprint},
        marker,
        pen::Pen,
        scale::Scale,
        team::{Robot, SMALL_TEAM, Team},
    },
    services::player::{
        PlayerState,
        maps::{Map, MapValues, Source},
    },
};
use lidgpr::{
    Local, Scenario,
    unstable::{network::Network, world::path::Path},
};
use lidgpr_model::editor::{
    gesture::BRUSH,
    plume,
    view::{Layout, Quantity, Tool},
};
use std::ops::Range;

const BAR_GAP: f64 = 8.0;
const LEARNED_MARKS: usize = 300;

type BackdropKey = (u64, Scale, Frame, Style, [String; 2]);

/// The parts of the picture that are slow to draw, each with what it was drawn from.
#[derive(Default)]
pub struct WorldPicture {
    pub axes: bool,
    backdrop: Layer<BackdropKey>,
    /// The axes and the colour bar, which stay as they are when the field moves.
    surround: Layer<(Scale, Frame, [String; 2])>,
    /// The backdrop, with the older part of the trails on it.
    ground: Layer<(BackdropKey, u64)>,
    learned: Layer<(u64, Frame)>,
}

pub fn field_name(scenario: &Scenario) -> &'static str {
    if scenario.field.is_some() { "the true field" } else { "an estimate of the field" }
}

pub fn frame(state: &PlayerState, size: [f64; 2], unit: f64, with_axes: bool) -> Frame {
    let scenario = state.scenario();
    if !with_axes {
        return Frame::fitting([0.0; 2], size, scenario.domain);
    }
    let spare = BAR_GAP + colour_bar::width(state.run.scales.field(), unit);
    axes::map_frame(size, unit, scenario.domain, [&scenario.labels.x, &scenario.labels.y], spare)
}

/// The field now, or where there is none, the best estimate of it that is ready.
fn field(state: &mut PlayerState) -> Option<Vec<f64>> {
    if let Some(truth) = state.run.main.shown.truth() {
        return Some(truth.to_vec());
    }
    let mut read = MapValues::default();
    let is_full = Source::stand_in(&state.run.main) == Source::CentralFull;
    if !is_full || Map(Source::CentralFull, Quantity::Mean).read(&mut state.run, &mut read).is_none() {
        // Agents with a smooth model have a better map than the patchwork of nearest samples.
        let is_patchy = state.scenario().local == Local::Nearest {};
        let second_best = if is_patchy { Source::CentralNearest } else { Source::Together(0) };
        // In play the smooth baseline trails a little, and another map would flicker in its place.
        match state.run.main.recent_central_full_map().filter(|_| is_full && state.clock.playing) {
            Some(recent) => read.values.extend(&recent.mean),
            None => Map(second_best, Quantity::Mean).read(&mut state.run, &mut read)?,
        }
    }
    Some(read.values)
}

impl WorldPicture {
    pub fn new(axes: bool) -> Self {
        Self { axes, ..Self::default() }
    }

    pub fn paint(&mut self, pen: &Pen, state: &mut PlayerState) -> Option<()> {
        let frame = frame(state, pen.size, pen.unit, self.axes);
        let values = field(state)?;
        let [settled, recent] = world_team::trail_steps(state);
        self.paint_ground(pen, state, &frame, &values, settled)?;
        frame.clipped(pen, || {
            map_findings::paint_truth(pen, state, &frame);
            ranges(pen, state, &frame);
            planned_route(pen, state, &frame);
            plume_handles(pen, state, &frame);
        });
        self.paint_learned(pen, state, &frame);
        let robots = world_team::robots(state, recent, state.positions());
        let links = world_team::links(state);
        let talks = state.run.main.shown.agents.iter().any(|agent| agent.message().numbers() > 0);
        let messages = (talks && state.clock.step > 0).then(|| state.clock.message_progress());
        Team { robots: &robots, links: &links, messages }.paint(pen, &frame);
        frame.clipped(pen, || {
            map_picture::inspection(pen, state, &frame);
            pointer(pen, state, &frame, &values);
        });
        Some(())
    }

    fn paint_ground(
        &mut self,
        pen: &Pen,
        state: &PlayerState,
        frame: &Frame,
        values: &[f64],
        trail: Range<usize>,
    ) -> Option<()> {
        let context = state.run.context();
        let scale = state.run.scales.field();
        let axes = self.axes;
        let scenario = &context.scenario;
        let style = if state.view.cells { Style::Cells } else { Style::Contours };
        let shared = &context.config.shared;
        let brushing = state.view.tool == Tool::Share;
        let spacing = (frame.size[0] * frame.size[1] / shared.len().max(1) as f64).sqrt();
        // Dots this close would only grey the field.
        let dotted = brushing || (spacing > 9.0 && state.shows_links() && scenario.method.about().uses_shared_points);
        let dots = if dotted { &shared[..] } else { &[] };
        let marks = dots.iter().map(|&point| point as f64).chain([f64::from(brushing), scenario.grid[0] as f64]);
        let titles = [scenario.labels.x.clone(), scenario.labels.y.clone()];
        // A field that stays the same is drawn once, so it can have every pixel.
        let changes = state.clock.playing && (scenario.field.is_none() || state.changes_in_time());
        let most_pixels = match (changes, state.clock.is_racing()) {
            (false, _) => 1.2e6,
            (true, false) => heatmap::USUAL_PIXELS,
            (true, true) => heatmap::USUAL_PIXELS / 3.0,
        };
        let key = (
            fingerprint(values.iter().copied().chain(marks).chain([most_pixels])),
            scale,
            *frame,
            style,
            titles.clone(),
        );
        let mut draw_backdrop = |pen: &Pen| {
            Heatmap { style, most_pixels, ..Heatmap::field(scenario.grid, values, scale) }.paint(pen, frame);
            let reach = if brushing { (spacing / 7.0).clamp(0.4, 1.8) } else { (spacing / 24.0).clamp(0.6, 1.6) };
            let places = dots.iter().map(|&point| frame.screen_from_world(context.grid().point(point)));
            frame.clipped(pen, || pen.dots(places, reach, WHITE, if brushing { 1.0 } else { 0.45 }));
            if axes {
                self.surround.lay(pen, (scale, *frame, titles.clone()), |pen| {
                    let [right, top] = frame.screen_from_shares([1.0; 2]);
                    colour_bar::upright(pen, scale, [right + BAR_GAP, top], frame.size[1]);
                    axes::around_map(pen, frame, [&titles[0], &titles[1]]);
                });
            }
        };
        // In fast play a field that changes is never shown twice, and keeping it would cost a copy in every frame.
        if trail.is_empty() && changes && state.clock.is_racing() {
            pen.apart(|| draw_backdrop(pen));
            return Some(());
        }
        if trail.is_empty() {
            return self.backdrop.lay(pen, key, draw_backdrop);
        }
        let ends = (0..scenario.agents.len()).map(|agent| state.run.main.history.position(trail.end, agent));
        let robots = world_team::robots(state, trail.clone(), ends.collect());
        let outline = |robot: &Robot| {
            let places = robot.trail.iter().chain(&robot.samples).chain([&robot.at]);
            fingerprint(places.flatten().copied().chain([robot.id.into()])) as f64
        };
        self.ground.lay(pen, (key.clone(), fingerprint(robots.iter().map(outline))), |pen| {
            self.backdrop.lay(pen, key, draw_backdrop);
            frame.clipped(pen, || robots.iter().for_each(|robot| robot.paint_trail(pen, frame, false)));
        })
    }

    /// The samples that the selected agent has been handed, in the shape of whoever delivered each.
    fn paint_learned(&mut self, pen: &Pen, state: &PlayerState, frame: &Frame) {
        let learned = state.run.main.shown.agents[state.view.agent].learned();
        if learned.is_empty() || !state.shows_links() || state.view.layout == Layout::Simple {
            return;
        }
        // In fast play the marks are added in batches.
        let count = if state.clock.is_racing() { learned.len() / 50 * 50 } else { learned.len() };
        let marks = &learned[count.saturating_sub(LEARNED_MARKS)..count];
        let id = |from| state.scenario().agent_id(from as usize);
        let key =
            fingerprint(marks.iter().flat_map(|mark| [mark.sample.at[0], mark.sample.at[1], id(mark.from).into()]));
        self.learned.lay(pen, (key, *frame), |pen| {
            let place = |at| frame.screen_from_world(at);
            frame.clipped(pen, || {
                marks.iter().for_each(|mark| marker::paint(pen, id(mark.from), place(mark.sample.at), 2.8))
            });
        });
    }
}

/// How far each radio reaches, where links go by distance.
fn ranges(pen: &Pen, state: &PlayerState, frame: &Frame) {
    let (Network::Range { range }, true) = (&state.scenario().network, state.shows_links()) else { return };
    let positions = state.positions();
    for (agent, &at) in positions.iter().enumerate() {
        let selected = agent == state.view.agent;
        if selected || positions.len() <= SMALL_TEAM {
            pen.begin().circle(frame.screen_from_world(at), range * frame.scale());
            if selected {
                pen.fill(WHITE, 0.13);
            }
            pen.stroke(agent_colour(state.scenario().agent_id(agent)), 1.3, 0.9);
        }
    }
}

/// Where the selected agent will go, if someone has drawn that or is about to change it.
fn planned_route(pen: &Pen, state: &PlayerState, frame: &Frame) {
    let scenario = state.scenario();
    let agent = state.view.agent;
    let path = &scenario.agents[agent].path;
    let is_ready_made =
        || Scenario::ready("opening").is_some_and(|scene| scene.agents.iter().any(|one| one.path == *path));
    let wanted = (matches!(path, Path::Drawn { .. }) && !is_ready_made())
        || !matches!(state.view.tool, Tool::Auto | Tool::Break)
        || state.dragging.is_some();
    if let Some(route) = wanted.then(|| path.route()).flatten() {
        pen.begin().line(route.points.iter().map(|&at| frame.screen_from_world(at)));
        pen.stroke(WHITE, 3.6, 0.55).dashed(agent_colour(scenario.agent_id(agent)), 2.0, 1.0);
    }
}

/// A drifting plume's source, and an arrow for its wind.
fn plume_handles(pen: &Pen, state: &PlayerState, frame: &Frame) {
    let Some(handles) = plume::handles(state.scenario()) else { return };
    let [source, tip] = handles.map(|(_, at)| frame.screen_from_world(at));
    let size = 8.0 * pen.unit;
    let angle = (tip[1] - source[1]).atan2(tip[0] - source[0]);
    let barb = |turn: f64| [tip[0] - 1.7 * size * (angle + turn).cos(), tip[1] - 1.7 * size * (angle + turn).sin()];
    pen.begin().line([source, tip]).line([barb(0.55), tip, barb(-0.55)]).stroke_on_map(3.0);
    pen.begin().circle(source, size).fill(BLACK, 1.0).stroke(WHITE, 3.0, 1.0);
    if frame.size[0] >= 200.0 {
        let robots: Vec<_> = state.positions().into_iter().map(|at| frame.screen_from_world(at)).collect();
        for (name, [x, y]) in [("source", source), ("wind", tip)] {
            let half = pen.tag_size(name).map(|side| side / 2.0);
            let [below, above] = [3.0, -3.0].map(|sizes| frame.keep_inside([x, y + sizes * size], half));
            let is_clear = |at: [f64; 2]| {
                robots.iter().all(|robot| (0..2).any(|axis| (robot[axis] - at[axis]).abs() > half[axis] + 1.5 * size))
            };
            pen.tag(name, if is_clear(below) || !is_clear(above) { below } else { above });
        }
    }
}

fn pointer(pen: &Pen, state: &PlayerState, frame: &Frame, values: &[f64]) {
    if let Some(ends) = state.pending_link {
        pen.begin().line(ends.map(|at| frame.screen_from_world(at))).stroke(WHITE, 4.0, 0.95).dashed(BLACK, 2.0, 1.0);
    }
    let Some(at) = state.hover else { return };
    let [x, y] = frame.screen_from_world(at);
    match (&state.tip, state.view.tool) {
        (_, Tool::Share) => pen.begin().circle([x, y], BRUSH * frame.domain.span() * frame.scale()).stroke_on_map(1.2),
        (Some(tip), _) => {
            let rise = if y - 44.0 * pen.unit < frame.corner[1] { -34.0 } else { 32.0 } * pen.unit;
            pen.tag(tip, frame.keep_inside([x, y - rise], pen.tag_size(tip).map(|side| side / 2.0 + 2.0)));
        }
        (None, _) => heatmap::crosshair(pen, frame, at, values[state.run.context().grid().nearest(at)]),
    }
}
