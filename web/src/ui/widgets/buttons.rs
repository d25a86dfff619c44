//! Buttons, alone and in groups.

use super::{icon, text::prose};
use yew::prelude::*;

pub type OnClick = Callback<MouseEvent>;

pub fn button(label: impl Into<AttrValue>, onclick: OnClick) -> Html {
    html! { <button type="button" {onclick}>{prose(&label.into())}</button> }
}

/// The button that the user is most likely to want.
pub fn main_button(label: impl Into<AttrValue>, onclick: OnClick) -> Html {
    html! { <button type="button" class="primary" {onclick}>{prose(&label.into())}</button> }
}

pub fn icon_button(label: impl Into<AttrValue>, outline: &'static str, enabled: bool, onclick: OnClick) -> Html {
    let label = label.into();
    html! { <button type="button" class="quiet square" aria-label={&label} title={&label} disabled={!enabled} {onclick}>{icon::draw(outline)}</button> }
}

/// One of a group of buttons, of which one is down.
pub fn toggle(content: Html, pressed: bool, onclick: OnClick) -> Html {
    html! { <button type="button" aria-pressed={pressed.to_string()} {onclick}>{content}</button> }
}

pub fn group(label: &'static str, class: &'static str, buttons: Html) -> Html {
    html! { <div role="group" aria-label={label} {class}>{buttons}</div> }
}

pub fn segments<T: Copy + PartialEq + 'static>(
    label: &'static str,
    options: &[(T, &'static str)],
    chosen: T,
    choose: Callback<T>,
) -> Html {
    let buttons =
        options.iter().map(|&(option, name)| toggle(name.into(), option == chosen, choose.reform(move |_| option)));
    group(label, "segments", buttons.collect())
}

pub fn switch(label: &'static str, on: bool, set: Callback<bool>) -> Html {
    html! {
        <button type="button" class="switch" role="switch" aria-checked={on.to_string()} onclick={set.reform(move |_| !on)}>
            <span class="knob" />{label}<span class="state" aria-hidden="true" />
        </button>
    }
}
