//! A presenter's remote, which sends Page Down and Page Up, or the arrow keys.

use crate::{
    classroom::projector::presenter::SlideAction,
    ui::{hooks::use_window_event, platform::browser},
};
use web_sys::Element;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    /// Whether a slide is on screen. Otherwise only Page Up does anything: it returns to the slide just left.
    pub presenting: bool,
    pub act: Callback<SlideAction>,
}

#[component]
pub fn Remote(Props { presenting, act }: &Props) -> Html {
    let presenting = *presenting;
    let act = act.clone();
    let press = move |event: KeyboardEvent| {
        let Some(action) = meaning(&event, presenting) else { return };
        // A slider that has the focus would move as well.
        if presenting {
            event.prevent_default();
        }
        // A key that is held would run through the vote to the answer.
        if !event.repeat() {
            act.emit(action);
        }
    };
    use_window_event("keydown", press.into());
    Html::default()
}

fn meaning(event: &KeyboardEvent, presenting: bool) -> Option<SlideAction> {
    let is_within = |selector| {
        event
            .target_dyn_into::<Element>()
            .is_some_and(|target| target.closest(selector).is_ok_and(|part| part.is_some()))
    };
    let is_modified = event.ctrl_key() || event.meta_key() || event.alt_key();
    if is_modified || is_within(".drawer") || browser::find("dialog[open]").is_some() {
        return None;
    }
    // A figure's sliders and samples have their own use for the arrows.
    let has_arrows = presenting && !is_within("figure");
    match event.key().as_str() {
        "PageDown" => Some(SlideAction::Forwards),
        "PageUp" => Some(SlideAction::Back),
        "ArrowRight" if has_arrows => Some(SlideAction::Forwards),
        "ArrowLeft" if has_arrows => Some(SlideAction::Back),
        _ => None,
    }
}
