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
    static PIXELS: RefCell<Vec<[u8; 4]>> = const { RefCell::new(Vec::new()) };
    /// A canvas with a pixel for each cell, to stretch from.
    static SCRATCH: Option<Pen> = Pen::offscreen([1.0; 2], 1.0, 1.0);
}

/// Puts `values`, whose first row is the lowest, straight into the canvas. Each pixel takes the nearest value.
fn fill(pen: &Pen, values: &[f64], columns: usize, scale: Scale) -> Option<()> {
    let [width, height] = pen.pixel_size();
    let nearest = |cells: usize, pixels: usize| {
        (0..pixels).map(move |pixel| ((2 * pixel + 1) * (cells - 1) / pixels).div_ceil(2))
    };
    let (across, colour): (Vec<usize>, _) = (nearest(columns, width).collect(), scale.colouring());
    PIXELS.with_borrow_mut(|pixels| {
        pixels.clear();
        for row in nearest(values.len() / columns, height).rev() {
            let row = &values[row * columns..][..columns];
            pixels.extend(across.iter().map(|&column| colour(row[column])));
        }
        let image = ImageData::new_with_u8_clamped_array(Clamped(pixels.as_flattened()), width as u32).ok()?;
        pen.context.put_image_data(&image, 0.0, 0.0).ok()
    })
}

/// Stretches `values` over a rectangle. NaN stays empty.
fn image(pen: &Pen, values: &[f64], columns: usize, scale: Scale, corner: Point, size: [f64; 2]) -> Option<()> {
    SCRATCH.with(|scratch| {
        let scratch = scratch.as_ref()?;
        scratch.resize([columns, values.len() / columns]);
        fill(scratch, values, columns, scale)?;
        pen.stamp(scratch, corner, size)
    })
}

/// Each cell is centred on its test point, so those on the edge are cut in half.
pub fn paint(pen: &Pen, frame: &Frame, values: &[f64], grid: [usize; 2], scale: Scale, smooth: bool) -> Option<()> {
    let cell = [0, 1].map(|axis| frame.size[axis] / (grid[axis] - 1) as f64);
    if values.iter().fold(false, |masked, value| masked | value.is_nan()) {
        pen.block(frame.corner, frame.size, pen.theme.line, 0.55);
    } else if cell[0] * pen.ratio < 1.0
        && frame.size.map(|side| (side * pen.ratio).round() as usize) == pen.pixel_size()
    {
        // The small maps of a large team have fewer pixels than cells.
        return fill(pen, values, grid[0], scale);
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
    let levels: Vec<f64> = (0..256).map(|level| scale.low + range * f64::from(level) / 255.0).collect();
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
