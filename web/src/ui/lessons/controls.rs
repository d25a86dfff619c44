//! The controls that a figure can have. Each changes the figure's own workspace.

use super::sample_marks;
use crate::ui::{
    figures::{
        sliders::{self, on_slide},
        transport::{PlayerProps, Timeline},
    },
    hooks::{Workspace, use_clock},
    services::player::clock::Clock,
    widgets::{
        buttons::{icon_button, switch, toggle},
        icon,
        slider::{Slide, Slider, Track},
        text::symbol,
    },
};
use lidgpr::unstable::network::radio::Radio;
use lidgpr_model::{
    editor::{edit::Edit, reducer::Action, view::Mode},
    lesson::passage::{Control, Figure},
};
use yew::prelude::*;

const MOST_SHARED_ON_LINE: f64 = 36.0;

pub fn view(control: &Control, figure: &Figure, workspace: &Workspace) -> Html {
    let scenario = workspace.scenario();
    let slider = |label: &'static str, aside: Html, value: f64, track: Track, onslide: Callback<Slide>| {
        html! { <Slider {label} {aside} {value} {track} {onslide} typed=false /> }
    };
    let decades = |decades| Track::Log { decades, zero: false };
    // The tracks suit a world of side 10 and a field of size 1, and move with a scene's own units.
    let around = |decade: f64, ends: [f64; 2]| decades(ends.map(|end| decade + end));
    match control {
        Control::Samples => sample_marks::buttons(workspace),
        Control::LengthScale => {
            let onslide = on_slide(workspace, Edit::LengthScale);
            slider(
                "Length scale",
                symbol("ℓ", "", ""),
                scenario.kernel.length_scale,
                around(scenario.domain.span().log10().round() - 1.0, [-0.7, 0.7]),
                onslide,
            )
        }
        Control::Noise => {
            let onslide = on_slide(workspace, |variance| Edit::Noise(0, variance));
            let owner = (scenario.agents.len() > 1).then(|| format!(" of {}", scenario.agent_name(0)));
            slider(
                "Noise variance",
                html! { <>{symbol("σ", "", "²")}{owner}</> },
                scenario.agents[0].noise_variance,
                around(scenario.kernel.signal_variance.log10().round(), [-2.5, 0.5]),
                onslide,
            )
        }
        Control::Memory => {
            let onslide = on_slide(workspace, |steps| Edit::TimeScale(Some(steps)));
            slider(
                "Memory",
                symbol("τ", "", ""),
                scenario.kernel.time_scale.unwrap_or(f64::INFINITY),
                decades([0.0, 3.0]),
                onslide,
            )
        }
        Control::Loss => {
            let budget = scenario.radio.budget;
            let onslide =
                on_slide(workspace, move |percent| Edit::Radio(Radio { loss: percent / 100.0, one_way: true, budget }));
            slider("Messages lost", "%".into(), 100.0 * scenario.radio.loss, Track::Linear { most: 100.0 }, onslide)
        }
        Control::Shared => sliders::shared_points(workspace),
        Control::SharedOnLine => {
            let columns = scenario.grid[0];
            let count = scenario.shared.count(scenario.grid) as f64;
            let evenly = move |count: usize| (0..count).map(|k| (2 * k + 1) * columns / (2 * count)).collect();
            let onslide = on_slide(workspace, move |count| Edit::SharedPoints(evenly(count as usize)));
            slider(
                "Shared points",
                symbol("Z", "agg", ""),
                count,
                Track::Squares { most: MOST_SHARED_ON_LINE },
                onslide,
            )
        }
        Control::Talking => {
            let set = workspace.on_view(|view, on| view.mode = if on { Mode::Together } else { Mode::Alone });
            switch("Talking", workspace.view().mode != Mode::Alone, set)
        }
        Control::Time => {
            html! { <div class="time"><Play player={workspace.player.clone()} /><Timeline workspace={workspace.clone()} /></div> }
        }
        Control::Choice { label, options } => {
            let buttons = options.iter().map(|(name, edits)| match figure.choose(scenario, edits) {
                Ok(changed) => {
                    toggle(name.into(), changed == *scenario, workspace.on(move |_| Action::Change(changed.clone())))
                }
                Err(error) => html! { <button type="button" disabled=true title={error.to_string()}>{name}</button> },
            });
            html! {
                <div class="choice" role="group" aria-label={label.clone()}>
                    <span aria-hidden="true">{label}</span><div class="segments">{for buttons}</div>
                </div>
            }
        }
    }
}

#[component]
fn Play(PlayerProps { player }: &PlayerProps) -> Html {
    let (label, outline) = if use_clock(player).playing { ("Pause", icon::PAUSE) } else { ("Play", icon::PLAY) };
    icon_button(label, outline, true, player.on(Clock::toggle))
}
