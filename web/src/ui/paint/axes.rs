//! Axes on a canvas, for charts and around maps.

use super::{frame::Frame, pen::Pen};
pub use lidgpr::unstable::plot::axes::*;
use lidgpr::unstable::world::grid::Domain;
use plotters::prelude::IntoDrawingArea;
use plotters_canvas::CanvasBackend;

/// Lets plotters draw on a pen's canvas.
pub fn on_canvas<R>(pen: &Pen, draw: impl FnOnce(&Sheet<CanvasBackend>) -> R) -> Option<R> {
    let root = CanvasBackend::with_canvas_object(pen.canvas.clone())?.into_drawing_area();
    // Plotters takes the canvas's pixels for its own, and is told of the finer ones by a negative margin.
    let pixels = root.dim_in_pixel();
    let (width, height) = fine(pen.size.map(|side| side / pen.unit));
    let area = root.margin(0, pixels.1 as i32 - height, 0, pixels.0 as i32 - width);
    pen.apart(|| {
        pen.context.scale(pen.unit / FINENESS, pen.unit / FINENESS).ok()?;
        Some(draw(&Sheet { area, theme: pen.theme, font_scale: 1.0 }))
    })
}

/// The largest frame of true aspect that leaves room for axes with these titles and, on its right, for `spare`.
pub fn map_frame(size: [f64; 2], unit: f64, domain: Domain, titles: [&str; 2], spare: f64) -> Frame {
    let title = |title: &str| if title.is_empty() { 0.0 } else { TITLE };
    let left = (widest(&ticks(domain.y, 6), 1.0) + 11.0 + title(titles[1])) * unit;
    let top = 8.0 * unit;
    Frame::fitting([left, top], [size[0] - left - spare, size[1] - top - (NUMBERS + title(titles[0])) * unit], domain)
}

pub fn around_map(pen: &Pen, frame: &Frame, titles: [&str; 2]) {
    let corners = [[0.0, 1.0], [1.0, 0.0]].map(|shares| frame.screen_from_shares(shares).map(|place| place / pen.unit));
    on_canvas(pen, |sheet| {
        sheet.axes(corners, [frame.domain.x, frame.domain.y].map(Axis::linear), titles, false).is_some()
    });
}
