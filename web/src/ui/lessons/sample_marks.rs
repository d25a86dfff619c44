//! The samples on a line plot, and the ways for a reader to add, move and remove them.

use super::plot::{Plot, agent_mark};
use crate::ui::{
    hooks::Workspace,
    platform::browser,
    services::player::PlayerState,
    widgets::{buttons::button, text::row},
};
use lidgpr::unstable::{
    gp::Sample,
    world::{Point, distance, path::Path},
};
use lidgpr_model::{
    editor::{edit::Edit, reducer::Action, view::Mode},
    lesson::{
        eavesdropper::Overheard,
        passage::{LinePlot, Mark},
    },
};
use std::{cell::RefCell, rc::Rc};
use web_sys::Element;
use yew::prelude::*;

/// A line plot shows values this far each side of zero.
pub const REACH: f64 = 3.1;
const KEY_STRIDE: f64 = 0.2;
/// A press that moves fewer pixels than this is a click.
const CLICK_PIXELS: f64 = 4.0;

/// Where the press on a sample began, and whether it has become a drag.
pub type Dragged = Rc<RefCell<Option<(Point, bool)>>>;

/// Samples fade as the kernel forgets them.
pub fn marks(state: &PlayerState, spec: &LinePlot, plot: Plot, samples: &[Sample]) -> Html {
    let scenario = state.scenario();
    let step = state.clock.step;
    let talking = state.view.mode != Mode::Alone;
    let speaker = scenario.agents.len() - 1;
    let heard = if spec.has(Mark::Records) { Overheard::of(scenario, speaker, step) } else { Overheard::default() };
    let marks = samples.iter().map(|sample| {
        let known = talking && spec.has(Mark::Overheard) && heard.samples.contains(&(*sample, true));
        let small = spec.has(Mark::Records) && sample.agent as usize == speaker;
        let opacity = scenario.kernel.decay((step as u32).saturating_sub(sample.step));
        let style = format!("{};opacity:{opacity:.2}", plot.position([sample.at[0], sample.value]));
        html! { <span class={classes!("sample", small.then_some("slight"), known.then_some("overheard"))} {style}>{agent_mark(sample.agent)}</span> }
    });
    let records = heard.records.values().map(|record| {
        html! { <span class="sample record" style={plot.position([record.at[0], record.value])}>{agent_mark(speaker as u32)}</span> }
    });
    html! { <><>{for marks}</><>{for records}</></> }
}

/// Changes the first agent's log, whose entries are given as places on the plot. A run has room for one sample a step.
fn change(workspace: &Workspace, change: impl FnOnce(&mut Vec<Point>)) {
    let workspace = workspace.latest();
    let Path::Log { samples } = &workspace.scenario().agents[0].path else { return };
    let mut points: Vec<Point> = samples.iter().flatten().map(|&[x, _, value]| [x, value]).collect();
    change(&mut points);
    let latest = &points[points.len().saturating_sub(workspace.scenario().steps)..];
    let samples = latest.iter().map(|&[x, value]| Some([x, 0.0, value])).collect();
    workspace.dispatch(Action::Slide(Edit::Path(0, Path::Log { samples })));
}

fn plot_around(event: &Event) -> Option<Element> {
    event.target_unchecked_into::<Element>().closest(".plot").ok()?
}

fn locate(plot: Plot, event: &MouseEvent) -> Option<Point> {
    let ([x, y], [width, height]) = browser::pointer_in(&plot_around(event)?, event);
    Some(plot.0.clamp(plot.0.at([x / width, 1.0 - y / height])))
}

/// A click on the plot adds a sample.
pub fn on_click(workspace: &Workspace, plot: Plot) -> Callback<MouseEvent> {
    let workspace = workspace.clone();
    Callback::from(move |event: MouseEvent| change(&workspace, |points| points.extend(locate(plot, &event))))
}

pub fn handles(workspace: &Workspace, plot: Plot, samples: &[Sample], dragged: &Dragged) -> Html {
    let handle = |(index, sample): (usize, &Sample)| {
        let at = [sample.at[0], sample.value];
        let pointer = |event: &MouseEvent| [event.client_x(), event.client_y()].map(f64::from);
        let [pressed, moved, clicked] = [(); 3].map(|()| dragged.clone());
        let [mover, remover, stepper] = [(); 3].map(|()| workspace.clone());
        let put = move |workspace: &Workspace, to: Point| {
            change(workspace, |points| points.get_mut(index).into_iter().for_each(|point| *point = to))
        };
        let onpointerdown = move |event: PointerEvent| {
            let _ = event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id());
            pressed.replace(Some((pointer(&event), false)));
        };
        let onpointermove = move |event: PointerEvent| {
            let mut press = moved.borrow_mut();
            let Some((from, is_drag)) = press.as_mut().filter(|_| event.buttons() == 1) else { return };
            *is_drag |= distance(*from, pointer(&event)) >= CLICK_PIXELS;
            locate(plot, &event).filter(|_| *is_drag).inspect(|&to| put(&mover, to));
        };
        let onclick = move |event: MouseEvent| {
            event.stop_propagation();
            // A click from the keyboard has no count, and no press before it.
            if !clicked.take().is_some_and(|(_, is_drag)| is_drag && event.detail() > 0) {
                change(&remover, |points| drop(points.drain(index.min(points.len())..(index + 1).min(points.len()))));
            }
        };
        let onkeydown = move |event: KeyboardEvent| {
            let keys = [
                ("ArrowLeft", [-1.0, 0.0]),
                ("ArrowRight", [1.0, 0.0]),
                ("ArrowUp", [0.0, 1.0]),
                ("ArrowDown", [0.0, -1.0]),
            ];
            if let Some((_, way)) = keys.iter().find(|(key, _)| *key == event.key()) {
                event.prevent_default();
                put(&stepper, plot.0.clamp([0, 1].map(|axis| at[axis] + KEY_STRIDE * way[axis])));
            }
        };
        let label = format!("Sample of {:.1} at x = {:.1}. Arrows move it, and Enter removes it.", at[1], at[0]);
        html! {
            <button type="button" class="sample" style={plot.position(at)} aria-label={label} {onpointerdown} {onpointermove} {onclick} {onkeydown}>
                {agent_mark(sample.agent)}
            </button>
        }
    };
    samples.iter().enumerate().map(handle).collect()
}

pub fn buttons(workspace: &Workspace) -> Html {
    let [adder, clearer] = [(); 2].map(|()| workspace.clone());
    // It measures the scene's field where the robot is least sure.
    let add = move |_| {
        let found = adder.player.with(|state| {
            let grid = state.run.context().grid().clone();
            let shown = &mut state.run.main.shown;
            let variance = &shown.beliefs(0)?.local.variance;
            let column =
                (grid.nx() / 20..grid.nx() - grid.nx() / 20).max_by(|&a, &b| variance[a].total_cmp(&variance[b]))?;
            Some([grid.xs[column], shown.truth()?[column]])
        });
        change(&adder, |points| points.extend(found));
    };
    row([button("Add a sample", add.into()), button("Clear", (move |_| change(&clearer, Vec::clear)).into())])
}
