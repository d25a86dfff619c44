//! The page. Gestures change the [`state::Page`]; Yew draws the controls from it and one loop paints the canvases.

mod browser;
mod clock;
mod crew;
mod curves;
mod experiment;
mod frames;
mod keys;
mod live;
mod maps;
mod opening;
mod paint;
mod run;
mod state;
mod storage;
mod surface;
mod view;
mod worker;

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;

pub use {run::curves_of, worker::serve};

/// Starts the page.
pub fn start() {
    state::report_panics();
    state::act(storage::begin);
    listen();
    if let Some(root) = browser::document().get_element_by_id("app") {
        yew::Renderer::<live::Live>::with_root_and_props(root, live::Props::root(view::app)).render();
    }
}

fn listen() {
    let (window, active) = (browser::window(), EventListenerOptions::enable_prevent_default());
    let listeners = [
        EventListener::new_with_options(&window, "keydown", active, |event| keys::press(event.unchecked_ref())),
        EventListener::new_with_options(&window, "dragover", active, |event| event.prevent_default()),
        EventListener::new_with_options(&window, "drop", active, |event| opening::dropped(event.unchecked_ref())),
        EventListener::new_with_options(&window, "scroll", EventListenerOptions::run_in_capture_phase(), |_| {
            frames::wake()
        }),
        EventListener::new(&window, "resize", |_| state::redraw()),
        EventListener::new(&window, "hashchange", |_| state::act(storage::follow_address)),
        EventListener::new(&window, "pagehide", |_| storage::flush()),
        EventListener::new(&browser::document(), "visibilitychange", |_| {
            state::with(|page| page.experiment.crew().map(crew::Crew::hand_out));
        }),
        EventListener::new(&window, "fullscreenchange", |_| {
            state::act(|page| page.presenting &= browser::document().fullscreen_element().is_some());
        }),
    ];
    listeners.into_iter().for_each(EventListener::forget);
}
