//! The world: the field, the shared points and the marks of the tool in hand.

use super::{
    axes::Frame,
    colours::{BLACK, Scale, WHITE},
    heat,
    layer::Layer,
    map,
    pen::Pen,
    team,
};
use crate::{
    editor::{gesture::BRUSH, view::Tool},
    scenario::Scenario,
    ui::{
        maps::{self, Map, Quantity},
        state::Page,
    },
};
use std::cell::RefCell;

const BAR_GAP: f64 = 7.0;

/// The run; where the field is a baseline's mean, the step shown and the baseline's own; the colours; and the tool.
type Showing = (u64, Option<(usize, usize)>, Scale, Tool);

thread_local! {
    static BACKDROP: RefCell<Layer<Showing>> = const { RefCell::new(Layer::EMPTY) };
}

pub fn background_name(scenario: &Scenario) -> &'static str {
    if scenario.field.is_some() { "the true field" } else { "the central baseline's mean" }
}

pub fn frame(page: &Page, size: [f64; 2], unit: f64) -> Frame {
    Frame::with_axes(size, unit, page.scenario(), BAR_GAP + heat::bar_width(page.run.scales.field(), unit))
}

pub fn paint(pen: &Pen, page: &mut Page) -> Option<()> {
    let (frame, context, scale) =
        (frame(page, pen.size, pen.unit), page.run.context().clone(), page.run.scales.field());
    let mut central = Vec::new();
    if context.truth.is_none()
        && Map(maps::stand_in(&page.run.main), Quantity::Mean).values(&mut page.run, &mut central).is_none()
    {
        Map(maps::Source::CentralNearest, Quantity::Mean).values(&mut page.run, &mut central)?;
    }
    let values = context.truth.as_ref().map_or(&central, |truth| &truth.values);
    let step = context
        .truth
        .is_none()
        .then(|| (page.editor.step, page.run.main.central_full.as_ref().map_or(0, |full| full.scores.len())));
    BACKDROP.with_borrow_mut(|backdrop| {
        backdrop.lay(pen, (page.run.serial, step, scale, page.editor.view.tool), |pen, wiped| {
            if wiped {
                heat::paint(pen, &frame, values, context.scenario.grid, scale, true);
                heat::bar(pen, scale, [frame.corner[0] + frame.size[0] + BAR_GAP, frame.corner[1]], frame.size[1]);
                frame.paint_axes(pen, &context.scenario);
                frame.clipped(pen, || shared_points(pen, page, &frame));
            }
        })
    })?;
    frame.clipped(pen, || {
        team::paint_behind(pen, page, &frame);
        map::inspection(pen, page, &frame);
        match (page.hover, page.editor.view.tool) {
            (Some(at), Tool::Share) => pen
                .begin()
                .circle(frame.screen_from_world(at), BRUSH * frame.domain.span() * frame.scale())
                .stroke_on_map(1.2),
            (Some(at), _) => map::crosshair(pen, &frame, at, values[context.grid().nearest(at)]),
            _ => {}
        }
    });
    if let Some(gesture) = page.gesture.as_ref().filter(|gesture| gesture.tool == Tool::Link && gesture.agent.is_some())
    {
        let ends = [gesture.stroke.first()?, gesture.stroke.last()?];
        pen.begin().line(ends.map(|&at| frame.screen_from_world(at))).stroke(WHITE, 3.5, 0.8).dashed(BLACK, 1.8, 1.0);
    }
    team::paint_agents(pen, page, &frame);
    Some(())
}

fn shared_points(pen: &Pen, page: &Page, frame: &Frame) {
    let (context, brushing) = (page.run.context(), page.editor.view.tool == Tool::Share);
    let spacing = (frame.size[0] * frame.size[1] / context.config.shared.len().max(1) as f64).sqrt();
    // Dots this close would only grey the field.
    if spacing > 5.0 || brushing {
        let reach = if brushing { (spacing / 7.0).clamp(0.4, 1.6) } else { (spacing / 18.0).clamp(0.6, 1.5) };
        let places = context.config.shared.iter().map(|&point| frame.screen_from_world(context.grid().point(point)));
        pen.dots(places, reach, BLACK, if brushing { 0.85 } else { 0.4 });
    }
}
