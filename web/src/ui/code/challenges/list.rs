//! The challenges to choose from, and what a teacher can do.

use crate::ui::{
    platform::{download, files},
    services::chosen_challenge,
    widgets::{
        buttons::button,
        inputs::file_button,
        text::{hint, row},
    },
};
use lidgpr::unstable::challenge::{Challenge, FILE_BYTES, SHIPPED};
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

/// What the tab's dialog is open for.
#[derive(Clone, Copy, PartialEq)]
pub enum Errand {
    Choosing,
    Setting,
    Marking,
}

/// The context by which a [`ListButton`] opens the list.
#[derive(Clone, Default, PartialEq)]
pub struct OpenList(pub Callback<()>);

#[component]
pub fn ListButton() -> Html {
    let OpenList(open) = use_context().unwrap_or_default();
    button("Challenges", open.reform(drop))
}

#[derive(Properties, PartialEq)]
pub struct ListProps {
    pub current: Option<Challenge>,
    pub onerrand: Callback<Option<Errand>>,
}

#[component]
pub fn List(ListProps { current, onerrand }: &ListProps) -> Html {
    let problem = use_state(String::new);
    let card = |challenge: Option<Challenge>, size: &str, title: &str, words: &str| {
        let is_current = challenge == *current;
        let onclick = onerrand.reform(move |_| {
            chosen_challenge::choose(challenge.as_ref());
            None
        });
        html! {
            <li><button type="button" aria-current={is_current.then_some("true")} {onclick}>
                <span class="size">{size}</span><b>{title}</b><span class="hint">{words}</span>
            </button></li>
        }
    };
    let challenge_card = |challenge: Challenge, size: &str| {
        let terms = challenge.terms();
        card(
            Some(challenge.clone()),
            size,
            &terms.title,
            &terms.task.lines().next().unwrap_or_default().replace('`', ""),
        )
    };
    let shipped = SHIPPED.iter().filter_map(|one| Some(challenge_card(Challenge::shipped(one.key).ok()?, one.size)));
    let own = chosen_challenge::latest_own().map(|own| challenge_card(own, "From a file or a link"));
    let complain = problem.setter();
    let onfiles = Callback::from(move |chosen: Vec<File>| {
        chosen.into_iter().take(1).for_each(|file| spawn_local(open(file, complain.clone())));
    });
    let for_current = current.clone().map(|challenge| {
        let save = move |_| download::bytes(&challenge.terms().title, "json", challenge.to_json().as_bytes());
        [
            button("Mark submissions…", onerrand.reform(|_| Some(Errand::Marking))),
            button("Download its file", save.into()),
        ]
    });
    html! {
        <div class="controls">
            <ul class="challenges">
                {for shipped}{own}
                {card(None, "No marks", "Your own robot", "Change the paper's algorithm as you like, on the open scenario.")}
            </ul>
            <h3>{"For teachers"}</h3>
            {row([button("Set your own…", onerrand.reform(|_| Some(Errand::Setting))), file_button("Open a challenge", false, onfiles)]
                .into_iter().chain(for_current.into_iter().flatten()))}
            if current.is_none() { {hint("To mark submissions, first choose or open the challenge that they answer.")} }
            if !problem.is_empty() { <p role="alert" class="advice">{&*problem}</p> }
        </div>
    }
}

async fn open(file: File, complain: UseStateSetter<String>) {
    let bytes = files::first_bytes(&file, FILE_BYTES + 1).await;
    match bytes.and_then(|bytes| Challenge::open(&bytes)) {
        Ok(challenge) => chosen_challenge::choose(Some(&challenge)),
        Err(error) => complain.set(format!("{} could not be opened. {error}.", file.name())),
    }
}
