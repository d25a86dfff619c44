//! Values on a grid as a picture: the true field, a learned map in its fog, a variance or an error.

use super::{
    colours::{BLACK, WHITE},
    frame::Frame,
    pen::Pen,
    scale::{Scale, pixel},
};
pub use lidgpr::unstable::plot::raster::Fog;
use lidgpr::unstable::{
    plot::raster::{Raster, to_bytes},
    words::significant,
    world::Point,
};
use std::cell::RefCell;
use wasm_bindgen::Clamped;
use web_sys::ImageData;

/// A smooth map is worked out for at most this many pixels, and stretched over any more.
pub const USUAL_PIXELS: f64 = 150_000.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// One flat square for each test point.
    Cells,
    Smooth,
    /// Smooth, but where cells are under two pixels wide, each pixel simply takes the nearest. That is for fast play.
    Quick,
    /// Smooth, with contour lines.
    Contours,
}

#[derive(Clone, Copy)]
pub struct Heatmap<'a> {
    /// Columns and rows, each at least 2.
    pub grid: [usize; 2],
    /// By row, from the lowest. NaN is left empty.
    pub values: &'a [f64],
    pub scale: Scale,
    pub fog: Option<Fog<'a>>,
    pub style: Style,
    pub most_pixels: f64,
}

thread_local! {
    static PIXELS: RefCell<(Vec<u32>, Vec<[u8; 4]>)> = RefCell::default();
    /// A canvas to stretch from.
    static SCRATCH: Option<Pen> = Pen::offscreen([1.0; 2], 1.0, 1.0);
}

impl<'a> Heatmap<'a> {
    /// A field with contour lines.
    pub fn field(grid: [usize; 2], values: &'a [f64], scale: Scale) -> Self {
        Self { grid, values, scale, fog: None, style: Style::Contours, most_pixels: USUAL_PIXELS }
    }

    /// An agent's mean, which fades into fog as its variance nears `prior`.
    pub fn learned(grid: [usize; 2], mean: &'a [f64], variance: &'a [f64], prior: f64, scale: Scale) -> Self {
        Self { fog: Some(Fog { variance, prior }), ..Self::field(grid, mean, scale) }
    }

    pub fn paint(&self, pen: &Pen, frame: &Frame) -> Option<()> {
        let Self { grid, values, scale, fog, style, most_pixels } = *self;
        let raster = Raster { grid, values, scale, fog, fog_pixel: pixel(pen.theme.fog) };
        let device = frame.size.map(|side| (side * pen.ratio).round().max(1.0));
        let shrink = (most_pixels / (device[0] * device[1])).sqrt().min(1.0);
        let mut size = device.map(|side| (side * shrink).ceil() as usize);
        // With under two pixels to a cell there is nothing to smooth.
        let smooth = style != Style::Cells && (0..2).any(|axis| size[axis] >= 2 * grid[axis]);
        let cell = [0, 1].map(|axis| frame.size[axis] / (grid[axis] - 1) as f64);
        let mut corner = frame.corner;
        let mut extent = frame.size;
        if !smooth && style != Style::Quick {
            size = [0, 1].map(|axis| grid[axis].min(device[axis] as usize));
            // Each cell is centred on its test point, so those on the edge are cut in half.
            corner = [0, 1].map(|axis| corner[axis] - cell[axis] / 2.0);
            extent = [0, 1].map(|axis| extent[axis] + cell[axis]);
        }
        let image = PIXELS.with_borrow_mut(|(pixels, bytes)| {
            if smooth {
                let lined = style == Style::Contours && frame.size[0].max(frame.size[1]) >= 110.0;
                raster.smooth(size, if lined { (0.9 * pen.ratio * shrink).max(0.8) as f32 } else { 0.0 }, pixels);
            } else {
                raster.nearest(size, pixels);
            }
            to_bytes(pixels, bytes);
            ImageData::new_with_u8_clamped_array(Clamped(bytes.as_flattened()), size[0] as u32).ok()
        })?;
        if size == pen.pixel_size() && pen.exclusive {
            return pen.context.put_image_data(&image, 0.0, 0.0).ok();
        }
        SCRATCH.with(|scratch| {
            let scratch = scratch.as_ref()?;
            scratch.resize(size);
            scratch.context.put_image_data(&image, 0.0, 0.0).ok()?;
            frame.clipped(pen, || {
                pen.context.set_image_smoothing_enabled(style != Style::Cells);
                pen.stamp(scratch, corner, extent)
            })
        })
    }
}

/// Lines through a place, and the map's value there.
pub fn crosshair(pen: &Pen, frame: &Frame, at: Point, value: f64) {
    let [x, y] = frame.screen_from_world(at);
    let [left, top] = frame.corner;
    let [width, height] = frame.size;
    pen.begin().line([[left, y], [left + width, y]]).line([[x, top], [x, top + height]]);
    pen.stroke(BLACK, 2.0, 0.18).stroke(WHITE, 0.8, 0.8);
    let text = significant(value, 3).replace('-', "−");
    let [across, down] = [pen.tag_size(&text)[0] / 2.0 + 5.0, 13.0 * pen.unit];
    let x = if x + 2.0 * across > left + width { x - across } else { x + across };
    pen.tag(&text, [x, if y - 2.0 * down < top { y + down } else { y - down }]);
}
