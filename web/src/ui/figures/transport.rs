//! Play, step, and the timeline with its events.

use super::sliders::on_slide;
use crate::ui::{
    hooks::{Workspace, use_clock},
    services::player::{
        Player,
        clock::{Clock, Speed},
    },
    widgets::{
        buttons::button,
        icon,
        inputs::{NumberBox, list, value_of},
        slider,
    },
};
use lidgpr::unstable::{words::grouped, world::fault::Fault};
use lidgpr_model::editor::{edit::Edit, links};
use yew::prelude::*;

const SPEEDS: [(Speed, &str); 7] = [
    (Speed::PerSecond(1), "1 a second"),
    (Speed::PerSecond(3), "3 a second"),
    (Speed::PerSecond(5), "5 a second"),
    (Speed::PerSecond(10), "10 a second"),
    (Speed::PerSecond(30), "30 a second"),
    (Speed::EachFrame, "1 a frame"),
    (Speed::Fastest, "Fastest"),
];
/// More events than this are only listed in the settings.
const MARKED_EVENTS: usize = 60;

#[derive(Properties, PartialEq)]
pub struct PlayerProps {
    pub player: Player,
}

#[component]
pub fn PlayButtons(PlayerProps { player }: &PlayerProps) -> Html {
    let (outline, label) = if use_clock(player).playing { (icon::PAUSE, "Pause") } else { (icon::PLAY, "Play") };
    html! {
        <div class="row play-buttons">
            <button type="button" class="primary play" onclick={player.on(Clock::toggle)}>{icon::draw(outline)}{label}</button>
            <span data-control="step" data-repeats="">{button("Step", player.on(Clock::step_on))}</span>
        </div>
    }
}

#[component]
pub fn SpeedList(PlayerProps { player }: &PlayerProps) -> Html {
    let speed = use_clock(player).speed;
    let player = player.clone();
    list(
        "Speed",
        SPEEDS,
        |option| *option == speed,
        Callback::from(move |speed| player.control(|clock| clock.speed = speed)),
    )
}

#[derive(Properties, PartialEq)]
pub struct TimelineProps {
    pub workspace: Workspace,
    /// Whether the step stands in a box to type in.
    #[prop_or_default]
    pub typed: bool,
}

#[component]
pub fn Timeline(TimelineProps { workspace, typed }: &TimelineProps) -> Html {
    let player = workspace.player.clone();
    let scenario = workspace.scenario();
    let Clock { step, last, playing, .. } = use_clock(&player);
    let behind = player.with(|state| state.lagging.then(|| state.run.main.shown.step().min(step)));
    // In play, a step that takes a few frames is no wait worth showing.
    let behind = behind.filter(|&reached| !playing || reached < step);
    let date = scenario.clock.as_ref().map(|clock| clock.label(step));
    let seek = Callback::from(move |step: f64| player.control(|clock| clock.seek(step as usize)));
    let oninput = seek.reform(|event: InputEvent| value_of(&event).parse().unwrap_or(0.0));
    html! {
        <div class="slider timeline" data-control="time">
            <span class="name">
                if let Some(date) = &date { <b>{date}</b> } else { {"Time"} }
                if let Some(reached) = behind {
                    // Once this run is there, the wait is for maps or for other runs, and its length is not known.
                    <span class="aside">{" working… "}</span><progress aria-label="Recomputing" max={step.to_string()} value={(reached < step).then(|| reached.to_string())} />
                }
            </span>
            <span class="value" style={format!("--digits:{}", last.to_string().len())}>
                {"step "}
                if *typed { <NumberBox label="Step shown" value={step as f64} whole=true onchange={seek} /> } else { {grouped(step as u64)} }
                {format!(" of {}", grouped(last as u64))}
            </span>
            <div class="track">
                <input type="range" aria-label="Time" aria-valuetext={date.clone()} min="0" max={last.to_string()} value={step.to_string()}
                    style={format!("--at:{}", step as f64 / last.max(1) as f64)} {oninput} />
                {for (0..scenario.events.len().min(MARKED_EVENTS)).map(|index| event_pin(workspace, index))}
                {for (0..scenario.agents.len()).filter_map(|agent| fault_pin(workspace, agent)).take(MARKED_EVENTS)}
            </div>
        </div>
    }
}

fn event_pin(workspace: &Workspace, index: usize) -> Html {
    let event = workspace.scenario().events[index];
    let name = links::describe(workspace.scenario(), event);
    pin(workspace, name, event.step(), move |step| Edit::MoveEvent(index, step), Edit::RemoveEvent(index))
}

fn fault_pin(workspace: &Workspace, agent: usize) -> Option<Html> {
    let fault = workspace.scenario().agents[agent].fault?;
    let name = format!("{}'s sensor breaks", workspace.scenario().agent_name(agent));
    let moved = move |step| Edit::Fault(agent, Some(Fault { step, ..fault }));
    Some(pin(workspace, name, fault.step, moved, Edit::Fault(agent, None)))
}

fn pin(
    workspace: &Workspace,
    name: String,
    step: usize,
    moved: impl Fn(usize) -> Edit + 'static,
    removed: Edit,
) -> Html {
    let steps = workspace.scenario().steps;
    let remove = workspace.on_edit(move |()| removed.clone());
    let onkeydown = move |event: KeyboardEvent| {
        if matches!(event.key().as_str(), "Delete" | "Backspace") {
            remove.emit(());
        }
    };
    let moved = on_slide(workspace, move |step| moved(step as usize));
    html! {
        <div class="event" style={format!("--at:{}", step.min(steps) as f64 / steps.max(1) as f64)} {onkeydown}>
            {slider::range(format!("Event: {name}").into(), [step as f64, steps as f64], format!("step {step}"), moved)}
            <span class="flag" aria-hidden="true">{format!("{name}, step {step}. Drag to move, Delete to remove.")}</span>
        </div>
    }
}
