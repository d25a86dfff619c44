//! Charts, drawn through plotters so that the same code serves a canvas and an SVG file.

use super::{
    axes,
    colours::{Colour, Theme},
    pen::{FONT, Pen, TEXT_SIZE, text_width},
};
use crate::{
    util::chart::{Chart, Series},
    util::words::significant,
    world::Point,
};
use plotters::{
    backend::SVGBackend,
    element::{DashedPathElement, Drawable},
    style::{
        Color, FontTransform, IntoFont, RGBColor,
        text_anchor::{HPos, Pos, VPos},
    },
};
use plotters_backend::DrawingBackend;
use plotters_canvas::CanvasBackend;

/// Plotters draws on whole pixels, so it is given this many to each real one.
const FINENESS: f64 = 4.0;
/// Plotters' SVG backend divides font sizes by this.
const SVG_FONT_SHRINK: f64 = 1.24;
/// Shorter curves have a dot at each value.
const DOTTED_POINTS: usize = 16;

/// `x_end` keeps the axis still while the curves grow towards it.
pub fn on_canvas(pen: &Pen, chart: &Chart, x_end: Option<f64>, legend: bool) -> Option<()> {
    let backend = CanvasBackend::with_canvas_object(pen.canvas.clone())?;
    pen.apart(|| {
        pen.context.scale(pen.unit / FINENESS, pen.unit / FINENESS).ok()?;
        Sheet { backend, theme: pen.theme, font_scale: 1.0 }.chart(
            chart,
            pen.size.map(|side| side / pen.unit),
            x_end,
            legend,
        );
        Some(())
    })
}

pub fn svg(chart: &Chart) -> String {
    let (mut text, theme, [width, height]) = (String::new(), Theme::new(false), [640.0, 360.0]);
    let backend = SVGBackend::with_string(&mut text, ((width * FINENESS) as u32, (height * FINENESS) as u32));
    let mut sheet = Sheet { backend, theme, font_scale: SVG_FONT_SHRINK };
    sheet.area(&[[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]], theme.paper, 1.0);
    sheet.text(&chart.title, [width / 2.0, 10.0], HPos::Center, theme.ink, false);
    sheet.chart_between(chart, [[8.0, 22.0], [width - 8.0, height - 6.0]], None, true);
    drop(sheet);
    text
}

/// One axis: the range of its values, in logarithms if need be, and where that lies on the sheet.
struct Axis {
    log: bool,
    range: [f64; 2],
    ends: [f64; 2],
}

impl Axis {
    fn around(values: impl Iterator<Item = f64>, log: bool, padding: f64) -> Self {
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
        Self { log, range, ends: [0.0, 1.0] }
    }

    /// Not finite for a gap.
    fn place(&self, value: f64) -> f64 {
        let value = if self.log { value.log10() } else { value };
        self.ends[0] + (self.ends[1] - self.ends[0]) * (value - self.range[0]) / (self.range[1] - self.range[0])
    }

    fn ticks(&self, wanted: f64) -> Vec<(f64, String)> {
        let [low, high] = self.range;
        if !self.log || high - low < 1.0 {
            return axes::ticks(self.range.map(|end| if self.log { 10f64.powf(end) } else { end }), wanted);
        }
        let factors: &[f64] = if 3.0 * (high - low) <= wanted + 1.0 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let powers =
            (low.floor() as i32..=high.ceil() as i32).step_by(((high - low) / wanted.max(2.0)).ceil() as usize);
        let values = powers.flat_map(|power| factors.iter().map(move |factor| factor * 10f64.powi(power)));
        values
            .filter(|value| (low - 1e-9..=high + 1e-9).contains(&value.log10()))
            .map(|value| (value, significant(value, 3)))
            .collect()
    }
}

struct Sheet<B> {
    backend: B,
    theme: Theme,
    font_scale: f64,
}

fn fine([x, y]: Point) -> (i32, i32) {
    ((x * FINENESS).round() as i32, (y * FINENESS).round() as i32)
}

fn rgb([red, green, blue]: Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

impl<B: DrawingBackend> Sheet<B> {
    fn line(&mut self, points: &[Point], colour: Colour, width: f64, dashed: bool) {
        let (style, points) = (rgb(colour).stroke_width((width * FINENESS) as u32), points.iter().copied().map(fine));
        let _ = if dashed {
            DashedPathElement::new([(0, 0); 0], 5.0 * FINENESS, 3.5 * FINENESS, style).draw(
                points,
                &mut self.backend,
                (0, 0),
            )
        } else {
            self.backend.draw_path(points, &style)
        };
    }

    fn area(&mut self, outline: &[Point], colour: Colour, opacity: f64) {
        let _ = self.backend.fill_polygon(outline.iter().copied().map(fine), &rgb(colour).mix(opacity));
    }

    fn text(&mut self, text: &str, at: Point, align: HPos, colour: Colour, upright: bool) {
        let turn = if upright { FontTransform::Rotate270 } else { FontTransform::None };
        let font = (FONT, TEXT_SIZE * FINENESS * self.font_scale).into_font().transform(turn);
        // XML has no way to hold most control characters.
        let text = text.replace(char::is_control, " ");
        let _ = self.backend.draw_text(&text, &font.color(&rgb(colour)).pos(Pos::new(align, VPos::Center)), fine(at));
    }

    fn chart(&mut self, chart: &Chart, size: [f64; 2], x_end: Option<f64>, legend: bool) {
        self.chart_between(chart, [[0.0; 2], size], x_end, legend);
    }

    fn chart_between(
        &mut self,
        chart: &Chart,
        [[left, mut top], [right, bottom]]: [Point; 2],
        x_end: Option<f64>,
        legend: bool,
    ) {
        if legend {
            top = self.legend(&chart.series, [left + 40.0, top + 8.0], right);
        }
        let heights = chart.series.iter().flat_map(|series| {
            series
                .y
                .iter()
                .enumerate()
                .flat_map(|(k, y)| [-1.0, 0.0, 1.0].map(|side| y + side * series.spread.get(k).unwrap_or(&0.0)))
        });
        let mut xs = Axis::around(
            chart.series.iter().flat_map(|series| series.x.iter().copied()).chain(x_end),
            chart.log_x,
            0.0,
        );
        let mut ys = Axis::around(heights.chain(x_end.map(|_| 0.0)), chart.log_y, 0.04);
        ys.ends = [bottom - 30.0, top + 7.0];
        let y_ticks = ys.ticks(((ys.ends[0] - ys.ends[1]) / 32.0).min(6.0));
        xs.ends = [
            left + 22.0 + axes::widest(&y_ticks, 1.0).max(18.0),
            right - (4.0 + axes::widest(&xs.ticks(4.0), 0.5)).max(14.0),
        ];
        let Theme { muted, line, .. } = self.theme;
        for (value, label) in y_ticks {
            self.line(&xs.ends.map(|x| [x, ys.place(value)]), line, 1.0, false);
            self.text(&label, [xs.ends[0] - 5.0, ys.place(value)], HPos::Right, muted, false);
        }
        let x_ticks = xs.ticks(((xs.ends[1] - xs.ends[0]) / 60.0).min(8.0));
        for (value, label) in x_ticks.into_iter().filter(|(_, label)| chart.x_label != "step" || !label.contains('.')) {
            self.line(&[0.0, 3.0].map(|down| [xs.place(value), ys.ends[0] + down]), muted, 0.75, false);
            self.text(&label, [xs.place(value), ys.ends[0] + 11.0], HPos::Center, muted, false);
        }
        self.line(&xs.ends.map(|x| [x, ys.ends[0]]), muted, 0.75, false);
        self.text(&chart.x_label, [(xs.ends[0] + xs.ends[1]) / 2.0, bottom - 6.0], HPos::Center, muted, false);
        self.text(&chart.y_label, [left + 7.0, (top + bottom) / 2.0 - 6.0], HPos::Center, muted, true);
        chart.series.iter().for_each(|series| self.series(series, &xs, &ys, x_end.is_none()));
    }

    fn series(&mut self, series: &Series, xs: &Axis, ys: &Axis, dotted: bool) {
        let colour = self.theme.tone(series.tone);
        let point = |k: usize, side: f64| {
            let spread = series.spread.get(k).filter(|spread| spread.is_finite()).unwrap_or(&0.0);
            let y = ys.place(series.y[k] + side * spread);
            // On a logarithmic axis a band that reaches zero goes down to the floor.
            [xs.place(series.x[k]), if side < 0.0 { y.min(ys.ends[0]) } else { y }]
        };
        let all: Vec<usize> = (0..series.x.len().min(series.y.len())).collect();
        for stretch in
            all.split(|&k| !point(k, 0.0).iter().all(|place| place.is_finite())).filter(|stretch| !stretch.is_empty())
        {
            let along = |side: f64| stretch.iter().map(move |&k| point(k, side));
            if !series.spread.is_empty() {
                self.area(&along(1.0).chain(along(-1.0).rev()).collect::<Vec<_>>(), colour, 0.16);
            }
            self.line(&along(0.0).collect::<Vec<_>>(), colour, if series.dashed { 1.5 } else { 2.0 }, series.dashed);
            let few = dotted && all.len() <= DOTTED_POINTS && !series.dashed;
            let dots = if few || stretch.len() == 1 { stretch.len() } else { usize::from(!dotted) };
            for at in along(0.0).rev().take(dots) {
                let _ = self.backend.draw_circle(fine(at), (2.5 * FINENESS) as u32, &rgb(colour), true);
            }
        }
    }

    /// Returns where it ends.
    fn legend(&mut self, series: &[Series], [left, top]: Point, right: f64) -> f64 {
        let [mut x, mut y] = [left, top];
        for series in series.iter().take(24) {
            let width = 34.0 + text_width(&series.name, 1.0);
            if x + width > right && x > left {
                [x, y] = [left, y + 15.0];
            }
            self.line(&[[x, y], [x + 22.0, y]], self.theme.tone(series.tone), 2.0, series.dashed);
            self.text(&series.name, [x + 26.0, y], HPos::Left, self.theme.ink, false);
            x += width;
        }
        y + 8.0
    }
}
