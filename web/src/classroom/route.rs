//! Which page an address asks for.

use super::{phone::Phone, projector::Projector};
use crate::ui::platform::{address, browser, crash};

/// Starts the phone for `#join`, and otherwise the projector.
pub fn start() {
    let Some(root) = browser::document().get_element_by_id("app") else { return };
    crash::report_panics();
    browser::document().set_title("LiDGPR live class");
    if address::part("join").is_some() {
        yew::Renderer::<Phone>::with_root(root).render();
    } else {
        yew::Renderer::<Projector>::with_root(root).render();
    }
}
