//! The buttons that start and stop long work.

use crate::ui::widgets::buttons::OnClick;
use yew::prelude::*;

/// Both are always there, so that the second half of a double click never lands on the other. The one that does not
/// apply is marked and not disabled, so that it keeps the keyboard's focus.
pub fn run_buttons(label: &'static str, running: bool, onrun: OnClick, oncancel: OnClick) -> Html {
    let button = |label: &'static str, class: Option<&'static str>, applies: bool, onclick: OnClick| {
        html! { <button type="button" {class} aria-disabled={(!applies).to_string()} onclick={applies.then_some(onclick)}>{label}</button> }
    };
    html! { <div class="run-buttons">{button(label, Some("primary"), !running, onrun)}{button("Cancel", None, running, oncancel)}</div> }
}
