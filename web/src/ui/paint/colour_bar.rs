//! A scale's colours with their values, for pictures that stand alone. The page's own legends are markup.

use super::{axes, pen::Pen, scale::Scale};
use lidgpr::unstable::world::Point;

const THICKNESS: f64 = 10.0;
const STRIPES: usize = 64;

/// The room that an upright bar and its numbers need.
pub fn width(scale: Scale, unit: f64) -> f64 {
    THICKNESS * unit + 5.0 + axes::widest(&axes::ticks([scale.low, scale.high], 5), unit)
}

pub fn upright(pen: &Pen, scale: Scale, [left, top]: Point, height: f64) {
    let thickness = THICKNESS * pen.unit;
    let stripe = height / STRIPES as f64;
    let half_line = 6.0 * pen.unit;
    for index in 0..STRIPES {
        let colour = scale.colour(scale.value(1.0 - (index as f64 + 0.5) / STRIPES as f64));
        let from = index as f64 * stripe;
        pen.block([left, top + from], [thickness, (stripe + 1.0).min(height - from)], colour, 1.0);
    }
    let mut last = f64::INFINITY;
    for (value, label) in axes::ticks([scale.low, scale.high], 5) {
        let y = top + height * (1.0 - scale.position(value));
        if last - y >= 2.5 * half_line {
            pen.begin().line([[left + thickness, y], [left + thickness + 2.5, y]]).stroke(pen.theme.muted, 1.0, 0.7);
            let at = [left + thickness + 4.5, y.min(top + height - half_line).max(top + half_line)];
            pen.text(&label, at, "left", pen.theme.muted);
            last = y;
        }
    }
}
