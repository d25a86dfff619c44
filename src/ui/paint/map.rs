//! One map of a belief, with the marks that belong on it.

use super::{
    axes::Frame,
    colours::{BLACK, WHITE},
    heat,
    pen::Pen,
};
use crate::{
    editor::view::Panel,
    ui::{
        maps::{Map, Source},
        state::Page,
    },
    util::words::significant,
    world::Point,
};
use std::cell::RefCell;

thread_local! {
    static VALUES: RefCell<Vec<f64>> = const { RefCell::new(Vec::new()) };
}

pub fn paint(pen: &Pen, page: &mut Page, map: Map, frame: &Frame) -> Option<()> {
    VALUES.with_borrow_mut(|values| {
        if map.values(&mut page.run, values).is_none() {
            pen.block(frame.corner, frame.size, pen.theme.line, 0.55);
            pen.text("working…", frame.screen_from_world(frame.domain.at([0.5; 2])), "center", pen.theme.muted);
            return None;
        }
        heat::paint(pen, frame, values, page.scenario().grid, page.run.scales.of_map(map), false)?;
        frame.clipped(pen, || {
            if map.0.agent() == Some(page.editor.view.agent) {
                usable_points(pen, page, map, frame);
                inspection(pen, page, frame);
            }
            if let Some(agent) =
                map.0.agent().filter(|&agent| agent < page.scenario().agents.len() && page.scenario().agents.len() > 1)
            {
                let at = frame.screen_from_world(page.run.main.shown.positions[agent]);
                pen.marker(page.scenario().agent_id(agent), at, if frame.size[0] < 110.0 { 3.0 } else { 4.0 });
            }
            if let Some(at) = page.hover {
                crosshair(pen, frame, at, values[page.run.context().grid().nearest(at)]);
            }
        });
        Some(())
    })
}

fn usable_points(pen: &Pen, page: &mut Page, map: Map, frame: &Frame) {
    let (Source::Together(agent), true) = (map.0, page.editor.view.enlarged) else { return };
    let context = page.run.context().clone();
    let spacing = (frame.size[0] * frame.size[1] / context.config.shared.len().max(1) as f64).sqrt();
    pen.begin();
    for (&point, _) in
        context.config.shared.iter().zip(page.run.main.shown.agents[agent].usable()).filter(|(_, usable)| **usable)
    {
        pen.square(frame.screen_from_world(context.grid().point(point)), (spacing / 8.0).clamp(0.35, 2.0));
    }
    pen.stroke(BLACK, (spacing / 8.0).min(1.0), 0.6).fill(WHITE, 1.0);
}

/// The slice's line, or the probed point with the samples and the shared point that it uses.
pub fn inspection(pen: &Pen, page: &mut Page, frame: &Frame) {
    let (view, place) = (&page.editor.view, |at| frame.screen_from_world(at));
    match (view.panel, view.slice, view.probe) {
        (Panel::Slice, Some(ends), _) => {
            pen.begin().line(ends.map(place)).circle(place(ends[0]), 2.5).stroke_on_map(1.5)
        }
        (Panel::Probe, _, Some(point)) => {
            let explanation = page.run.main.shown.probe(view.agent, point);
            let ([x, y], reach) = (place(explanation.at), 5.0 * pen.unit);
            pen.begin()
                .line([[x - reach, y - reach], [x + reach, y + reach]])
                .line([[x - reach, y + reach], [x + reach, y - reach]]);
            for &at in &explanation.samples {
                pen.circle(place(at), 0.8 * reach);
            }
            if let Some(at) = explanation.shared_point {
                pen.square(place(at), 1.3 * reach);
            }
            pen.stroke_on_map(1.3);
        }
        _ => {}
    }
}

pub fn crosshair(pen: &Pen, frame: &Frame, at: Point, value: f64) {
    let ([x, y], [left, top], [width, height]) = (frame.screen_from_world(at), frame.corner, frame.size);
    pen.begin()
        .line([[left, y], [left + width, y]])
        .line([[x, top], [x, top + height]])
        .stroke(BLACK, 2.0, 0.3)
        .stroke(WHITE, 0.8, 0.9);
    let tag_top = if y < top + height / 2.0 { top + height - 15.0 * pen.unit } else { top };
    pen.tag(&significant(value, 3), [left, tag_top]);
}

/// The map in words, for those who cannot see it.
pub fn summary(page: &mut Page, map: Map) -> Option<String> {
    VALUES.with_borrow_mut(|values| {
        map.values(&mut page.run, values)?;
        let (mut total, mut count, mut least, mut most) = (0.0, 0.0, (f64::INFINITY, 0), (f64::NEG_INFINITY, 0));
        for (point, &value) in values.iter().enumerate().filter(|(_, value)| !value.is_nan()) {
            (total, count) = (total + value, count + 1.0);
            least = if value < least.0 { (value, point) } else { least };
            most = if value > most.0 { (value, point) } else { most };
        }
        let grid = page.run.context().grid();
        let placed = |(value, point): (f64, usize)| {
            let [u, v] = grid.domain.shares(grid.point(point)).map(|share| ((share * 3.0) as usize).min(2));
            format!(
                "{} at the {} {}",
                significant(value, 3),
                ["bottom", "middle", "top"][v],
                ["left", "centre", "right"][u]
            )
        };
        let (title, step) = (map.title(page.scenario()), page.editor.step);
        Some(format!(
            "{title}, step {step}. Average {}, from {} to {}.",
            significant(total / count, 4),
            placed(least),
            placed(most)
        ))
    })
}
