//! A canvas to draw on in CSS pixels, whatever the screen's density.

use super::colours::{BLACK, Colour, Theme, WHITE, css};
use crate::ui::platform::browser;
pub use lidgpr::unstable::plot::text::{FONT, TEXT_SIZE, text_width};
use lidgpr::unstable::{words::shortened, world::Point};
use std::f64::consts::TAU;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

#[derive(Clone)]
pub struct Pen {
    pub canvas: HtmlCanvasElement,
    pub context: CanvasRenderingContext2d,
    pub size: [f64; 2],
    /// Device pixels to a CSS pixel.
    pub ratio: f64,
    pub theme: Theme,
    /// Enlarges text and marks.
    pub unit: f64,
    /// Whether the canvas holds one picture and nothing beneath it, so that pixels can be put straight into it.
    pub exclusive: bool,
}

impl Pen {
    pub fn on(canvas: &HtmlCanvasElement) -> Option<Self> {
        let context = canvas.get_context("2d").ok()??.unchecked_into();
        let canvas = canvas.clone();
        let theme = Theme::new(false);
        Some(Self { canvas, context, size: [0.0; 2], ratio: 1.0, theme, unit: 1.0, exclusive: true })
    }

    /// A blank canvas that is not on the page, in the light theme.
    pub fn offscreen(size: [f64; 2], ratio: f64, unit: f64) -> Option<Self> {
        let mut pen = Self::on(browser::document().create_element("canvas").ok()?.unchecked_ref())?;
        pen.prepare(size, ratio, false, unit);
        Some(Self { exclusive: false, ..pen })
    }

    /// Sizes the canvas and wipes it.
    pub fn prepare(&mut self, size: [f64; 2], ratio: f64, dark: bool, unit: f64) {
        let [width, height] = size.map(|side| (side * ratio).round().max(1.0));
        self.resize([width as usize, height as usize]);
        self.size = size;
        self.ratio = ratio;
        self.theme = Theme::new(dark);
        self.unit = unit;
        let _ = self.context.set_transform(width / size[0], 0.0, 0.0, height / size[1], 0.0, 0.0);
        self.context.clear_rect(0.0, 0.0, size[0], size[1]);
        self.context.set_line_join("bevel");
        self.context.set_image_smoothing_enabled(false);
    }

    pub fn pixel_size(&self) -> [usize; 2] {
        [self.canvas.width() as usize, self.canvas.height() as usize]
    }

    pub fn resize(&self, pixels: [usize; 2]) {
        if self.pixel_size() != pixels {
            self.canvas.set_width(pixels[0] as u32);
            self.canvas.set_height(pixels[1] as u32);
        }
    }

    pub fn pixels(&self) -> Option<Vec<u8>> {
        Some(
            self.context
                .get_image_data(0.0, 0.0, self.canvas.width().into(), self.canvas.height().into())
                .ok()?
                .data()
                .0,
        )
    }

    /// Draws with settings that are forgotten afterwards.
    pub fn apart<R>(&self, draw: impl FnOnce() -> R) -> R {
        self.context.save();
        let result = draw();
        self.context.restore();
        result
    }

    /// Draws on a part of the canvas as if it were the whole.
    pub fn within<R>(&self, [left, top]: Point, size: [f64; 2], draw: impl FnOnce(&Self) -> R) -> R {
        self.apart(|| {
            let _ = self.context.translate(left, top);
            draw(&Self { size, exclusive: false, ..self.clone() })
        })
    }

    /// Starts a path. `line`, `circle` and `square` add to it; `stroke` and `fill` draw it.
    pub fn begin(&self) -> &Self {
        self.context.begin_path();
        self
    }

    pub fn line(&self, points: impl IntoIterator<Item = Point>) -> &Self {
        for (index, [x, y]) in points.into_iter().enumerate() {
            if index == 0 { self.context.move_to(x, y) } else { self.context.line_to(x, y) }
        }
        self
    }

    pub fn circle(&self, [x, y]: Point, radius: f64) -> &Self {
        self.context.move_to(x + radius, y);
        let _ = self.context.arc(x, y, radius, 0.0, TAU);
        self
    }

    pub fn square(&self, [x, y]: Point, reach: f64) -> &Self {
        self.context.rect(x - reach, y - reach, 2.0 * reach, 2.0 * reach);
        self
    }

    pub fn stroke(&self, colour: Colour, width: f64, opacity: f64) -> &Self {
        self.context.set_stroke_style_str(&translucent(colour, opacity));
        self.context.set_line_width(width * self.unit);
        self.context.stroke();
        self
    }

    /// A white line with a dark edge, which shows on any colour map.
    pub fn stroke_on_map(&self, width: f64) {
        self.stroke(BLACK, width + 1.6, 0.7).stroke(WHITE, width, 1.0);
    }

    pub fn dashed(&self, colour: Colour, width: f64, opacity: f64) {
        self.apart(|| {
            let _ = self.context.set_line_dash(&js_sys::Array::of1(&JsValue::from(4.0 * self.unit)));
            self.stroke(colour, width, opacity);
        });
    }

    pub fn fill(&self, colour: Colour, opacity: f64) -> &Self {
        self.context.set_fill_style_str(&translucent(colour, opacity));
        self.context.fill();
        self
    }

    pub fn block(&self, [left, top]: Point, [width, height]: [f64; 2], colour: Colour, opacity: f64) {
        self.context.set_fill_style_str(&translucent(colour, opacity));
        self.context.fill_rect(left, top, width, height);
    }

    /// Small squares, one by one, which is far quicker than as one path.
    pub fn dots(&self, places: impl Iterator<Item = Point>, reach: f64, colour: Colour, opacity: f64) {
        self.context.set_fill_style_str(&translucent(colour, opacity));
        places.for_each(|[x, y]| self.context.fill_rect(x - reach, y - reach, 2.0 * reach, 2.0 * reach));
    }

    /// The nearest corner of a device pixel.
    pub fn snapped(&self, at: Point) -> Point {
        at.map(|place| (place * self.ratio).round() / self.ratio)
    }

    /// Stretches another canvas over a rectangle.
    pub fn stamp(&self, source: &Self, [left, top]: Point, [width, height]: [f64; 2]) -> Option<()> {
        self.context.draw_image_with_html_canvas_element_and_dw_and_dh(&source.canvas, left, top, width, height).ok()
    }

    /// Centred on `at` in height. `align` is left, center or right.
    pub fn text(&self, text: &str, at: Point, align: &str, colour: Colour) {
        self.styled_text(text, at, align, colour, (400, TEXT_SIZE));
    }

    /// `font` is a weight and a size.
    pub fn styled_text(&self, text: &str, [x, y]: Point, align: &str, colour: Colour, font: (u32, f64)) {
        self.set_font(font);
        self.context.set_text_align(align);
        self.context.set_text_baseline("middle");
        self.context.set_fill_style_str(&css(colour));
        let _ = self.context.fill_text(text, x, y);
    }

    fn set_font(&self, (weight, size): (u32, f64)) {
        self.context.set_font(&format!("{weight} {}px {FONT}", size * self.unit));
    }

    pub fn measure(&self, text: &str, font: (u32, f64)) -> f64 {
        self.set_font(font);
        self.context.measure_text(text).map_or(0.0, |metrics| metrics.width())
    }

    /// Text that starts at `at` and is no wider than `room`. It shrinks by up to a third, and then loses its middle.
    pub fn fitted_text(&self, text: &str, at: Point, room: f64, (weight, size): (u32, f64)) {
        let font = (weight, size * (0.99 * room / self.measure(text, (weight, size))).clamp(2.0 / 3.0, 1.0));
        let mut cuts = (1..=text.chars().count()).rev().map(|most| shortened(text, most));
        let fitting = cuts.find(|cut| self.measure(cut, font) <= room).unwrap_or_default();
        self.styled_text(&fitting, at, "left", self.theme.ink, font);
    }

    /// Text that reads upwards, centred on `at`.
    pub fn upright_text(&self, text: &str, [x, y]: Point, colour: Colour) {
        self.apart(|| {
            let _ = self.context.transform(0.0, -1.0, 1.0, 0.0, x, y);
            self.text(text, [0.0, 0.0], "center", colour);
        });
    }

    /// Adds a rectangle with round corners to the path.
    pub fn plate(&self, [x, y]: Point, [width, height]: [f64; 2], radius: f64) -> &Self {
        let [left, right, top, bottom] = [x - width / 2.0, x + width / 2.0, y - height / 2.0, y + height / 2.0];
        self.context.move_to(x, top);
        for [x1, y1, x2, y2] in
            [[right, top, right, y], [right, bottom, x, bottom], [left, bottom, left, y], [left, top, x, top]]
        {
            let _ = self.context.arc_to(x1, y1, x2, y2, radius);
        }
        self.context.close_path();
        self
    }

    pub fn tag_size(&self, text: &str) -> [f64; 2] {
        [text_width(text, self.unit) + 12.0 * self.unit, 19.0 * self.unit]
    }

    /// White text on a dark plate, centred on `at`.
    pub fn tag(&self, text: &str, at: Point) {
        self.coloured_tag(text, at, BLACK);
    }

    /// Only a black plate is dark enough to let the map show through.
    pub fn coloured_tag(&self, text: &str, [x, y]: Point, colour: Colour) {
        let opacity = if colour == BLACK { 0.76 } else { 1.0 };
        self.begin().plate([x, y], self.tag_size(text), 5.0 * self.unit).fill(colour, opacity);
        self.styled_text(text, [x, y + 0.5], "center", WHITE, (500, TEXT_SIZE));
    }
}

fn translucent(colour: Colour, opacity: f64) -> String {
    format!("{}{:02x}", css(colour), (255.0 * opacity) as u8)
}
