//! The bar of controls that a lecturer needs while talking, and the guided activity.

use super::state::{Action, ProjectorState};
use crate::ui::{
    platform::browser,
    widgets::{
        buttons::{button, group, icon_button, main_button, switch},
        icon,
    },
};
use lidgpr::unstable::protocol::{
    activity::STAGES,
    lecturer::{ClassView, Command, LandscapeSummary},
};
use yew::prelude::*;

/// A callback that sends one command, whatever it is given.
pub fn sending<T>(act: &Callback<Action>, command: Command) -> Callback<T> {
    act.reform(move |_| Action::Send(command.clone()))
}

/// A callback that makes a command of what it is given.
pub fn setting<T: 'static>(act: &Callback<Action>, command: fn(T) -> Command) -> Callback<T> {
    act.reform(move |value| Action::Send(command(value)))
}

pub fn save_button(landscape: &LandscapeSummary, act: &Callback<Action>) -> Html {
    button(format!("Save {}: {}", landscape.number, landscape.title), sending(act, Command::Save(landscape.number)))
}

pub fn save_votes_button(view: &ClassView, act: &Callback<Action>) -> Option<Html> {
    (view.answered_polls > 0).then(|| button("Save the votes", sending(act, Command::SaveVotes)))
}

pub fn view(state: &ProjectorState, act: &Callback<Action>) -> Html {
    let settings = state.view.settings;
    let (outline, label) = if settings.paused { (icon::PLAY, "Play") } else { (icon::PAUSE, "Pause") };
    let reveal = if settings.revealed { "Hide the field" } else { "Reveal the field" };
    html! {
        <footer class="class-controls">
            <button type="button" onclick={sending(act, Command::Pause(!settings.paused))}>{icon::draw(outline)}{label}</button>
            {switch("Talking", settings.talking, setting(act, Command::Talk))}
            {switch("Cut the room in two", settings.wall, setting(act, Command::Wall))}
            {button(reveal, sending(act, Command::Reveal(!settings.revealed)))}
            {group("Activity", "class-activity", activity(state, act))}
        </footer>
    }
}

fn activity(state: &ProjectorState, act: &Callback<Action>) -> Html {
    let go_to = |stage| sending(act, Command::Stage(stage));
    let Some((place, stage)) = state.view.settings.stage.zip(state.view.settings.stage()) else {
        return main_button("Begin the ten-minute activity", go_to(Some(0)));
    };
    let left = stage.seconds.saturating_sub(state.stage_seconds(browser::now()) as u32);
    let next = STAGES.get(place + 1);
    html! {
        <>
            {icon_button("Back a stage", icon::BACK, true, go_to(place.checked_sub(1)))}
            <span>{format!("{} of {}", place + 1, STAGES.len())}</span>
            <span role="timer" aria-label="Time left for this stage" class={classes!((left == 0).then_some("over"))}>
                {format!("{}:{:02}", left / 60, left % 60)}
            </span>
            {main_button(next.map_or("Finish".into(), |next| format!("Next: {}", next.title)), go_to(next.map(|_| place + 1)))}
        </>
    }
}
