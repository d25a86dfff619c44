//! Small services of the browser.

use gloo_timers::{callback::Timeout, future::TimeoutFuture};
use wasm_bindgen::prelude::*;
use web_sys::{
    Blob, BlobPropertyBag, Document, Element, HtmlAnchorElement, MouseEvent, PointerEvent, ScrollIntoViewOptions,
    ScrollLogicalPosition, Url, Window,
};

#[wasm_bindgen]
extern "C" {
    /// Milliseconds, in the page and in a worker alike.
    #[wasm_bindgen(js_namespace = performance)]
    pub fn now() -> f64;

    /// Defined in static/boot.js, which can let a refusal pass in silence.
    #[wasm_bindgen(js_name = lidgprFullScreen)]
    pub fn set_full_screen(on: bool);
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

pub fn viewport() -> [f64; 2] {
    [window().inner_width(), window().inner_height()]
        .map(|size| size.ok().and_then(|size| size.as_f64()).unwrap_or(0.0))
}

/// Scales every length in the style sheets.
pub fn set_unit(unit: f64) {
    let (style, root) = (format!("font-size:{:.1}%", 100.0 * unit), document().document_element());
    let _ = root
        .filter(|root| root.get_attribute("style").as_ref() != Some(&style))
        .map(|root| root.set_attribute("style", &style));
}

pub fn prefers_stillness() -> bool {
    window().match_media("(prefers-reduced-motion: reduce)").ok().flatten().is_some_and(|query| query.matches())
}

/// Scrolls a part of the page into sight, once the page has been drawn again.
pub fn reveal(selector: String) {
    let options = ScrollIntoViewOptions::new();
    options.set_block(ScrollLogicalPosition::Nearest);
    let scroll = move || _ = find(&selector).map(|part| part.scroll_into_view_with_scroll_into_view_options(&options));
    Timeout::new(80, scroll).forget();
}

/// Lets the browser draw and take input.
pub async fn breathe() {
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

pub fn fresh_seed() -> u64 {
    u64::from(getrandom::u32().unwrap_or(now() as u32) % 1_000_000)
}

pub fn blob_url(kind: &str, bytes: &[u8]) -> Option<String> {
    let options = BlobPropertyBag::new();
    options.set_type(kind);
    let parts = js_sys::Array::of1(&js_sys::Uint8Array::from(bytes));
    Url::create_object_url_with_blob(&Blob::new_with_u8_array_sequence_and_options(&parts, &options).ok()?).ok()
}

pub fn download(title: &str, extension: &str, bytes: &[u8]) {
    if let Some(url) = blob_url("application/octet-stream", bytes) {
        download_url(title, extension, &url);
        Timeout::new(60_000, move || drop(Url::revoke_object_url(&url))).forget();
    }
}

pub fn download_url(title: &str, extension: &str, url: &str) {
    let words: Vec<&str> =
        title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(10).collect();
    let stem = if words.is_empty() { "scenario".into() } else { words.join("-").to_lowercase() };
    if let Ok(anchor) = document().create_element("a").map(JsCast::unchecked_into::<HtmlAnchorElement>) {
        anchor.set_href(url);
        anchor.set_download(&format!("{stem}.{extension}"));
        anchor.click();
    }
}
