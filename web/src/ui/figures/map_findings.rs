//! Marks a map with its agent's length scale and suspects, and the world with the field's own length scale.

use crate::ui::{
    paint::{
        colours::{BLACK, Colour, WHITE, agent_colour},
        frame::Frame,
        pen::Pen,
        team::ALARM,
    },
    services::player::{PlayerState, maps::Map},
};
use lidgpr::unstable::words::significant;
use lidgpr_model::player::findings::{self, MapFindings};

/// Lengths at a unit of 1.
const MARGIN: f64 = 6.0;
const RULER_HEIGHT: f64 = 13.0;
const TICK: f64 = 4.5;
/// A smaller map has room for the ruler but not for its label.
const LABELLED_WIDTH: f64 = 110.0;

/// They stand in the lower right corner, as the page lays its own captions in the others.
pub fn paint(pen: &Pen, state: &mut PlayerState, Map(source, quantity): Map, frame: &Frame) {
    // Of an agent's several maps, only the first has them.
    let is_repeat = state.view.shown.quantities().iter().skip(1).any(|&later| later == quantity);
    let Some(agent) = source.agent().filter(|_| !is_repeat) else { return };
    let MapFindings { length_scale, suspects } = MapFindings::of(state, source);
    let scenario = state.scenario();
    let mut risen = 0.0;
    if let Some(length) = length_scale {
        risen = ruler(pen, frame, "ℓ", length, agent_colour(scenario.agent_id(agent)));
    }
    if !suspects.is_empty() {
        let names = findings::names(scenario, &suspects);
        let whom = if suspects == [agent] { "itself" } else { &names };
        let wordings = [format!("suspects {whom}"), format!("{names}?")];
        let fitting = wordings.into_iter().find(|words| pen.tag_size(words)[0] + 2.0 * MARGIN < frame.size[0]);
        corner_tag(pen, frame, &fitting.unwrap_or_else(|| format!("{} suspects", suspects.len())), risen, ALARM);
    }
}

/// The world's ruler is drawn like the maps', so that the two can be compared by eye.
pub fn paint_truth(pen: &Pen, state: &PlayerState, frame: &Frame) {
    if let Some(length) = findings::true_length(state.scenario()).filter(|_| state.view.offers_learning) {
        ruler(pen, frame, "true ℓ", length, BLACK);
    }
}

/// A bar as long as `length` is on the map, under its label. Returns the height that they take.
fn ruler(pen: &Pen, frame: &Frame, name: &str, length: f64, colour: Colour) -> f64 {
    let [right, bottom] = frame.screen_from_shares([1.0, 0.0]);
    let end = right - (MARGIN + 2.0) * pen.unit;
    let start = end - (length * frame.scale()).min(2.0 * frame.size[0]);
    let y = bottom - (MARGIN + TICK) * pen.unit;
    let tick = |x| [[x, y - TICK * pen.unit], [x, y + TICK * pen.unit]];
    pen.begin().line([[start, y], [end, y]]).line(tick(start)).line(tick(end));
    pen.apart(|| {
        pen.context.set_line_cap("round");
        pen.stroke(WHITE, 5.5, 1.0).stroke(colour, 2.8, 1.0);
    });
    let risen = RULER_HEIGHT * pen.unit;
    if frame.size[0] < LABELLED_WIDTH * pen.unit {
        return risen;
    }
    risen + corner_tag(pen, frame, &format!("{name} = {}", significant(length, 2)), risen, BLACK)
}

/// Returns the height that it takes.
fn corner_tag(pen: &Pen, frame: &Frame, words: &str, risen: f64, colour: Colour) -> f64 {
    let [right, bottom] = frame.screen_from_shares([1.0, 0.0]);
    let [width, height] = pen.tag_size(words);
    let margin = MARGIN * pen.unit;
    pen.coloured_tag(words, [right - margin - width / 2.0, bottom - margin - risen - height / 2.0], colour);
    height + margin / 2.0
}
