//! An agent's shape in its colour. Each is drawn once and then copied, as outlines are slow without a GPU.

use super::{
    colours::{BLACK, SHAPES, WHITE, agent_colour, agent_shape, css},
    pen::Pen,
};
use lidgpr::unstable::world::Point;
use std::cell::RefCell;
use web_sys::Path2d;

/// How far a shape, its edge and its shadow reach, in radii.
const REACH: f64 = 2.0;
const MOST_KEPT: usize = 256;

/// The agent's id among the 64 that differ, the radius in device pixels, and the letter on it.
type Look = (u32, f64, Option<char>);

thread_local! {
    static DRAWN: RefCell<Vec<(Look, Pen)>> = const { RefCell::new(Vec::new()) };
}

pub fn paint(pen: &Pen, id: u32, at: Point, radius: f64) {
    lettered(pen, id, at, radius, None);
}

/// `at` is on screen.
pub fn lettered(pen: &Pen, id: u32, at: Point, radius: f64, letter: Option<char>) {
    let look = (id % 64, (2.0 * radius * pen.unit * pen.ratio).round() / 2.0, letter);
    DRAWN.with_borrow_mut(|drawn| {
        if drawn.len() > MOST_KEPT {
            drawn.clear();
        }
        let place = drawn.iter().position(|(kept, _)| *kept == look).unwrap_or(drawn.len());
        if place == drawn.len() {
            drawn.push((look, draw(look)?));
        }
        let side = drawn[place].1.size[0] / pen.ratio;
        pen.stamp(&drawn[place].1, pen.snapped(at).map(|centre| centre - side / 2.0), [side; 2])
    });
}

fn draw((id, radius, letter): Look) -> Option<Pen> {
    let reach = (REACH * radius).ceil().max(1.0);
    let shape = Path2d::new_with_path_string(SHAPES[agent_shape(id)]).ok()?;
    let pen = Pen::offscreen([2.0 * reach; 2], 1.0, 1.0)?;
    let context = &pen.context;
    pen.apart(|| {
        context.set_line_join("round");
        context.transform(radius, 0.0, 0.0, radius, reach, reach).ok()?;
        context.set_shadow_color(&(css(BLACK) + "b0"));
        context.set_shadow_blur(0.4 * radius);
        context.set_stroke_style_str(&css(WHITE));
        context.set_line_width(0.44);
        context.stroke_with_path(&shape);
        context.set_shadow_blur(0.0);
        context.set_fill_style_str(&css(agent_colour(id)));
        context.fill_with_path_2d(&shape);
        Some(())
    })?;
    if let Some(letter) = letter {
        let [red, green, blue] = agent_colour(id).map(u32::from);
        let ink = if 3 * red + 6 * green + blue > 1300 { BLACK } else { WHITE };
        pen.styled_text(&letter.to_string(), [reach, reach + 0.08 * radius], "center", ink, (700, 1.1 * radius));
    }
    Some(pen)
}
