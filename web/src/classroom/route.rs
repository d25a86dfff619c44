//! Where the two programs of a live class start.

use super::{
    phone::Phone,
    projector::{HostingGuide, Projector},
};
use crate::ui::platform::{address, browser, crash};
use yew::{BaseComponent, Renderer};

/// The single-file page has no projector, since that needs a server. For `#host` it says how to get one.
pub fn start_phone() {
    if address::part("join").is_some() { start::<Phone>() } else { start::<HostingGuide>() }
}

pub fn start_projector() {
    start::<Projector>();
}

fn start<Page: BaseComponent<Properties = ()>>() {
    let Some(root) = browser::document().get_element_by_id("app") else { return };
    crash::report_panics();
    browser::document().set_title("LiDGPR live class");
    Renderer::<Page>::with_root(root).render();
}
