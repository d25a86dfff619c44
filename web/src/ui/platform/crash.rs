//! Hands a panic, and the scenario that was open, to static/boot.js. No Rust can run after one.

use lidgpr::Scenario;
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = lidgprCrashed)]
    fn crashed(message: &str, scenario: Option<String>);
}

thread_local! {
    static RESCUE: RefCell<Option<Scenario>> = const { RefCell::new(None) };
}

/// Names the scenario that the user can save after a panic.
pub fn rescue(scenario: &Scenario) {
    RESCUE.set(Some(scenario.clone()));
}

pub fn report_panics() {
    // Set in any other way, the hook would be replaced when Yew starts.
    yew::set_custom_panic_hook(Box::new(|panic| {
        crashed(&panic.to_string(), RESCUE.take().map(|scenario| scenario.to_json()));
    }));
}
