//! The theme and the size of type. Both live on the root element, where the style sheets read them.

use super::{browser, storage};
use gloo_events::EventListener;
use std::cell::Cell;
use wasm_bindgen::prelude::*;

const THEME_KEY: &str = "lidgpr.theme";

#[wasm_bindgen]
extern "C" {
    /// Defined in static/boot.js, which can let a refusal pass in silence.
    #[wasm_bindgen(js_name = lidgprFullScreen)]
    fn set_full_screen(on: bool);
}

#[derive(Clone, Copy, PartialEq)]
pub struct Appearance {
    pub dark: bool,
    /// Large type, for a projector.
    pub presenting: bool,
    /// The root font size over 16 px. Text and marks on a canvas grow with it.
    pub unit: f64,
    /// Device pixels to a CSS pixel.
    pub ratio: f64,
    /// Whether the style sheets use the phone's layout.
    pub narrow: bool,
}

thread_local! {
    static CURRENT: Cell<Option<Appearance>> = const { Cell::new(None) };
}

impl Appearance {
    /// Reading it from the page forces a layout, so it is kept until something changes.
    pub fn current() -> Self {
        let current = CURRENT.get().unwrap_or_else(Self::read);
        CURRENT.set(Some(current));
        current
    }

    fn read() -> Self {
        let window = browser::window();
        let root = browser::document().document_element();
        let attribute = |name| root.as_ref().and_then(|root| root.get_attribute(name));
        let style = root.as_ref().and_then(|root| window.get_computed_style(root).ok()?);
        let font = style.and_then(|style| style.get_property_value("font-size").ok());
        Self {
            dark: attribute("data-theme").as_deref() == Some("dark"),
            presenting: attribute("data-presenting").is_some(),
            unit: font.and_then(|font| font.trim_end_matches("px").parse().ok()).unwrap_or(16.0) / 16.0,
            ratio: window.device_pixel_ratio(),
            narrow: browser::matches_media("(max-width: 699px)"),
        }
    }
}

/// Calls `changed` whenever the appearance may have changed, until the listener is dropped.
pub fn watch(changed: impl Fn() + 'static) -> EventListener {
    EventListener::new(&browser::window(), "resize", move |_| {
        CURRENT.set(None);
        changed();
    })
}

fn announce() {
    CURRENT.set(None);
    let _ = web_sys::Event::new("resize").map(|event| browser::window().dispatch_event(&event));
}

pub fn set_dark(dark: bool) {
    let theme = if dark { "dark" } else { "light" };
    let _ = browser::document().document_element().map(|root| root.set_attribute("data-theme", theme));
    let _ = storage::write(THEME_KEY, theme);
    announce();
}

pub fn set_presenting(on: bool) {
    let _ = browser::document().document_element().map(|root| root.toggle_attribute_with_force("data-presenting", on));
    set_full_screen(on);
    announce();
}
