//! The window, the clock and the pointer.

use gloo_timers::{callback::Timeout, future::TimeoutFuture};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Document, Element, MouseEvent, PointerEvent, ScrollIntoViewOptions, ScrollLogicalPosition, Window};

#[wasm_bindgen]
extern "C" {
    /// Milliseconds, in the page and in a worker alike.
    #[wasm_bindgen(js_namespace = performance)]
    pub fn now() -> f64;
}

pub fn window() -> Window {
    js_sys::global().unchecked_into()
}

pub fn document() -> Document {
    window().document().unwrap_throw()
}

pub fn find(selector: &str) -> Option<Element> {
    document().query_selector(selector).ok()?
}

pub fn matches_media(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|query| query.matches())
}

pub fn prefers_reduced_motion() -> bool {
    matches_media("(prefers-reduced-motion: reduce)")
}

/// Scrolls a part of the page into sight, once the page has been drawn again.
pub fn reveal(selector: String) {
    let options = ScrollIntoViewOptions::new();
    options.set_block(ScrollLogicalPosition::Nearest);
    let scroll = move || _ = find(&selector).map(|part| part.scroll_into_view_with_scroll_into_view_options(&options));
    Timeout::new(80, scroll).forget();
}

/// Lets the browser draw and take input.
pub async fn yield_now() {
    TimeoutFuture::new(20).await;
}

/// Where a pointer is within an element, and that element's size.
pub fn pointer_in(element: &Element, event: &MouseEvent) -> ([f64; 2], [f64; 2]) {
    let bounds = element.get_bounding_client_rect();
    (
        [f64::from(event.client_x()) - bounds.left(), f64::from(event.client_y()) - bounds.top()],
        [bounds.width(), bounds.height()],
    )
}

/// Whether this is the main button or the first finger.
pub fn is_main(event: &PointerEvent) -> bool {
    event.is_primary() && event.button() == 0
}

/// A time in milliseconds since 1970, in the user's time zone.
pub fn date_and_time(time: u64) -> String {
    let style = js_sys::JSON::parse(r#"{"dateStyle": "medium", "timeStyle": "short"}"#).unwrap_or_default();
    js_sys::Date::new(&(time as f64).into()).to_locale_string("en-GB", &style).into()
}

pub fn fresh_seed() -> u64 {
    u64::from(getrandom::u32().unwrap_or(now() as u32) % 1_000_000)
}

/// Returns whether the text is on the clipboard. Pages that are not served securely have none.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}
