//! The tab: the user's own program, or a link's, on the scenario that is open.

use super::{
    challenges::{Challenges, ListButton},
    studio::Studio,
};
use crate::ui::{
    hooks::{Workspace, use_notifier, use_window_event},
    platform::address,
};
use lidgpr_model::code::{STARTER, comparison, keeping};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct CodeTabProps {
    /// The playground's.
    pub workspace: Workspace,
    /// The tab stays mounted while another is shown.
    pub visible: bool,
}

#[component]
pub fn CodeTab(CodeTabProps { workspace, visible }: &CodeTabProps) -> Html {
    let linked = use_linked_program();
    let (draft, starter, head) = match &*linked {
        Some(program) => {
            let leaver = linked.setter();
            let leave = move |_| {
                let fragment = address::fragment();
                let parts: Vec<&str> = fragment.split('&').filter(|part| !part.starts_with("program=")).collect();
                address::replace_fragment(&parts.join("&"));
                leaver.set(None);
            };
            let head = html! {
                <div class="heading">
                    <h2 class="story"><b>{"A program from a link."}</b>{" Read it, then run it."}</h2>
                    <button type="button" onclick={leave}>{"Back to my program"}</button>
                </div>
            };
            (keeping::draft_of_link(program), program.clone(), head)
        }
        None => {
            let head = html! {
                <div class="heading">
                    <h2 class="story"><b>{"Write your own robot."}</b>{" Change a line, and run it."}</h2>
                    <ListButton />
                </div>
            };
            ("own".into(), STARTER.into(), head)
        }
    };
    let scenario = use_memo(workspace.scenario().clone(), comparison::for_programs);
    let head = html! {
        <>
            {head}
            if workspace.scenario().tuning.reviews().any() {
                <p class="hint">{"Learning and checking are off here. A program has to do them itself."}</p>
            }
        </>
    };
    html! {
        <Challenges scenario={workspace.scenario().clone()} visible={*visible}>
            <Studio key={draft.clone()} scenario={(*scenario).clone()} draft={draft.clone()} {starter} {head} visible={*visible} />
        </Challenges>
    }
}

/// The program of the latest link that had one. Opening it never runs it.
#[hook]
fn use_linked_program() -> UseStateHandle<Option<AttrValue>> {
    let notifier = use_notifier();
    let read = move || {
        let program = keeping::from_link(&address::part("program")?);
        let warn = |error: &_| notifier.warn(format!("The link's program could not be opened. {error}."));
        program.inspect_err(warn).ok().map(AttrValue::from)
    };
    let linked = use_state_eq(read.clone());
    let setter = linked.setter();
    use_window_event("hashchange", Callback::from(move |_: Event| setter.set(read())));
    linked
}
