//! The projector's screen during a class.

use super::{
    controls::{self, sending},
    invitation, question, score, settings,
    state::{Action, ProjectorState},
    wall,
    world::WorldPainter,
};
use crate::{
    classroom::{
        canvas::{LiveCanvas, Painter},
        parts,
    },
    ui::{
        platform::appearance::{self, Appearance},
        widgets::{buttons::OnClick, icon},
    },
};
use lidgpr::unstable::protocol::lecturer::{ClassView, Command, Robot};
use std::{cell::RefCell, rc::Rc};
use yew::prelude::*;

/// Filling up brings the class to this many robots.
const FULL_CLASS: usize = 24;

pub fn view(
    shared: &Rc<RefCell<ProjectorState>>,
    world: &Rc<RefCell<WorldPainter>>,
    problem: Option<&str>,
    act: &Callback<Action>,
) -> Html {
    let state = &*shared.borrow();
    let view = &state.view;
    let shown = state.settings_shown;
    let count = |counts: fn(&Robot) -> bool| view.robots.iter().filter(|robot| counts(robot)).count();
    let players = count(|robot| robot.connected && !robot.simulated);
    let simulated = count(|robot| robot.simulated);
    let others = [(view.robots.len() - players - simulated, "away"), (simulated, "simulated")];
    let others =
        others.iter().filter(|(count, _)| *count > 0).map(|(count, what)| html! { <p>{format!("{count} {what}")}</p> });
    let for_paint = shared.clone();
    let world = world.clone();
    let painter = Painter::new(state.frames, move |pen| world.borrow_mut().paint(pen, &for_paint.borrow()));
    let field = if view.field.is_some() { "the true field" } else { "its field is hidden" };
    let presenting = Appearance::current().presenting;
    html! {
        <div class={classes!("class-screen", state.inviting.then_some("inviting"))} data-step={view.step.to_string()}>
            <header>
                <h1>{"LiDGPR"}<span>{"Live class"}</span></h1>
                <p class="class-chip on" role="status">{parts::counted(players, "player")}</p>
                {for others}
                <div class="commands">
                    if simulated == 0 && players < FULL_CLASS {
                        {quiet("Fill up with simulated robots", sending(act, Command::Simulated(FULL_CLASS - players)))}
                    }
                    {quiet("Save the class", sending(act, Command::Save(state.landscape())))}
                    {quiet(if presenting { "Leave full screen" } else { "Full screen" }, (move |_| appearance::set_presenting(!presenting)).into())}
                    <button type="button" class="quiet" aria-expanded={shown.to_string()} onclick={act.reform(move |_| Action::ShowSettings(!shown))}>
                        {icon::draw(icon::SETTINGS)}{"Settings"}
                    </button>
                </div>
            </header>
            <main>
                <div class="story" aria-live="polite">{sentence(view)}</div>
                <section class="class-world">
                    <h2>{"The world"}<span>{field}</span></h2>
                    <div class="class-map"><LiveCanvas label={format!("The world, with {}: {field}", parts::counted(view.robots.len(), "robot"))} {painter} /></div>
                </section>
                <section class="class-maps">
                    <div class="class-key"><h2>{"What each robot knows"}</h2>{parts::legend()}</div>
                    if view.robots.is_empty() {
                        <p class="class-empty">{"Each robot's map appears here."}</p>
                    } else {
                        {wall::view(shared)}
                    }
                </section>
                <div class="class-side">{invitation::view(state, act)}{score::view(shared)}</div>
                if shown { {settings::view(state, act)} }
            </main>
            {controls::view(state, act)}
            {parts::alert(problem.or(view.warning.as_deref()))}
            {state.question.as_ref().map(|command| question::view(state, command, act))}
        </div>
    }
}

fn quiet(label: &'static str, onclick: OnClick) -> Html {
    html! { <button type="button" class="quiet" {onclick}>{label}</button> }
}

fn sentence(view: &ClassView) -> Html {
    let settings = view.settings;
    let (lead, rest) = match settings.stage() {
        Some(stage) => (stage.title, stage.prompt),
        None if view.robots.is_empty() => {
            ("Scan the code", "Your phone becomes a robot, on a landscape that nobody can see.")
        }
        None if settings.revealed => {
            ("This is the true field", "Compare it with the maps, which were made without ever seeing it.")
        }
        None if !settings.talking => {
            ("Steer your robot", "Talking is off, so each robot learns only the ground that it crosses.")
        }
        None if settings.wall => ("The room is cut in two", "No robot and no message crosses the wall."),
        None => ("Talking is on", "Each robot tells its neighbours what it knows, and every map fills in."),
    };
    html! { <p><b>{lead}{"."}</b>{" "}{rest}</p> }
}
