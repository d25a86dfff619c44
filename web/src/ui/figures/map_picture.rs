//! Paints one map of a run, with the marks that belong on it.

use super::map_findings;
use crate::ui::{
    paint::{
        axes, colour_bar,
        colours::{BLACK, WHITE, agent_colour},
        frame::Frame,
        heatmap::{self, Fog, Heatmap, Style, USUAL_PIXELS},
        marker, outline,
        pen::Pen,
        team::{NAME_LETTERS, SMALL_TEAM},
    },
    services::player::{
        PlayerState,
        maps::{Map, MapValues, Source, quantity_name},
    },
};
use lidgpr::unstable::{
    words::{shortened, significant},
    world::{Point, distance},
};
use lidgpr_model::{
    editor::view::{Layout, Panel, Quantity},
    player::findings::{MapFindings, simulation_behind},
};
use std::cell::RefCell;

/// An agent has seen a place itself where its own samples leave less than this share of the prior variance.
const SEEN: f64 = 0.5;
/// Narrower maps have no room for outlines and words.
const ANNOTATED_WIDTH: f64 = 150.0;
/// The page lays its own captions along a map's upper and lower edges, so labels keep this far from both.
const CAPTION_ROOM: f64 = 40.0;
const TOLD: &str = "and was told this";

thread_local! {
    static VALUES: RefCell<MapValues> = RefCell::default();
}

pub fn paint(pen: &Pen, state: &mut PlayerState, map: Map, frame: &Frame) -> Option<()> {
    paint_marked(pen, state, map, frame, true)
}

/// Without `captions`, no words cover the map.
fn paint_marked(pen: &Pen, state: &mut PlayerState, map: Map, frame: &Frame, captions: bool) -> Option<()> {
    VALUES.with_borrow_mut(|read| {
        if map.read(&mut state.run, read).is_none() {
            pen.block(frame.corner, frame.size, pen.theme.fog, 1.0);
            pen.text("working…", frame.screen_from_shares([0.5; 2]), "center", pen.theme.muted);
            return None;
        }
        let scenario = state.scenario().clone();
        let Map(source, quantity) = map;
        let agent = source.agent().filter(|&agent| agent < scenario.agents.len());
        let prior = prior_variance(state, source);
        let style = match (source, quantity) {
            _ if state.view.cells => Style::Cells,
            (Source::Distributed(_), _) => Style::Cells,
            (_, Quantity::Learned | Quantity::Mean) => Style::Contours,
            _ if state.clock.is_racing() => Style::Quick,
            _ => Style::Smooth,
        };
        let fog = (!read.fog.is_empty()).then_some(Fog { variance: &read.fog, prior });
        let grid = scenario.grid;
        let scale = map.scale(&state.run.scales);
        // A map that changes every frame is not looked at closely.
        let most_pixels = if state.clock.is_racing() { frame.size[0] * frame.size[1] } else { 2.0 * USUAL_PIXELS };
        Heatmap { grid, values: &read.values, scale, fog, style, most_pixels }.paint(pen, frame)?;
        frame.clipped(pen, || {
            if let Some(agent) = agent {
                if agent == state.view.agent {
                    usable_points(pen, state, source, frame);
                    inspection(pen, state, frame);
                }
                let at = frame.screen_from_world(state.run.main.shown.positions[agent]);
                marker::paint(pen, scenario.agent_id(agent), at, (frame.size[0] / pen.unit / 38.0).clamp(3.0, 8.0));
                if fog.is_some()
                    && frame.size[0] >= ANNOTATED_WIDTH
                    && (2..=SMALL_TEAM).contains(&scenario.agents.len())
                {
                    // Findings need the room that these captions would take.
                    let has_findings = state.view.offers_learning || state.view.offers_checking;
                    let named = captions && agent == state.view.agent && !has_findings;
                    own_ground(pen, state, frame, (agent, named), &read.fog, prior);
                }
                map_findings::paint(pen, state, map, frame);
            }
            if let Some(at) = state.hover {
                heatmap::crosshair(pen, frame, at, read.values[state.run.context().grid().nearest(at)]);
            }
        });
        Some(())
    })
}

/// The σ_f² behind a map, against which its fog is measured.
fn prior_variance(state: &mut PlayerState, source: Source) -> f64 {
    let given = state.scenario().kernel.signal_variance;
    let in_use = source.agent().and_then(|agent| simulation_behind(&mut state.run, source)?.kernel(agent));
    in_use.map_or(given, |kernel| kernel.signal_variance)
}

/// Outlines what the agent has seen itself. A `named` map also says so, and points out what it was told.
fn own_ground(
    pen: &Pen,
    state: &mut PlayerState,
    frame: &Frame,
    (agent, named): (usize, bool),
    fused: &[f64],
    prior: f64,
) {
    let context = state.run.context().clone();
    let Some(beliefs) = state.run.main.shown.beliefs(agent) else { return };
    let local = &beliefs.local.variance;
    let scenario = &context.scenario;
    let level = SEEN * prior;
    pen.begin();
    for ends in outline::below(local, scenario.grid, level) {
        pen.line(ends.map(|shares| frame.screen_from_shares(shares)));
    }
    pen.apart(|| {
        pen.context.set_line_cap("square");
        pen.stroke(WHITE, 3.8, 1.0).stroke(agent_colour(scenario.agent_id(agent)), 2.2, 1.0);
    });
    if !named || frame.size[0] < ANNOTATED_WIDTH * pen.unit {
        return;
    }
    let places = |keep: &dyn Fn(usize) -> bool| -> Vec<Point> {
        let points = (0..local.len()).step_by(1 + local.len() / 3000).filter(|&point| keep(point));
        points.map(|point| frame.screen_from_world(context.grid().point(point))).collect()
    };
    let seen = places(&|k| local[k] < level);
    let told = places(&|k| local[k] > 0.9 * prior && fused[k] < level);
    let home = [0, 1].map(|axis| seen.iter().map(|at| at[axis]).sum::<f64>() / seen.len() as f64);
    let centre = frame.screen_from_shares([0.5; 2]);
    // One label sits on the outline, on its side towards the middle, and the other across the map from it.
    let inwards = if home[1] < centre[1] { 1.0 } else { -1.0 };
    let depth = |at: &&Point| inwards * at[1] - 3.0 * (at[0] - home[0]).abs();
    let Some(&edge) = seen.iter().max_by(|a, b| depth(a).total_cmp(&depth(b))) else { return };
    let placed =
        |text: &str, at: Point| frame.keep_inside(at, [pen.tag_size(text)[0] / 2.0 + 4.0, CAPTION_ROOM * pen.unit]);
    let saw = format!("{} saw this", shortened(&scenario.agent_name(agent), NAME_LETTERS));
    let first = placed(&saw, [edge[0], edge[1] + inwards * 6.0 * pen.unit]);
    pen.tag(&saw, first);
    let opposite = [0, 1].map(|axis| 2.0 * centre[axis] - home[axis]);
    let is_between_captions = |y: f64| (y - centre[1]).abs() < frame.size[1] / 2.0 - CAPTION_ROOM * pen.unit;
    let clear = told.into_iter().filter(|at| (at[1] - first[1]).abs() > 26.0 * pen.unit && is_between_captions(at[1]));
    if let Some(at) = clear.min_by(|a, b| distance(*a, opposite).total_cmp(&distance(*b, opposite))) {
        pen.tag(TOLD, placed(TOLD, at));
    }
}

fn usable_points(pen: &Pen, state: &mut PlayerState, source: Source, frame: &Frame) {
    let (Source::Together(agent), true, Layout::Workbench) = (source, state.view.enlarged, state.view.layout) else {
        return;
    };
    let context = state.run.context().clone();
    let spacing = (frame.size[0] * frame.size[1] / context.config.shared.len().max(1) as f64).sqrt();
    pen.begin();
    for (&point, _) in
        context.config.shared.iter().zip(state.run.main.shown.agents[agent].usable()).filter(|(_, usable)| **usable)
    {
        pen.square(frame.screen_from_world(context.grid().point(point)), (spacing / 8.0).clamp(0.35, 2.0));
    }
    pen.stroke(BLACK, (spacing / 8.0).min(1.0), 0.6).fill(WHITE, 1.0);
}

/// The slice's line, or the probed point with the samples and the shared point that it uses.
pub fn inspection(pen: &Pen, state: &mut PlayerState, frame: &Frame) {
    let view = &state.view;
    let place = |at| frame.screen_from_world(at);
    match (view.panel, view.slice, view.probe) {
        (Panel::Slice, Some(ends), _) => {
            pen.begin().line(ends.map(place)).circle(place(ends[0]), 2.5).stroke_on_map(1.5)
        }
        (Panel::Probe, _, Some(point)) => {
            let probe = state.run.main.shown.probe(view.agent, point);
            let [x, y] = place(probe.at);
            let reach = 5.0 * pen.unit;
            pen.begin().line([[x - reach, y - reach], [x + reach, y + reach]]);
            pen.line([[x - reach, y + reach], [x + reach, y - reach]]);
            probe.samples.iter().for_each(|&at| _ = pen.circle(place(at), 0.8 * reach));
            probe.shared_point.inspect(|&at| _ = pen.square(place(at), 1.3 * reach));
            pen.stroke_on_map(1.3);
        }
        _ => {}
    }
}

/// The map with axes and a colour bar, to stand alone.
pub fn with_axes(pen: &Pen, state: &mut PlayerState, map: Map) -> Option<()> {
    let scenario = state.scenario().clone();
    let scale = map.scale(&state.run.scales);
    let bar = colour_bar::width(scale, pen.unit);
    let titles = [&*scenario.labels.x, &*scenario.labels.y];
    let frame = axes::map_frame(pen.size, pen.unit, scenario.domain, titles, bar + 26.0);
    let [right, top] = frame.screen_from_shares([1.0; 2]);
    paint_marked(pen, state, map, &frame, false)?;
    axes::around_map(pen, &frame, titles);
    colour_bar::upright(pen, scale, [right + 8.0, top], frame.size[1]);
    let is_named = matches!(map.1, Quantity::Learned | Quantity::Mean) && !scenario.labels.value.is_empty();
    let name = if is_named { &scenario.labels.value } else { quantity_name(map.1, &scenario) };
    pen.upright_text(name, [right + bar + 18.0, top + frame.size[1] / 2.0], pen.theme.muted);
    Some(())
}

/// The map in words, for those who cannot see it.
pub fn describe(state: &mut PlayerState, map: Map) -> Option<String> {
    VALUES.with_borrow_mut(|read| {
        map.read(&mut state.run, read)?;
        let mut total = 0.0;
        let mut count = 0.0;
        let mut least = (f64::INFINITY, 0);
        let mut most = (f64::NEG_INFINITY, 0);
        for (point, &value) in read.values.iter().enumerate().filter(|(_, value)| !value.is_nan()) {
            total += value;
            count += 1.0;
            least = if value < least.0 { (value, point) } else { least };
            most = if value > most.0 { (value, point) } else { most };
        }
        let prior = prior_variance(state, map.0);
        let findings = MapFindings::of(state, map.0);
        let grid = state.run.context().grid();
        let scenario = state.scenario();
        let placed = |(value, point): (f64, usize)| {
            let [u, v] = grid.domain.shares(grid.point(point)).map(|share| ((share * 3.0) as usize).min(2));
            format!(
                "{} at the {} {}",
                significant(value, 3),
                ["bottom", "middle", "top"][v],
                ["left", "centre", "right"][u]
            )
        };
        let title = map.title(scenario);
        let step = state.clock.step;
        let average = significant(total / count, 4);
        let mut words = format!("{title}, step {step}. Average {average}, from {} to {}.", placed(least), placed(most));
        if !read.fog.is_empty() {
            let clear = read.fog.iter().filter(|&&variance| variance < SEEN * prior).count();
            words += &format!(" {}% is clear of fog.", 100 * clear / read.fog.len());
        }
        words += &findings.describe(scenario);
        Some(words)
    })
}
