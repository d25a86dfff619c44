//! Loads the tab's JavaScript, which no other tab needs.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_name = lidgprCodeModule)]
    async fn code_module(name: &str) -> Result<JsValue, JsValue>;
}

/// The error says why this copy of the page has no Python.
pub async fn import<Module: JsCast>(name: &str) -> Result<Module, String> {
    code_module(name).await.map(JsCast::unchecked_into).map_err(|reason| reason.as_string().unwrap_or_default())
}
