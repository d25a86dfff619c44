//! Which page an address asks for.

use super::{phone::Phone, projector::Projector};
use crate::ui::platform::{address, browser, crash};
use gloo_events::EventListener;

fn is_for_a_class() -> bool {
    address::part("host").or(address::part("join")).is_some()
}

/// Starts the projector for `#host` or the phone for `#join`. Otherwise it returns `false`, and starts nothing.
pub fn start() -> bool {
    let is_class = is_for_a_class();
    // Only the fragment differs between the pages, and for that a browser loads nothing.
    let reload = move |_: &_| {
        if is_class || is_for_a_class() {
            let _ = browser::window().location().reload();
        }
    };
    EventListener::new(&browser::window(), "hashchange", reload).forget();
    let Some(root) = browser::document().get_element_by_id("app").filter(|_| is_class) else { return false };
    crash::report_panics();
    browser::document().set_title("LiDGPR live class");
    if address::part("join").is_some() {
        yew::Renderer::<Phone>::with_root(root).render();
    } else {
        yew::Renderer::<Projector>::with_root(root).render();
    }
    true
}
