//! What the projector and the phone both show.

use crate::{
    ui::paint::{
        colours::{BLACK, WHITE, css, hex},
        frame::Frame,
        heatmap::Heatmap,
        pen::Pen,
        scale::{Ramp, Scale},
    },
    ui::widgets::text::{prose, shape},
};
use lidgpr::{
    Prediction,
    unstable::{
        protocol::{
            arena::{self, COLOUR_REACH, GRID_SIDE, SIDE, WALL_X},
            poll::{Question, letter},
            thumbnail::Levels,
        },
        world::Point,
    },
};
use yew::prelude::*;

/// A test point counts as known below this share of the prior variance.
const KNOWN: f64 = 0.5;

fn scale() -> Scale {
    Scale::linear(Ramp::Landscape, [-COLOUR_REACH, COLOUR_REACH])
}

pub fn frame(pen: &Pen) -> Frame {
    Frame::filling(pen.size, arena::DOMAIN)
}

pub fn paint_learned(pen: &Pen, map: &Prediction, prior: f64) {
    Heatmap::learned([GRID_SIDE; 2], &map.mean, &map.variance, prior, scale()).paint(pen, &frame(pen));
}

pub fn paint_field(pen: &Pen, field: &Levels) {
    Heatmap::field([GRID_SIDE; 2], &field.values(), scale()).paint(pen, &frame(pen));
}

pub fn peak(field: &Levels) -> Point {
    arena::grid().point(field.peak())
}

pub fn paint_peak(pen: &Pen, field: &Levels) {
    let (frame, radius) = (frame(pen), 0.5 * frame(pen).scale());
    let [x, y] = frame.screen_from_world(peak(field));
    pen.begin().circle([x, y], radius).stroke(BLACK, 2.0, 0.9);
    let rise = radius + 12.0 * pen.unit;
    pen.tag("peak", [x, if y < 2.0 * rise { y + rise } else { y - rise }]);
}

pub fn paint_wall(pen: &Pen) {
    let ends = [0.0, SIDE].map(|y| frame(pen).screen_from_world([WALL_X, y]));
    pen.begin().line(ends).stroke(WHITE, 6.0, 0.9).stroke(hex(0xd6334a), 4.0, 1.0);
}

/// The percentage of the map that is out of the fog.
pub fn known_percent(map: &Prediction, prior: f64) -> usize {
    100 * map.variance.iter().filter(|&&variance| variance < KNOWN * prior).count() / map.variance.len()
}

pub fn marker(id: u32) -> Html {
    html! {
        <svg class="class-marker" viewBox="-1.4 -1.4 2.8 2.8" aria-hidden="true">
            {shape(id)}
        </svg>
    }
}

pub fn legend() -> Html {
    let stops: Vec<String> = (0..=7).map(|stop| css(scale().colour(scale().value(f64::from(stop) / 7.0)))).collect();
    html! {
        <p class="class-legend">
            {"low"}<i style={format!("background:linear-gradient(to right,{})", stops.join(","))} />{"high"}
            <i class="class-fog" />{"unsure"}
        </p>
    }
}

/// One choice of a question: its letter and its words.
pub fn choice(question: &Question, place: usize, is_right: bool) -> Html {
    html! {
        <>
            <span class="class-letter">{letter(place)}</span>{" "}
            <span class="words" dir="auto">{prose(&question.choices[place])}</span>
            <span class="tick" role={is_right.then_some("img")} aria-label={is_right.then_some("the right answer")} />
        </>
    }
}

pub fn alert(text: Option<&str>) -> Html {
    text.map(|text| html! { <p class="class-alert" role="alert">{text}</p> }).unwrap_or_default()
}

/// "1 player", "3 players".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
