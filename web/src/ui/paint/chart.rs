//! Charts, drawn through plotters so that the same code serves a canvas and an SVG file.

use super::{
    axes::{self, Axis, FINENESS, NUMBERS, Sheet, TITLE, fine, rgb},
    pen::{Pen, text_width},
};
use lidgpr::unstable::{
    chart::{Chart, Series},
    world::Point,
};
use plotters::{element::DashedPathElement, prelude::*, style::text_anchor::HPos};

/// Shorter curves have a dot at each value.
const DOTTED_POINTS: usize = 16;
const LINE_HEIGHT: f64 = 15.0;

/// Where the curves' names go.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Names {
    /// The page lists them beside the chart.
    #[default]
    None,
    Legend,
    /// At the end of each curve.
    OnCurves,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct ChartStyle {
    /// Keeps the x axis still while the curves grow towards this, and starts the y axis at zero.
    pub x_end: Option<f64>,
    pub names: Names,
}

pub fn paint(pen: &Pen, chart: &Chart, style: ChartStyle) -> Option<()> {
    axes::on_canvas(pen, |sheet| draw(sheet, chart, [[0.0; 2], pen.size.map(|side| side / pen.unit)], style)).map(drop)
}

pub fn svg(chart: &Chart) -> String {
    let [width, height] = [640.0, 360.0];
    let style = ChartStyle { x_end: None, names: Names::Legend };
    axes::svg([width, height], |sheet| {
        sheet.write(&chart.title, [width / 2.0, 11.0], HPos::Center, sheet.theme.ink);
        draw(sheet, chart, [[8.0, 22.0], [width - 8.0, height - 6.0]], style);
    })
}

fn line<B: DrawingBackend>(sheet: &Sheet<B>, points: impl Iterator<Item = Point>, series: &Series) {
    let style =
        rgb(sheet.theme.tone(series.tone)).stroke_width((if series.dashed { 1.5 } else { 2.25 } * FINENESS) as u32);
    let points: Vec<(i32, i32)> = points.map(fine).collect();
    let _ = if series.dashed {
        sheet.area.draw(&DashedPathElement::new(points, 5.0 * FINENESS, 3.5 * FINENESS, style))
    } else {
        sheet.area.draw(&PathElement::new(points, style))
    };
}

fn draw<B: DrawingBackend>(sheet: &Sheet<B>, chart: &Chart, corners: [Point; 2], style: ChartStyle) -> Option<()> {
    let [[left, mut top], [right, bottom]] = corners;
    let ChartStyle { x_end, names } = style;
    if names == Names::Legend {
        top = legend(sheet, &chart.series, [left + 40.0, top + 8.0], right);
    }
    let heights = chart.series.iter().flat_map(|series| {
        let reach = |k: usize| series.spread.get(k).copied().unwrap_or(0.0);
        series.y.iter().enumerate().flat_map(move |(k, y)| [-1.0, 0.0, 1.0].map(|side| y + side * reach(k)))
    });
    let places = chart.series.iter().flat_map(|series| series.x.iter().copied()).chain(x_end);
    let x = Axis { whole: chart.x_label == "step", ..Axis::around(places, chart.log_x, 0.0) };
    let mut y = Axis::around(heights.chain(x_end.map(|_| 0.0)), chart.log_y, 0.04);
    if names == Names::OnCurves && !y.log {
        // Room for the lowest name under its curve.
        y.range[0] -= LINE_HEIGHT / (bottom - top).max(100.0) * (y.range[1] - y.range[0]);
    }
    let title = |title: &str| if title.is_empty() { 0.0 } else { TITLE };
    let inner = [
        [left + title(&chart.y_label) + 11.0 + axes::widest(&y.ticks(6), 1.0).max(14.0), top + 8.0],
        [right - (4.0 + axes::widest(&x.ticks(5), 0.5)).max(12.0), bottom - NUMBERS - title(&chart.x_label)],
    ];
    sheet.axes(inner, [x, y], [&chart.x_label, &chart.y_label], true)?;
    let [[left, top], [right, bottom]] = inner;
    let place = |at: Point| [left + x.share(at[0]) * (right - left), bottom + y.share(at[1]) * (top - bottom)];
    // The earlier curves are the subject and the later ones its baselines, so where they coincide the earlier show.
    let ends: Vec<_> =
        chart.series.iter().rev().map(|series| curve(sheet, series, &place, bottom, x_end.is_none())).collect();
    if names == Names::OnCurves {
        name_curves(
            sheet,
            chart.series.iter().zip(ends.into_iter().rev()).filter_map(|(series, end)| Some((series, end?))).collect(),
            inner,
            &place,
        );
    }
    Some(())
}

/// Returns where the curve ends.
fn curve<B: DrawingBackend>(
    sheet: &Sheet<B>,
    series: &Series,
    place: &dyn Fn(Point) -> Point,
    floor: f64,
    finished: bool,
) -> Option<Point> {
    let colour = rgb(sheet.theme.tone(series.tone));
    let point = |k: usize, side: f64| {
        let spread = series.spread.get(k).filter(|spread| spread.is_finite()).unwrap_or(&0.0);
        let [x, y] = place([series.x[k], series.y[k] + side * spread]);
        // On a logarithmic axis a band that reaches zero goes down to the floor.
        [x, if side < 0.0 { y.min(floor) } else { y }]
    };
    let all: Vec<usize> = (0..series.x.len().min(series.y.len())).collect();
    let mut end = None;
    let stretches = all.split(|&k| !point(k, 0.0).iter().all(|place| place.is_finite()));
    for stretch in stretches.filter(|stretch| !stretch.is_empty()) {
        let along = |side: f64| stretch.iter().map(move |&k| point(k, side));
        if !series.spread.is_empty() {
            let outline: Vec<_> = along(1.0).chain(along(-1.0).rev()).map(fine).collect();
            let _ = sheet.area.draw(&Polygon::new(outline, colour.mix(0.16)));
        }
        line(sheet, along(0.0), series);
        let few = finished && all.len() <= DOTTED_POINTS && !series.dashed;
        let dots = if few || stretch.len() == 1 { stretch.len() } else { usize::from(!finished) };
        for at in along(0.0).rev().take(dots) {
            let _ = sheet.area.draw(&Circle::new(fine(at), (3.0 * FINENESS) as u32, colour.filled()));
        }
        end = along(0.0).next_back();
    }
    end
}

/// Each name goes to the right of its curve's end while there is room, and then above the curve, or under the lowest.
/// None covers another.
fn name_curves<B: DrawingBackend>(
    sheet: &Sheet<B>,
    mut ends: Vec<(&Series, Point)>,
    inner: [Point; 2],
    screen: &dyn Fn(Point) -> Point,
) {
    let [[_, top], [right, bottom]] = inner;
    ends.sort_by(|a, b| b.1[1].total_cmp(&a.1[1]));
    let mut floor = bottom + LINE_HEIGHT;
    for (place, (series, [x, y])) in ends.iter().enumerate() {
        let width = text_width(&series.name, 1.0);
        let left = (x + 8.0).min(right + 8.0 - width);
        let under = series.x.iter().zip(&series.y).map(|(&x, &y)| screen([x, y])).filter(|at| at[0] >= left - 2.0);
        let clear = if place == 0 && left < x + 2.0 {
            under.fold(*y, |lowest, at| lowest.max(at[1] + 11.0))
        } else {
            under.fold(*y, |highest, at| highest.min(at[1] - 10.0))
        };
        let highest = top + LINE_HEIGHT * (ends.len() - 1 - place) as f64;
        floor = clear.min(floor - LINE_HEIGHT).max(highest);
        sheet.write(&series.name, [left, floor], HPos::Left, sheet.theme.tone(series.tone));
    }
}

/// Returns where it ends.
fn legend<B: DrawingBackend>(sheet: &Sheet<B>, series: &[Series], [left, top]: Point, right: f64) -> f64 {
    let [mut x, mut y] = [left, top];
    for series in series.iter().take(24) {
        let width = 38.0 + text_width(&series.name, 1.0);
        if x + width > right && x > left {
            [x, y] = [left, y + LINE_HEIGHT];
        }
        line(sheet, [[x, y], [x + 22.0, y]].into_iter(), series);
        sheet.write(&series.name, [x + 26.0, y], HPos::Left, sheet.theme.ink);
        x += width;
    }
    y + 8.0
}
