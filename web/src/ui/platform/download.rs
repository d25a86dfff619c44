//! Saves files to the user's computer.

use super::browser::document;
use gloo_file::{Blob, ObjectUrl};
use gloo_timers::callback::Timeout;
use lidgpr::Scenario;
use wasm_bindgen::JsCast;
use web_sys::HtmlAnchorElement;

/// The file's name is made from the words of `title`.
pub fn bytes(title: &str, extension: &str, bytes: &[u8]) {
    let address = ObjectUrl::from(Blob::new_with_options(bytes, Some("application/octet-stream")));
    url(title, extension, &address);
    Timeout::new(60_000, move || drop(address)).forget();
}

pub fn url(title: &str, extension: &str, url: &str) {
    let words: Vec<&str> =
        title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(10).collect();
    let stem = if words.is_empty() { "scenario".into() } else { words.join("-").to_lowercase() };
    if let Ok(anchor) = document().create_element("a").map(JsCast::unchecked_into::<HtmlAnchorElement>) {
        anchor.set_href(url);
        anchor.set_download(&format!("{stem}.{extension}"));
        anchor.click();
    }
}

pub fn scenario(scenario: &Scenario) {
    bytes(&scenario.name, "json", scenario.to_json().as_bytes());
}
