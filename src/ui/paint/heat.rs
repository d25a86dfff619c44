//! Heatmaps and their colour bars, each as one image.

use super::{
    axes::{self, Frame},
    colours::Scale,
    pen::Pen,
};
use crate::world::Point;
use std::cell::RefCell;
use wasm_bindgen::Clamped;
use web_sys::ImageData;

const BAR_WIDTH: f64 = 9.0;

thread_local! {
    /// A pixel for each cell, and a canvas to scale them from.
    static SCRATCH: RefCell<(Vec<[u8; 4]>, Option<Pen>)> = RefCell::new((Vec::new(), Pen::offscreen([1.0; 2], 1.0, 1.0)));
}

/// Stretches `values`, whose first row is the lowest, over a rectangle. NaN stays empty.
fn image(
    pen: &Pen,
    values: &[f64],
    columns: usize,
    scale: Scale,
    [left, top]: Point,
    [width, height]: [f64; 2],
) -> Option<()> {
    SCRATCH.with_borrow_mut(|(pixels, scratch)| {
        let (table, levels) = (scale.ramp.table(), 256.0 / (scale.high - scale.low));
        let colour = |&value: &f64| {
            if value.is_nan() { [0; 4] } else { table[usize::from(((value - scale.low) * levels) as u8)] }
        };
        pixels.clear();
        values.chunks_exact(columns).rev().for_each(|row| pixels.extend(row.iter().map(colour)));
        let (scratch, size) = (scratch.as_ref()?, [columns as u32, (values.len() / columns) as u32]);
        if [scratch.canvas.width(), scratch.canvas.height()] != size {
            scratch.canvas.set_width(size[0]);
            scratch.canvas.set_height(size[1]);
        }
        let image = ImageData::new_with_u8_clamped_array(Clamped(pixels.as_flattened()), size[0]).ok()?;
        scratch.context.put_image_data(&image, 0.0, 0.0).ok()?;
        pen.context.draw_image_with_html_canvas_element_and_dw_and_dh(&scratch.canvas, left, top, width, height).ok()
    })
}

/// Each cell is centred on its test point, so those on the edge are cut in half.
pub fn paint(pen: &Pen, frame: &Frame, values: &[f64], grid: [usize; 2], scale: Scale, smooth: bool) -> Option<()> {
    let cell = [0, 1].map(|axis| frame.size[axis] / (grid[axis] - 1) as f64);
    if values.iter().fold(false, |masked, value| masked | value.is_nan()) {
        pen.block(frame.corner, frame.size, pen.theme.line, 0.55);
    }
    frame.clipped(pen, || {
        pen.context.set_image_smoothing_enabled(smooth || cell[0] < 2.0);
        let (corner, size) = (
            [0, 1].map(|axis| frame.corner[axis] - cell[axis] / 2.0),
            [0, 1].map(|axis| frame.size[axis] + cell[axis]),
        );
        image(pen, values, grid[0], scale, corner, size)
    })
}

/// The room that a bar and its numbers need.
pub fn bar_width(scale: Scale, unit: f64) -> f64 {
    BAR_WIDTH * unit + 5.0 + axes::widest(&axes::ticks([scale.low, scale.high], 4.0), unit)
}

pub fn bar(pen: &Pen, scale: Scale, [left, top]: Point, height: f64) -> Option<()> {
    let (width, range, half_line) = (BAR_WIDTH * pen.unit, scale.high - scale.low, 6.0 * pen.unit);
    let levels: Vec<f64> = (0..256).map(|level| scale.low + range * (f64::from(level) + 0.5) / 256.0).collect();
    image(pen, &levels, 1, scale, [left, top], [width, height])?;
    for (value, label) in axes::ticks([scale.low, scale.high], (height / 26.0 / pen.unit).min(4.0)) {
        let y = top + height * (scale.high - value) / range;
        pen.begin().line([[left + width, y], [left + width + 2.5, y]]).stroke(pen.theme.muted, 1.0, 0.7);
        pen.text(
            &label,
            [left + width + 4.5, y.min(top + height - half_line).max(top + half_line)],
            "left",
            pen.theme.muted,
        );
    }
    Some(())
}
