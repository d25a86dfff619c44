//! Shows the challenge that the address names in place of the user's own program, and holds the dialogs.

use super::{
    list::{Errand, List, OpenList},
    marker::use_marker,
    marking::Marking,
    setting::Setting,
    view::ChallengeView,
};
use crate::ui::{
    hooks::{use_notifier, use_window_event},
    platform::{address, files::files_of},
    services::chosen_challenge,
    widgets::modal::Modal,
};
use lidgpr::{Scenario, unstable::challenge::Challenge};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ChallengesProps {
    /// The playground's, on which a teacher sets a challenge.
    pub scenario: Scenario,
    /// It stays mounted while another tab is shown, so that marking goes on.
    pub visible: bool,
    /// What the tab shows while no challenge is open.
    pub children: Html,
}

#[component]
pub fn Challenges(ChallengesProps { scenario, visible, children }: &ChallengesProps) -> Html {
    let errand = use_state_eq(errand_of_address);
    let setter = errand.setter();
    let onerrand = use_callback((), move |errand, ()| setter.set(errand));
    let open_list = use_memo((), |()| OpenList(onerrand.reform(|()| Some(Errand::Choosing))));
    let challenge = use_chosen(*visible, onerrand.clone());
    let marker = use_marker(challenge.as_ref());
    // Each challenge gets a view of its own.
    let views = use_mut_ref(|| 0u32);
    let view_key = *use_memo(challenge.clone(), |_| views.replace_with(|count| *count + 1));

    // One file that is dropped outside the table of marks is the page's to open.
    let fewest_submissions = if *errand == Some(Errand::Marking) { 1 } else { 2 };
    let taker = marker.clone();
    let show = onerrand.clone();
    let ondrop = move |event: DragEvent| {
        let files = files_of(event.data_transfer().and_then(|transfer| transfer.files()));
        if let Some(marker) = taker.as_ref().filter(|_| files.len() >= fewest_submissions) {
            event.prevent_default();
            event.stop_propagation();
            marker.add(files);
            show.emit(Some(Errand::Marking));
        }
    };
    let dialog = errand.filter(|_| *visible).and_then(|errand| {
        let (title, class, content) = match errand {
            Errand::Choosing => {
                let list = html! { <List current={challenge.clone()} onerrand={onerrand.clone()} /> };
                ("Challenges".into(), "widest", list)
            }
            Errand::Setting => {
                ("Set a challenge".into(), "widest teaching", html! { <Setting scenario={scenario.clone()} /> })
            }
            Errand::Marking => {
                let title = format!("Marks for “{}”", challenge.as_ref()?.terms().title);
                (title, "widest teaching", html! { <Marking marker={marker?} /> })
            }
        };
        let onclose = onerrand.reform(|()| None);
        Some(html! { <Modal key={title.clone()} title={title.clone()} class={classes!(class)} {onclose}>{content}</Modal> })
    });
    let shown = match challenge {
        Some(challenge) => html! { <ChallengeView key={view_key} {challenge} visible={*visible} /> },
        None => children.clone(),
    };
    html! {
        <ContextProvider<OpenList> context={OpenList::clone(&open_list)}>
            <div class="region" {ondrop}>
                <div class="region">{shown}</div>
                <div class="region">{dialog}</div>
            </div>
        </ContextProvider<OpenList>>
    }
}

fn errand_of_address() -> Option<Errand> {
    address::part("challenges").map(|_| Errand::Choosing)
}

/// The challenge of the latest address that named this tab.
#[hook]
fn use_chosen(visible: bool, onerrand: Callback<Option<Errand>>) -> Option<Challenge> {
    let notifier = use_notifier();
    let read = move || {
        let warn = |error: &_| notifier.warn(format!("The link's challenge could not be opened. {error}."));
        chosen_challenge::of_address().inspect_err(warn).ok().flatten()
    };
    let chosen = use_state_eq(read.clone());
    let setter = chosen.setter();
    let follow = move |_: Event| {
        if address::part("code").is_some() {
            setter.set(read());
            onerrand.emit(errand_of_address());
        }
    };
    use_window_event("hashchange", follow.into());
    // Turning to another tab takes the challenge out of the address.
    let returned_to = Option::clone(&chosen);
    use_effect_with(visible, move |&visible| {
        if visible && returned_to.is_some() && address::fragment() == "code" {
            chosen_challenge::note_in_address(returned_to.as_ref());
        }
    });
    Option::clone(&chosen)
}
