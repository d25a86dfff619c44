//! Sliders that edit a workspace's scenario. A whole drag is one undo entry.

use crate::ui::{
    hooks::Workspace,
    widgets::{
        slider::{Slide, Slider, Track},
        text::symbol,
    },
};
use lidgpr::unstable::{
    methods::lidgpr::constants::condition_threshold,
    words::{rounded_up, significant},
};
use lidgpr_model::editor::{edit::Edit, reducer::Action};
use yew::prelude::*;

/// A slider's listener that makes `edit` of its value.
pub fn on_slide(workspace: &Workspace, edit: impl Fn(f64) -> Edit + 'static) -> Callback<Slide> {
    workspace.on(move |slide| match slide {
        Slide::To(value) => Action::Slide(edit(value)),
        Slide::End => Action::EndSlide,
        Slide::Typed(value) => Action::Edit(edit(value)),
    })
}

fn decade(workspace: &Workspace) -> f64 {
    workspace.player.with(|state| state.run.scales.decade)
}

/// The least σ_f² that meets the paper's condition, rounded up.
pub fn threshold(workspace: &Workspace) -> Option<f64> {
    let prior = workspace.scenario().prior();
    workspace.player.with(|state| condition_threshold(&prior, &state.run.context().config.noises)).map(rounded_up)
}

/// With `marked`, it points out where the paper's condition starts to hold.
pub fn signal_variance(workspace: &Workspace, marked: bool) -> Html {
    let decade = decade(workspace);
    let value = workspace.scenario().kernel.signal_variance;
    let why = |least| format!("The paper's condition holds from {}. Adopt it in the settings.", significant(least, 3));
    let mark = marked.then(|| threshold(workspace)).flatten().map(|least| (least, why(least)));
    let track = Track::Log { decades: [decade - 2.0, decade + 2.0], zero: false };
    let onslide = on_slide(workspace, Edit::SignalVariance);
    html! { <div data-control="signal-variance"><Slider label="Signal variance" aside={symbol("σ", "f", "²")} {value} {track} {mark} {onslide} typed=false /></div> }
}

pub fn shared_points(workspace: &Workspace) -> Html {
    let scenario = workspace.scenario();
    let value = scenario.shared.count(scenario.grid) as f64;
    let track = Track::Squares { most: scenario.points() as f64 };
    let onslide = on_slide(workspace, |count| Edit::SharedCount(count as usize));
    html! { <div data-control="shared"><Slider label="Shared points" aside={symbol("Z", "agg", "")} {value} {track} {onslide} typed=false /></div> }
}

pub fn length_scale(workspace: &Workspace) -> Html {
    let value = workspace.scenario().kernel.length_scale;
    let size = workspace.scenario().domain.span().log10().round();
    let track = Track::Log { decades: [size - 2.4, size + 0.2], zero: false };
    let onslide = on_slide(workspace, Edit::LengthScale);
    html! { <div data-control="length-scale"><Slider label="Length scale" aside={symbol("ℓ", "", "")} {value} {track} {onslide} /></div> }
}

/// The selected agent's noise.
pub fn noise_variance(workspace: &Workspace) -> Html {
    let decade = decade(workspace);
    let agent = workspace.view().agent;
    let value = workspace.scenario().agents[agent].noise_variance;
    let track = Track::Log { decades: [decade - 3.0, decade + 1.0], zero: true };
    let onslide = on_slide(workspace, move |variance| Edit::Noise(agent, variance));
    html! { <div data-control="noise"><Slider label="Noise variance" aside={symbol("σ", "i", "²")} {value} {track} {onslide} /></div> }
}

/// The kernel's time scale, in steps. A static kernel has none.
pub fn memory(workspace: &Workspace) -> Html {
    let Some(value) = workspace.scenario().kernel.time_scale else { return Html::default() };
    let most = (workspace.scenario().steps as f64).log10().ceil() + 1.0;
    let track = Track::Log { decades: [-0.5, most], zero: false };
    let onslide = on_slide(workspace, |steps| Edit::TimeScale(Some(steps)));
    html! { <div data-control="memory"><Slider label="Memory" aside={html! { <>{symbol("τ", "", "")}{", in steps"}</> }} {value} {track} {onslide} /></div> }
}
