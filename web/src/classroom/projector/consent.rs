//! What the lecturer is asked before a step that cannot be taken back.

use super::{
    controls::{save_button, save_votes_button},
    state::{Action, ProjectorState},
};
use crate::ui::widgets::{
    buttons::{button, main_button},
    modal::Modal,
    text::row,
};
use lidgpr::unstable::protocol::{
    lecturer::{ClassView, Command, LandscapeSummary},
    limits,
};
use yew::prelude::*;

const EMPTIED: &str = "Every map is emptied, and the robots are spread out again.";

struct Warning<'a> {
    title: &'static str,
    text: String,
    /// The landscapes that would be deleted, which are offered for saving.
    doomed: &'a [LandscapeSummary],
    yes: String,
}

fn warning<'a>(view: &'a ClassView, command: &Command) -> Warning<'a> {
    if *command == Command::End {
        return Warning {
            title: "End the class?",
            text: "Everyone is disconnected, and the server deletes every landscape and vote. Save any that you want to keep."
                .into(),
            doomed: &view.landscapes,
            yes: "Delete the class, saved or not".into(),
        };
    }
    let title = match command {
        Command::Stage(_) => "That stage needs a new landscape",
        _ => "Leave this landscape?",
    };
    match view.landscape_in_the_way() {
        Some(oldest) => Warning {
            title,
            text: format!("{EMPTIED} A class keeps {} landscapes, so the oldest is deleted.", limits::LANDSCAPES),
            doomed: std::slice::from_ref(oldest),
            yes: format!("Delete landscape {} and go on", oldest.number),
        },
        None => Warning {
            title,
            text: format!("{EMPTIED} You can still save the present landscape afterwards, under Settings."),
            doomed: &[],
            yes: "Draw a new landscape".into(),
        },
    }
}

pub fn view(state: &ProjectorState, command: &Command, act: &Callback<Action>) -> Html {
    let Warning { title, text, doomed, yes } = warning(&state.view, command);
    // Only the landscape that the lecturer has been shown may go.
    let oldest = state.view.landscape_in_the_way().filter(|_| *command != Command::End);
    let discard = oldest.map(|landscape| Command::Discard(landscape.number));
    let commands: Vec<Command> = discard.into_iter().chain([command.clone()]).collect();
    let votes = save_votes_button(&state.view, act).filter(|_| *command == Command::End);
    let answer = act.reform(Action::Answer);
    html! {
        <Modal {title} class="class-consent" onclose={answer.reform(|()| Vec::new())}>
            <p>{text}</p>
            if !doomed.is_empty() { {row(doomed.iter().map(|landscape| save_button(landscape, act)).chain(votes))} }
            {row([button("Cancel", answer.reform(|_| Vec::new())), main_button(yes, answer.reform(move |_| commands.clone()))])}
        </Modal>
    }
}
