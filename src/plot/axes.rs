//! Axes, drawn by plotters, for charts and around maps.

use super::{
    colours::{Colour, Theme},
    text::{FONT, TEXT_SIZE, text_width},
};
use crate::{
    words::{grouped, significant},
    world::Point,
};
use plotters::{
    coord::{
        Shift,
        combinators::LogCoord,
        ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter},
        types::RangedCoordf64,
    },
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};
use std::ops::Range;

/// Plotters draws on whole pixels, so it is given this many to each real one.
pub const FINENESS: f64 = 4.0;
/// The room under an axis for its numbers, and beside those for its title.
pub const NUMBERS: f64 = 20.0;
pub const TITLE: f64 = 17.0;

pub type Plot<'a, B> = ChartContext<'a, B, Cartesian2d<Axis, Axis>>;

fn label(value: f64) -> String {
    let long = (1e3..1e9).contains(&value) && (value - value.round()).abs() < 1e-6;
    if long { grouped(value.round() as u64) } else { significant(value, 12).replace('-', "−") }
}

/// At most `most` round values within a range, with their labels.
pub fn ticks(range: [f64; 2], most: usize) -> Vec<(f64, String)> {
    Axis::linear(range).ticks(most)
}

pub fn widest(ticks: &[(f64, String)], unit: f64) -> f64 {
    ticks.iter().map(|(_, label)| text_width(label, unit)).fold(0.0, f64::max)
}

/// One type for linear and logarithmic axes, so that plotters' code is compiled once.
#[derive(Clone, Copy)]
pub struct Axis {
    pub range: [f64; 2],
    pub log: bool,
    /// Only whole numbers are marked.
    pub whole: bool,
    /// This share of it, from the low end, has no marks.
    pub unmarked: f64,
}

impl Axis {
    pub fn linear(range: [f64; 2]) -> Self {
        Self { range, log: false, whole: false, unmarked: 0.0 }
    }

    /// An axis that holds `values`, with a share `padding` to spare at each end but zero.
    pub fn around(values: impl Iterator<Item = f64>, log: bool, padding: f64) -> Self {
        let values = values.map(|value| if log { value.log10() } else { value }).filter(|value| value.is_finite());
        let [low, high] =
            values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)]);
        let range = match (low, high) {
            _ if low > high => [0.0, 1.0],
            _ if high - low <= 1e-12 * high.abs() => {
                [low - 0.5 * low.abs(), high + if high == 0.0 { 1.0 } else { 0.5 * high.abs() }]
            }
            _ => [if low == 0.0 { low } else { low - padding * (high - low) }, high + padding * (high - low)],
        };
        Self { log, ..Self::linear(range.map(|end| if log { 10f64.powf(end) } else { end })) }
    }

    /// From 0 at the low end to 1 at the high end. Not finite for a gap.
    pub fn share(&self, value: f64) -> f64 {
        let [value, low, high] = [value, self.range[0], self.range[1]].map(|v| if self.log { v.log10() } else { v });
        (value - low) / (high - low)
    }

    pub fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        self.key_points(most).into_iter().map(|value| (value, label(value))).collect()
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (f64::from(to - from) * self.share(*value).clamp(-1.0, 2.0)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let [low, high] = self.range;
        let most = hint.max_num_points();
        if most == 0 || !(high - low).is_normal() || high - low <= 1e-13 * high.abs() {
            return Vec::new();
        }
        let mut points = if self.log && (5.0 * low..1e3 * low).contains(&high) {
            few_decades(self.range, most)
        } else if self.log && high >= 5.0 * low {
            LogCoord::from((low..high).log_scale()).key_points(most.max(2))
        } else {
            // Plotters takes ranges near 1e-16 for empty, so the range is brought to about 1 and back.
            let unit = 10f64.powf((high - low).log10().floor());
            let points = RangedCoordf64::from(low / unit..high / unit).key_points(most.max(2));
            points.into_iter().map(|point| if point.abs() < 1e-9 { 0.0 } else { point * unit }).collect()
        };
        points.retain(|point| !self.whole || (point - point.round()).abs() < 1e-6);
        points.retain(|&point| self.unmarked == 0.0 || self.share(point) >= self.unmarked);
        points
    }

    fn range(&self) -> Range<f64> {
        self.range[0]..self.range[1]
    }
}

/// Marks for a logarithmic axis that is too short for powers of ten alone: 1, 2 and 5, or as many of those as fit.
fn few_decades([low, high]: [f64; 2], most: usize) -> Vec<f64> {
    let marks = |digits: &[f64]| {
        let decades = (low.log10().floor() as i32..=high.log10().floor() as i32).map(|power| 10f64.powi(power));
        let marks = decades.flat_map(|decade| digits.iter().map(move |digit| digit * decade));
        marks.filter(|mark| (low..=high).contains(mark)).collect::<Vec<f64>>()
    };
    [marks(&[1.0, 2.0, 5.0]), marks(&[1.0, 3.0])].into_iter().find(|marks| marks.len() <= most).unwrap_or(marks(&[1.0]))
}

impl ValueFormatter<f64> for Axis {
    fn format(value: &f64) -> String {
        label(*value)
    }
}

pub fn fine([x, y]: Point) -> (i32, i32) {
    ((x * FINENESS).round() as i32, (y * FINENESS).round() as i32)
}

pub fn rgb([red, green, blue]: Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

/// XML has no way to hold most control characters, nor the last two of the basic plane.
fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ")
}

/// A canvas or an SVG file, measured in pixels at a unit of 1.
pub struct Sheet<B: DrawingBackend> {
    pub area: DrawingArea<B, Shift>,
    pub theme: Theme,
    /// Plotters' SVG backend divides font sizes by 1.24.
    pub font_scale: f64,
}

/// An SVG file of `size` pixels in the light theme, holding what `draw` puts on it.
pub fn svg(size: [f64; 2], draw: impl FnOnce(&Sheet<SVGBackend>)) -> String {
    let mut text = String::new();
    let (width, height) = fine(size);
    let area = SVGBackend::with_string(&mut text, (width as u32, height as u32)).into_drawing_area();
    let sheet = Sheet { area, theme: Theme::new(false), font_scale: 1.24 };
    let _ = sheet.area.fill(&rgb(sheet.theme.paper));
    draw(&sheet);
    drop(sheet);
    // Only the view box keeps the finer pixels.
    let sized = |[width, height]: [f64; 2]| format!("width=\"{width}\" height=\"{height}\"");
    text.replacen(&sized([width, height].map(f64::from)), &sized(size), 1)
}

impl<B: DrawingBackend> Sheet<B> {
    pub fn font(&self, colour: Colour) -> TextStyle<'static> {
        (FONT, TEXT_SIZE * FINENESS * self.font_scale).into_font().color(&rgb(colour))
    }

    /// One line of text, centred on the height of `at`.
    pub fn write(&self, text: &str, at: Point, align: HPos, colour: Colour) {
        let text = printable(text);
        let style = self.font(colour).pos(Pos::new(align, VPos::Center));
        let _ = self.area.draw_text(&text, &style, fine(at));
    }

    /// Draws two axes beside the rectangle between `corners`, and gives the plot inside. Titles must be plain text.
    pub fn axes(&self, corners: [Point; 2], [x, y]: [Axis; 2], titles: [&str; 2], grid: bool) -> Option<Plot<'_, B>> {
        let [[left, top], [right, bottom]] = corners;
        let (width, height) = self.area.dim_in_pixel();
        let x_count = ((right - left) / (widest(&x.ticks(5), 1.0) + 26.0)).clamp(2.0, 8.0) as usize;
        let y_count = ((bottom - top) / 28.0).clamp(2.0, 6.0) as usize;
        let title = |title: &str| if title.is_empty() { 0.0 } else { TITLE };
        let (beside, below) =
            fine([(widest(&y.ticks(y_count), 1.0) + 10.0 + title(titles[1])).min(left), NUMBERS + title(titles[0])]);
        let [(left, top), (right, bottom)] = corners.map(fine);
        if right <= left || bottom <= top {
            return None;
        }
        let mut plot = ChartBuilder::on(&self.area)
            .margin_left((left - beside).max(0))
            .margin_top(top.max(0))
            .margin_right((width as i32 - right).max(0))
            .margin_bottom((height as i32 - bottom - below).max(0))
            .y_label_area_size(beside)
            .x_label_area_size(below)
            .build_cartesian_2d(x, y)
            .ok()?;
        let [x_title, y_title] = titles.map(printable);
        // The titles shrink a little where the upright one would run off the top.
        let fits = (f64::from(top + bottom) / FINENESS - 4.0) / text_width(&y_title, self.font_scale).max(1.0);
        let title_size = TEXT_SIZE * FINENESS * self.font_scale * fits.clamp(0.75, 1.0);
        let mut mesh = plot.configure_mesh();
        mesh.axis_desc_style((FONT, title_size).into_font().color(&rgb(self.theme.muted)));
        mesh.disable_x_mesh().max_light_lines(0).x_labels(x_count).y_labels(y_count).x_desc(x_title).y_desc(y_title);
        mesh.bold_line_style(rgb(self.theme.line).stroke_width(FINENESS as u32));
        mesh.axis_style(TRANSPARENT).set_all_tick_mark_size(3.0 * FINENESS).label_style(self.font(self.theme.muted));
        if !grid {
            mesh.disable_y_mesh().axis_style(rgb(self.theme.muted).mix(0.6).stroke_width(3));
        }
        mesh.draw().ok()?;
        Some(plot)
    }
}
