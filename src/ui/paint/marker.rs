//! An agent's shape in its colour. Each is drawn once and then copied, as outlines are slow without a GPU.

use super::{
    colours::{BLACK, SHAPES, WHITE, agent_colour, agent_shape, css},
    pen::Pen,
};
use crate::world::Point;
use std::cell::RefCell;
use web_sys::Path2d;

/// How far a shape and its edge reach, in radii.
const REACH: f64 = 1.65;
const MOST_KEPT: usize = 256;

/// The shape, the colour and the radius in device pixels.
type Look = (usize, [u8; 3], f64);

thread_local! {
    static DRAWN: RefCell<Vec<(Look, Pen)>> = const { RefCell::new(Vec::new()) };
}

impl Pen {
    pub fn marker(&self, id: u32, at: Point, radius: f64) {
        let look = (agent_shape(id), agent_colour(id), radius * self.unit * self.ratio);
        DRAWN.with_borrow_mut(|drawn| {
            if drawn.len() > MOST_KEPT {
                drawn.clear();
            }
            let place = drawn.iter().position(|(kept, _)| *kept == look).unwrap_or(drawn.len());
            if place == drawn.len() {
                drawn.push((look, draw(look)?));
            }
            let side = drawn[place].1.size[0] / self.ratio;
            self.stamp(&drawn[place].1, self.snapped(at).map(|centre| centre - side / 2.0), [side; 2])
        });
    }
}

fn draw((shape, colour, radius): Look) -> Option<Pen> {
    let (reach, shape) = ((REACH * radius).ceil(), Path2d::new_with_path_string(SHAPES[shape]).ok()?);
    let pen = Pen::offscreen([2.0 * reach; 2], 1.0, 1.0)?;
    let context = &pen.context;
    context.set_line_join("round");
    context.transform(radius, 0.0, 0.0, radius, reach, reach).ok()?;
    for (colour, width) in [(BLACK, 0.62), (WHITE, 0.42)] {
        context.set_stroke_style_str(&css(colour));
        context.set_line_width(width);
        context.stroke_with_path(&shape);
    }
    context.set_fill_style_str(&css(colour));
    context.fill_with_path_2d(&shape);
    Some(pen)
}
