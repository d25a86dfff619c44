//! The positions that an import would take, coloured by value, with the rows that it would drop.

use crate::ui::{
    paint::{
        axes,
        colours::Colour,
        frame::Frame,
        pen::Pen,
        scale::{Ramp, Scale},
    },
    widgets::{canvas::Canvas, legend::colour_bar},
};
use lidgpr::unstable::{
    files::import::{Dot, Preview, Standing},
    world::grid::Domain,
};
use std::rc::Rc;
use yew::prelude::*;

/// These match `--bad` and the orange of `--pointer` in static/style/base.css.
const DROPPED: [Colour; 2] = [[179, 38, 30], [255, 154, 144]];
const SPIKE: Colour = [230, 159, 0];

/// The colours follow the usual rows, so that a spike stands out and does not flatten the rest.
fn scale(dots: &[Dot]) -> Option<Scale> {
    let values = || dots.iter().filter(|dot| dot.standing == Standing::Used).filter_map(|dot| dot.value);
    let low = values().reduce(f64::min)?;
    let high = values().reduce(f64::max)?;
    let play = if high > low { 0.0 } else { (0.1 * low.abs()).max(1e-9) };
    Some(Scale::linear(Ramp::Landscape, [low - play, high + play]))
}

/// Around the rows that are kept. Whatever lies beyond is drawn on the edge.
fn domain(preview: &Preview) -> Domain {
    let extent = Domain::around(preview.dots.iter().filter(|dot| dot.standing != Standing::Dropped).map(|dot| dot.at));
    let span = if extent.span() > 1e-9 * extent.x[0].abs().max(extent.y[0].abs()) { extent.span() } else { 1.0 };
    let pad = |[low, high]: [f64; 2], axis: usize| {
        let margin = preview.cell.map_or(0.08 * span, |cell| cell[axis] / 2.0).max((span / 3.0 - (high - low)) / 2.0);
        [low - margin, high + margin]
    };
    Domain { x: pad(extent.x, 0), y: pad(extent.y, 1) }
}

fn paint(pen: &Pen, preview: &Preview) {
    let titles = [preview.labels[0].as_str(), preview.labels[1].as_str()];
    let frame = axes::map_frame(pen.size, pen.unit, domain(preview), titles, 8.0 * pen.unit);
    pen.block(frame.corner, frame.size, pen.theme.fog, 0.5);
    let scale = scale(&preview.dots);
    let count = preview.dots.len() as f64;
    let radius = pen.unit * (60.0 / count.sqrt()).clamp(3.0, 6.0);
    // Crosses go beneath the dots where they are many. At a station that only missed some readings, they stick out.
    let crowded = preview.dots.iter().filter(|dot| dot.standing == Standing::Dropped).count() > 20;
    let is_used = |at| preview.dots.iter().any(|dot| dot.at == at && dot.standing == Standing::Used);
    let is_beneath = |dot: &&Dot| dot.standing == Standing::Dropped && (crowded || is_used(dot.at));
    for dot in preview.dots.iter().filter(is_beneath).chain(preview.dots.iter().filter(|dot| !is_beneath(dot))) {
        let colour = scale.zip(dot.value).map_or(pen.theme.muted, |(scale, value)| scale.colour(value));
        match (preview.cell, dot.standing) {
            (Some(cell), _) => paint_cell(pen, &frame, dot, cell, colour),
            (_, Standing::Dropped) => {
                let [x, y] = frame.keep_inside(frame.screen_from_world(dot.at), [7.0 * pen.unit; 2]);
                let arm = if is_used(dot.at) { radius + 2.0 * pen.unit } else { 0.8 * radius };
                let cross = pen
                    .begin()
                    .line([[x - arm, y - arm], [x + arm, y + arm]])
                    .line([[x - arm, y + arm], [x + arm, y - arm]]);
                cross.stroke(DROPPED[usize::from(pen.theme.dark)], 1.5, 1.0);
            }
            (_, Standing::Spike) => {
                let at = frame.screen_from_world(dot.at);
                if dot.value.is_some() {
                    pen.begin().circle(at, radius).fill(colour, 1.0);
                }
                pen.begin().circle(at, radius + 4.0 * pen.unit).stroke(SPIKE, 2.0, 1.0);
            }
            (_, Standing::Used) => {
                let at = frame.screen_from_world(dot.at);
                // Outlines on thousands of dots would hide their colours.
                pen.begin().circle(at, radius).fill(colour, 1.0).stroke(
                    pen.theme.ink,
                    0.5,
                    if count < 500.0 { 0.5 } else { 0.0 },
                );
            }
        }
    }
    axes::around_map(pen, &frame, titles);
}

fn paint_cell(pen: &Pen, frame: &Frame, dot: &Dot, [width, height]: [f64; 2], colour: Colour) {
    let corner =
        |side: f64| pen.snapped(frame.screen_from_world([dot.at[0] + side * width, dot.at[1] - side * height]));
    let [from, to] = [-0.5, 0.5].map(corner);
    pen.block(from, [to[0] - from[0], to[1] - from[1]], colour, 1.0);
}

#[derive(Properties, PartialEq)]
pub struct MapProps {
    pub preview: Rc<Preview>,
}

#[component]
pub fn PreviewMap(MapProps { preview }: &MapProps) -> Html {
    let has = |standing| preview.dots.iter().any(|dot| dot.standing == standing);
    if !has(Standing::Used) {
        return Html::default();
    }
    let painted = preview.clone();
    let name = Some(preview.labels[2].as_str()).filter(|name| !name.is_empty());
    html! {
        <figure class="preview-map">
            <Canvas label="Map of the data, coloured by value" paint={Callback::from(move |pen: Pen| paint(&pen, &painted))} />
            {scale(&preview.dots).map(|scale| colour_bar(name.unwrap_or("value"), scale, ["", ""]))}
            <figcaption class="row hint">
                if has(Standing::Dropped) { <span><b class="dropped">{"✕ "}</b>{"a row was skipped here, or beyond this edge"}</span> }
                if has(Standing::Spike) { <span><b class="spike">{"◯ "}</b>{"far from the others"}</span> }
            </figcaption>
        </figure>
    }
}
