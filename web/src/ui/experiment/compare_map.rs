//! The chosen agent's map under one method, or at the flooding limit.

use crate::ui::{
    figures::map::locate,
    hooks::use_painter,
    paint::{
        frame::Frame,
        heatmap::{self, Fog, Heatmap, Style, USUAL_PIXELS},
        marker,
        pen::Pen,
    },
    services::player::{Painter, Player, PlayerState, Refresh, maps::quantity_name},
};
use lidgpr::{
    Prediction,
    experiment::MethodChoice,
    unstable::{study::live_comparison::ComparedStep, words::significant},
};
use lidgpr_model::editor::view::Quantity;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct CompareMapProps {
    pub player: Player,
    /// `None` for the flooding limit.
    pub choice: Option<MethodChoice>,
    pub quantity: Quantity,
}

#[component]
pub fn CompareMap(CompareMapProps { player, choice, quantity }: &CompareMapProps) -> Html {
    let choice = *choice;
    let quantity = *quantity;
    let painter = Painter::new(Refresh::EachStep, move |pen, state| {
        let frame = Frame::filling(pen.size, state.scenario().domain);
        paint(pen, state, &frame, choice, quantity)
    });
    let node = use_painter(player, painter.described(move |state| describe(state, choice, quantity)));
    let [moved, left] = [(); 2].map(|()| player.clone());
    let onpointermove = move |event: PointerEvent| moved.hover(Some(locate(&moved, &event)), None);
    html! { <canvas ref={node} class="map" role="img" aria-label={name(choice)} {onpointermove} onpointerleave={move |_| left.hover(None, None)} /> }
}

fn name(choice: Option<MethodChoice>) -> String {
    choice.map_or("Flooding limit".into(), |choice| choice.label())
}

/// The step, the agent's belief, and the quantity at each test point, which is NaN where the field is masked.
fn read(
    state: &PlayerState,
    choice: Option<MethodChoice>,
    quantity: Quantity,
) -> Option<(&ComparedStep, &Prediction, Vec<f64>)> {
    let shown = state.run.compared_step()?;
    let truth = state.run.main.shown.truth();
    let map = choice.map_or(shown.limit_map.as_ref(), |choice| Some(shown.of(choice)?.1))?;
    let value = |point: usize| match (quantity, truth.map_or(0.0, |truth| truth[point])) {
        (_, truth) if truth.is_nan() => truth,
        (Quantity::Variance, _) => map.variance[point],
        (Quantity::Error, truth) => (map.mean[point] - truth).abs(),
        _ => map.mean[point],
    };
    Some((shown, map, (0..map.mean.len()).map(value).collect()))
}

fn paint(
    pen: &Pen,
    state: &PlayerState,
    frame: &Frame,
    choice: Option<MethodChoice>,
    quantity: Quantity,
) -> Option<()> {
    let (shown, map, values) = read(state, choice, quantity)?;
    let scenario = state.scenario();
    let learned = quantity == Quantity::Learned;
    let prior = state.run.main.shown.agents[shown.agent].signal_variance();
    let style = match learned {
        _ if state.view.cells => Style::Cells,
        true => Style::Contours,
        false => Style::Smooth,
    };
    let fog = learned.then_some(Fog { variance: &map.variance, prior });
    let scale = state.run.scales.of_quantity(quantity);
    Heatmap { grid: scenario.grid, values: &values, scale, fog, style, most_pixels: USUAL_PIXELS }.paint(pen, frame)?;
    frame.clipped(pen, || {
        if let Some(at) = shown.position {
            marker::paint(pen, scenario.agent_id(shown.agent), frame.screen_from_world(at), 5.0);
        }
        if let Some(at) = state.hover {
            heatmap::crosshair(pen, frame, at, values[state.run.context().grid().nearest(at)]);
        }
    });
    Some(())
}

fn describe(state: &PlayerState, choice: Option<MethodChoice>, quantity: Quantity) -> Option<String> {
    let (shown, _, mut values) = read(state, choice, quantity)?;
    let scenario = state.scenario();
    values.retain(|value| !value.is_nan());
    let agent = scenario.agent_name(shown.agent);
    let what = quantity_name(quantity, scenario);
    let average = significant(values.iter().sum::<f64>() / values.len() as f64, 4);
    Some(format!("{}: agent {agent}'s {what}, step {}. Average {average}.", name(choice), shown.comparison.step))
}
