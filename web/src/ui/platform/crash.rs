//! Hands a panic, and the scenario that is open, to static/boot.js.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = lidgprCrashed)]
    fn crashed(message: &str);
    #[wasm_bindgen(js_name = lidgprRescueWith)]
    fn rescue_with(scenario: JsValue);
}

/// `scenario` gives the file that the user can save after a crash. It is called in the middle of that crash.
pub fn rescue(scenario: impl Fn() -> Option<String> + 'static) {
    rescue_with(Closure::<dyn Fn() -> Option<String>>::new(scenario).into_js_value());
}

pub fn report_panics() {
    // Set in any other way, the hook would be replaced when Yew starts.
    yew::set_custom_panic_hook(Box::new(|panic| crashed(&panic.to_string())));
}
