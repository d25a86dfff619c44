//! The top of the projector's screen, above the robots or a slide.

use super::{
    controls::sending,
    state::{Action, Dialog, ProjectorState},
};
use crate::{
    classroom::parts,
    ui::{
        platform::appearance::{self, Appearance},
        widgets::{buttons::OnClick, icon},
    },
};
use lidgpr::unstable::protocol::lecturer::Command;
use yew::prelude::*;

/// Filling up brings the class to this many robots.
const FULL_CLASS: usize = 24;

pub fn view(state: &ProjectorState, act: &Callback<Action>) -> Html {
    let robots = &state.view.robots;
    let shown = state.settings_shown;
    let players = state.players();
    let simulated = robots.iter().filter(|robot| robot.simulated).count();
    let others = [(robots.len() - players - simulated, "away"), (simulated, "simulated")];
    let others =
        others.iter().filter(|(count, _)| *count > 0).map(|(count, what)| html! { <p>{format!("{count} {what}")}</p> });
    let open = |dialog| act.reform(move |_| Action::ShowDialog(Some(dialog)));
    let presenting = Appearance::current().presenting;
    html! {
        <header>
            <h1>{"LiDGPR"}<span>{"Live class"}</span></h1>
            <p class="class-chip on" role="status">{parts::counted(players, "player")}</p>
            {for others}
            <div class="commands">
                if state.view.slide.is_some() {
                    {quiet(format!("Join with {}", state.class.code), open(Dialog::Invitation))}
                    {quiet("Save the votes", sending(act, Command::SaveVotes))}
                } else {
                    if simulated == 0 && players < FULL_CLASS {
                        {quiet("Fill up with simulated robots", sending(act, Command::Simulated(FULL_CLASS - players)))}
                    }
                    {quiet("Save the class", sending(act, Command::Save(state.landscape())))}
                }
                {quiet("Ask the room", open(Dialog::Ask))}
                {quiet(if presenting { "Leave full screen" } else { "Full screen" }, (move |_| appearance::set_presenting(!presenting)).into())}
                <button type="button" class="quiet" aria-expanded={shown.to_string()} onclick={act.reform(move |_| Action::ShowSettings(!shown))}>
                    {icon::draw(icon::SETTINGS)}{"Settings"}
                </button>
            </div>
        </header>
    }
}

fn quiet(label: impl Into<AttrValue>, onclick: OnClick) -> Html {
    html! { <button type="button" class="quiet" {onclick}>{label.into()}</button> }
}
