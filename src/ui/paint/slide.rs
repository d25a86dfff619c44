//! Pictures made to stand alone, on a slide or as frames of a recording.

use super::{Picture, axes::Frame, chart, heat, map, pen::Pen, world};
use crate::ui::{
    maps::{Map, Quantity, Source},
    state::Page,
};

const MARGIN: f64 = 14.0;
const TITLE: f64 = 34.0;
pub const FILM_SIZE: [f64; 2] = [1000.0, 400.0];
const FILM_AGENTS: usize = 4;

fn blank(size: [f64; 2], ratio: f64, title: &str) -> Option<Pen> {
    let pen = Pen::offscreen(size, ratio, 1.0)?;
    pen.block([0.0; 2], size, pen.theme.paper, 1.0);
    Pen { unit: 1.25, ..pen.clone() }.text(title, [size[0] / 2.0, TITLE / 2.0 + 2.0], "center", pen.theme.ink);
    Some(pen)
}

/// A PNG, 1080 pixels high, as a data URL.
pub fn png(page: &mut Page, picture: Picture) -> Option<String> {
    page.hover = None;
    let (title, chart) = (picture.title(page)?, picture.chart(page));
    let title = if chart.is_some() { title } else { format!("{title}, step {}", page.editor.step) };
    let domain = page.scenario().domain;
    let width = if chart.is_some() {
        640.0
    } else {
        (290.0 * domain.width() / domain.height() + 130.0).clamp(400.0, 640.0).round()
    };
    let pen = blank([width, 360.0], 3.0, &title)?;
    pen.within([MARGIN, TITLE], [width - 2.0 * MARGIN, 360.0 - TITLE - MARGIN / 2.0], |pen| match (picture, &chart) {
        (_, Some(chart)) => chart::on_canvas(pen, chart, None, true),
        (Picture::Map(map), _) => with_axes(pen, page, map),
        _ => world::paint(pen, page),
    })?;
    pen.canvas.to_data_url().ok()
}

fn with_axes(pen: &Pen, page: &mut Page, map: Map) -> Option<()> {
    let scale = page.run.scales.of_map(map);
    let bar_width = heat::bar_width(scale, pen.unit);
    let frame = Frame::with_axes(pen.size, pen.unit, page.scenario(), bar_width + 26.0);
    let ([left, top], [width, height]) = (frame.corner, frame.size);
    map::paint(pen, page, map, &frame)?;
    frame.paint_axes(pen, page.scenario());
    pen.upright_text(
        map.1.name(page.scenario()),
        [left + width + bar_width + 18.0, top + height / 2.0],
        pen.theme.muted,
    );
    heat::bar(pen, scale, [left + width + 8.0, top], height)
}

/// One frame of a recording: the world beside the first agents' variance and error.
pub fn film_frame(page: &mut Page) -> Option<Vec<u8>> {
    page.hover = None;
    let scenario = page.scenario().clone();
    let pen = blank(FILM_SIZE, 1.0, &format!("{}  ·  step {} of {}", scenario.name, page.editor.step, scenario.steps))?;
    pen.within([MARGIN, TITLE + 8.0], [340.0, 345.0], |pen| world::paint(pen, page))?;
    let (agents, side) = (scenario.agents.len().min(FILM_AGENTS), 136.0);
    let size = [scenario.domain.width(), scenario.domain.height()]
        .map(|length| (side * length / scenario.domain.span()).round().max(1.0));
    for (quantity, top) in [(Quantity::Variance, 76.0), (Quantity::Error, 222.0)] {
        let left = |agent: usize| 382.0 + agent as f64 * (size[0] + 5.0);
        for agent in 0..agents {
            let frame = Frame { corner: [left(agent), top], size, domain: scenario.domain };
            // A baseline that is still being worked out leaves its tile blank.
            let _ = map::paint(&pen, page, Map(Source::Together(agent), quantity), &frame);
            if quantity == Quantity::Variance {
                pen.marker(scenario.agent_id(agent), [left(agent) + 8.0, top - 12.0], 4.5);
                pen.text(
                    &scenario.agent_name(agent).chars().take(16).collect::<String>(),
                    [left(agent) + 19.0, top - 12.0],
                    "left",
                    pen.theme.ink,
                );
            }
        }
        pen.upright_text(quantity.name(&scenario), [left(0) - 10.0, top + size[1] / 2.0], pen.theme.muted);
        heat::bar(&pen, page.run.scales.of_map(Map(Source::Together(0), quantity)), [left(agents), top], size[1])?;
    }
    pen.pixels()
}
