//! Pictures made to stand alone on a slide: PNGs with a title, 1080 pixels high.

use super::{
    chart::{self, ChartStyle, Names},
    pen::{Pen, text_width},
};
use lidgpr::unstable::{chart::Chart, plot::text::TEXT_SIZE};

const HEIGHT: f64 = 360.0;
const MARGIN: f64 = 14.0;
const TITLE: f64 = 34.0;
pub const WIDEST: f64 = 640.0;

/// A data URL of whatever `draw` paints under the title. `width` is a third of the width in pixels.
pub fn png(title: &str, width: f64, draw: impl FnOnce(&Pen) -> Option<()>) -> Option<String> {
    let pen = Pen::offscreen([width, HEIGHT], 3.0, 1.0)?;
    pen.block([0.0; 2], pen.size, pen.theme.paper, 1.0);
    // A long name shrinks the title. Bold type is about a tenth wider than the estimate.
    let size = (TEXT_SIZE * (width - MARGIN) / text_width(title, 1.1)).min(13.5);
    pen.styled_text(title, [width / 2.0, TITLE / 2.0 + 2.0], "center", pen.theme.ink, (600, size));
    pen.within([MARGIN, TITLE], [width - 2.0 * MARGIN, HEIGHT - TITLE - MARGIN / 2.0], draw)?;
    pen.canvas.to_data_url().ok()
}

pub fn of_chart(chart: &Chart) -> Option<String> {
    png(&chart.title, WIDEST, |pen| chart::paint(pen, chart, ChartStyle { x_end: None, names: Names::Legend }))
}
