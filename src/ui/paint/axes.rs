//! Where the domain lies on a canvas, and the numbers along an axis.

use super::pen::{Pen, text_width};
use crate::{
    scenario::Scenario,
    util::words::significant,
    world::{Point, grid::Domain},
};

/// Round values within a range, about `wanted` of them, with their labels.
pub fn ticks([low, high]: [f64; 2], wanted: f64) -> Vec<(f64, String)> {
    let rough = (high - low) / wanted.max(1.5);
    if !(rough > 0.0 && rough.is_finite()) {
        return Vec::new();
    }
    let decade = 10f64.powf(rough.log10().floor());
    let step = decade * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * decade * 1.35 >= rough).unwrap_or(10.0);
    let values = (0..30).map(|index| ((low / step - 1e-9).ceil() + f64::from(index)) * step);
    values
        .take_while(|&value| value <= high + 1e-9 * step)
        .map(|value| (value, significant(value, 12).replace('-', "−")))
        .collect()
}

pub fn widest(ticks: &[(f64, String)], unit: f64) -> f64 {
    ticks.iter().map(|(_, label)| text_width(label, unit)).fold(0.0, f64::max)
}

/// A rectangle on a canvas that shows a domain, with y pointing up.
#[derive(Clone, Copy, PartialEq)]
pub struct Frame {
    pub corner: Point,
    pub size: [f64; 2],
    pub domain: Domain,
}

impl Frame {
    pub fn filling(size: [f64; 2], domain: Domain) -> Self {
        Self { corner: [0.0; 2], size, domain }
    }

    /// The largest frame of true aspect that leaves room for axes and, on its right, for `bar_width`.
    pub fn with_axes(size: [f64; 2], unit: f64, scenario: &Scenario, bar_width: f64) -> Self {
        let (domain, labels) = (scenario.domain, &scenario.labels);
        let title = |label: &str| if label.is_empty() { 0.0 } else { 15.0 * unit };
        let (left, top) = (widest(&ticks(domain.y, 5.0), unit) + 7.0 + title(&labels.y), 6.0 * unit);
        let room =
            [size[0] - left - bar_width, size[1] - top - 18.0 * unit - title(&labels.x)].map(|side| side.max(1.0));
        let scale = (room[0] / domain.width()).min(room[1] / domain.height());
        let size = [domain.width(), domain.height()].map(|side| (side * scale).round().max(1.0));
        Self {
            corner: [left + (room[0] - size[0]) / 2.0, top + (room[1] - size[1]) / 2.0].map(f64::round),
            size,
            domain,
        }
    }

    pub fn screen_from_world(&self, at: Point) -> Point {
        let [u, v] = self.domain.shares(at);
        [self.corner[0] + u * self.size[0], self.corner[1] + (1.0 - v) * self.size[1]]
    }

    pub fn world_from_screen(&self, [x, y]: Point) -> Point {
        self.domain.at([(x - self.corner[0]) / self.size[0], 1.0 - (y - self.corner[1]) / self.size[1]])
    }

    /// Pixels to one unit of the world.
    pub fn scale(&self) -> f64 {
        self.size[0].max(self.size[1]) / self.domain.span()
    }

    /// Draws nothing outside the frame.
    pub fn clipped<R>(&self, pen: &Pen, draw: impl FnOnce() -> R) -> R {
        pen.apart(|| {
            pen.begin().context.rect(self.corner[0], self.corner[1], self.size[0], self.size[1]);
            pen.context.clip();
            draw()
        })
    }

    pub fn paint_axes(&self, pen: &Pen, scenario: &Scenario) {
        let ([left, top], [width, height], unit, muted) = (self.corner, self.size, pen.unit, pen.theme.muted);
        let room = widest(&ticks(self.domain.x, 5.0), unit) + 30.0 * unit;
        let (xs, ys) =
            (ticks(self.domain.x, (width / room).min(5.0)), ticks(self.domain.y, (height / 30.0 / unit).min(5.0)));
        pen.begin();
        for (x, label) in &xs {
            let x = self.screen_from_world([*x, 0.0])[0];
            pen.line([[x, top + height], [x, top + height + 3.0]]).text(
                label,
                [x, top + height + 11.0 * unit],
                "center",
                muted,
            );
        }
        for (y, label) in &ys {
            let y = self.screen_from_world([0.0, *y])[1];
            pen.line([[left - 3.0, y], [left, y]]).text(label, [left - 5.0, y], "right", muted);
        }
        pen.stroke(muted, 1.0, 0.7);
        pen.text(&scenario.labels.x, [left + width / 2.0, top + height + 25.0 * unit], "center", muted);
        pen.upright_text(&scenario.labels.y, [left - widest(&ys, unit) - 6.0 - 8.0 * unit, top + height / 2.0], muted);
    }
}
