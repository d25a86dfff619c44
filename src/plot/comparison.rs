//! Error against numbers sent: a point for each method, between the lines of an agent alone and of the flooding limit.

use super::{
    axes::{self, Axis, FINENESS, NUMBERS, Sheet, TITLE, fine, rgb},
    colours::{Colour, Theme},
    labels::{self, Label, NEAR, Rectangle},
    text::text_width,
};
use crate::{
    chart::Tone,
    study::comparison_result::{Comparison, MethodResult},
    world::{Point, between, distance},
};
use plotters::{element::DashedPathElement, prelude::*, style::text_anchor::HPos};

const LINE_HEIGHT: f64 = 15.0;
/// The width of the band for methods that have sent nothing.
const ZERO_BAND: f64 = 36.0;

/// The chart as an SVG file, under a title of two lines.
pub fn svg(comparison: &Comparison, name: &str) -> String {
    let [width, height] = [860.0, 520.0 + 10.0 * comparison.methods.len().saturating_sub(16) as f64];
    axes::svg([width, height], |sheet| {
        let heading = if name.is_empty() { "Error against numbers sent" } else { name };
        sheet.write(heading, [16.0, 18.0], HPos::Left, sheet.theme.ink);
        sheet.write(&comparison.title(), [16.0, 35.0], HPos::Left, sheet.theme.muted);
        draw(sheet, comparison, [[12.0, 48.0], [width - 16.0, height - 10.0]]);
    })
}

/// A logarithmic axis around the positive `values`, at least `least` decades long, with these shares to spare.
fn log_axis(values: impl Iterator<Item = f64>, least: f64, [below, above]: [f64; 2]) -> Axis {
    let powers = values.map(f64::log10).filter(|power| power.is_finite());
    let [low, high] =
        powers.map(|power| [power; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or([0.0; 2]);
    let middle = (low + high) / 2.0;
    let span = (high - low).max(least);
    let range = [middle - (0.5 + below) * span, middle + (0.5 + above) * span];
    Axis { log: true, ..Axis::linear(range.map(|power| 10f64.powf(power))) }
}

pub fn draw<B: DrawingBackend>(sheet: &Sheet<B>, comparison: &Comparison, corners: Rectangle) -> Option<()> {
    let theme = sheet.theme;
    let [[left, top], [right, bottom]] = corners;
    let mut results = comparison.distinct();
    results.retain(|result| result.error.mean.is_finite());
    let lines = [
        (comparison.alone.mean, "alone, no talking", theme.tone(Tone::Alone), -1.0),
        (comparison.limit.mean, "flooding limit: the best possible", theme.ink, 1.0),
    ];
    let errors = results.iter().map(|result| result.error.mean).chain(lines.map(|line| line.0));
    let silent = results.iter().any(|result| result.numbers_sent.mean == 0.0);
    let sent = results.iter().map(|result| comparison.sent_a_step(result));
    let x = log_axis(sent, 1.5, [if silent { 0.45 } else { 0.2 }, 0.2]);
    let y = log_axis(errors, 0.15, [0.13, 0.13]);
    let left = left + TITLE + 11.0 + axes::widest(&y.ticks(6), 1.0).max(24.0);
    let last_label = 4.0 + axes::widest(&x.ticks(5), 0.5);
    let inner =
        [[left, top + 4.0], [right - last_label, legend(sheet, corners[0][0] + 4.0, right, bottom) - NUMBERS - TITLE]];
    let [[left, top], [right, bottom]] = inner;
    // Zero has no place on a logarithmic axis, and so gets a band of its own.
    if silent {
        let band = [[left, top], [left + ZERO_BAND, bottom]].map(fine);
        sheet.area.draw(&plotters::element::Rectangle::new(band, rgb(theme.fog).mix(0.6).filled())).ok()?;
        sheet.write("none", [left + ZERO_BAND / 2.0, bottom + 12.0], HPos::Center, theme.muted);
    }
    let x = Axis { unmarked: if silent { (ZERO_BAND + 22.0) / (right - left) } else { 0.0 }, ..x };
    sheet.axes(inner, [x, y], ["numbers sent a step, by the whole team", "mean squared error"], true)?;
    let height = |error: f64| bottom + y.share(error).max(0.02) * (top - bottom);
    let place = |result: &MethodResult| {
        let across = (x.share(comparison.sent_a_step(result)) * (right - left)).max(ZERO_BAND / 2.0);
        [left + across, height(result.error.mean)]
    };
    let mut obstacles: Vec<Rectangle> = results.iter().map(|result| labels::around(place(result), [17.0; 2])).collect();
    for (error, name, colour, side) in lines.into_iter().filter(|line| line.0.is_finite()) {
        let y = height(error);
        let style = rgb(colour).stroke_width((1.5 * FINENESS) as u32);
        let ends = vec![fine([left, y]), fine([right, y])];
        sheet.area.draw(&DashedPathElement::new(ends, 6.0 * FINENESS, 4.0 * FINENESS, style)).ok()?;
        let size = [text_width(name, 1.0) + 8.0, LINE_HEIGHT];
        let centres =
            [0.0, 1.0, 0.5].map(|share| [left + size[0] / 2.0 + share * (right - left - size[0]), y + side * 10.0]);
        let free = |centre: &Point| {
            obstacles.iter().all(|other| labels::overlap(&labels::around(*centre, size), other) == 0.0)
        };
        let centre = centres.into_iter().find(free).unwrap_or(centres[0]);
        sheet.write(name, centre, HPos::Center, colour);
        obstacles.extend([labels::around(centre, size), [[left, y - 0.5], [right, y + 0.5]]]);
    }
    let names: Vec<String> = results.iter().map(|result| name(result, &results)).collect();
    let label = |(result, name): (&MethodResult, &String)| Label {
        point: place(result),
        size: [text_width(name, 1.0) + 2.0, LINE_HEIGHT],
    };
    let spots = labels::place(&results.iter().zip(&names).map(label).collect::<Vec<_>>(), &obstacles, inner);
    for ((result, name), spot) in results.iter().zip(&names).zip(&spots) {
        write_label(sheet, name, place(result), spot, theme.tone(result.choice.method.tone()));
    }
    for result in &results {
        let colour = theme.tone(result.choice.method.tone());
        marker(sheet, place(result), colour, result.discloses_samples(), result.is_overconfident());
    }
    Some(())
}

/// The local model is named only where the methods differ in it.
fn name(result: &MethodResult, all: &[MethodResult]) -> String {
    let alike = all.iter().all(|other| other.choice.local == result.choice.local);
    let name = if alike { result.choice.method.label() } else { result.choice.label() };
    if result.is_overconfident() {
        format!("{name}: covers {:.0}%", (100.0 * result.coverage.mean).floor())
    } else {
        name
    }
}

fn write_label<B: DrawingBackend>(sheet: &Sheet<B>, name: &str, point: Point, spot: &Rectangle, colour: Colour) {
    let end = labels::nearest(spot, point);
    let [x, y] = between(spot[0], spot[1], 0.5);
    if distance(point, end) > NEAR + 3.0 {
        let _ = sheet.area.draw(&PathElement::new(vec![fine(point), fine(end)], rgb(colour).mix(0.55).stroke_width(3)));
    }
    // The width is an estimate, so the text is anchored at the side that faces its point.
    let (x, align) = match point[0] {
        at if at <= spot[0][0] => (spot[0][0], HPos::Left),
        at if at >= spot[1][0] => (spot[1][0], HPos::Right),
        _ => (x, HPos::Center),
    };
    sheet.write(name, [x, y], align, colour);
}

fn warning_colour(theme: Theme) -> RGBColor {
    if theme.dark { RGBColor(0xff, 0x7b, 0x72) } else { RGBColor(0xd1, 0x24, 0x2f) }
}

fn marker<B: DrawingBackend>(sheet: &Sheet<B>, [x, y]: Point, colour: Colour, discloses: bool, overconfident: bool) {
    let circle =
        |radius: f64, style: ShapeStyle| _ = sheet.area.draw(&Circle::new(fine([x, y]), radius * FINENESS, style));
    for (radius, colour) in [(6.0, sheet.theme.paper), (4.75, colour)] {
        if discloses {
            let corners = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
            let corners = corners.map(|[dx, dy]| fine([x + 1.35 * radius * dx, y + 1.35 * radius * dy]));
            let _ = sheet.area.draw(&Polygon::new(corners, rgb(colour)));
        } else {
            circle(radius, rgb(colour).filled());
        }
    }
    if overconfident {
        circle(8.25, warning_colour(sheet.theme).stroke_width((1.5 * FINENESS) as u32));
    }
}

/// Says what the marks mean, in as few rows as fit above `bottom`. Returns where it begins.
fn legend<B: DrawingBackend>(sheet: &Sheet<B>, left: f64, right: f64, bottom: f64) -> f64 {
    let entries =
        [("sends no sample", false, false), ("discloses samples", true, false), ("overconfident", false, true)];
    let mut x = left;
    let mut row = 0.0;
    let places = entries.map(|(text, ..)| {
        let width = 34.0 + text_width(text, 1.0);
        if x + width - 14.0 > right && x > left {
            x = left;
            row += 1.0;
        }
        x += width;
        [x - width, row]
    });
    let top = bottom - 20.0 * (row + 1.0);
    for ((text, discloses, overconfident), [x, row]) in entries.into_iter().zip(places) {
        let y = top + 20.0 * row + 10.0;
        marker(sheet, [x + 9.0, y], sheet.theme.muted, discloses, overconfident);
        sheet.write(text, [x + 22.0, y], HPos::Left, sheet.theme.muted);
    }
    top - 4.0
}
