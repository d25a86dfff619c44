//! The page.

use wasm_bindgen::prelude::*;

/// What `lidgpr run --curves` prints, so that the browser's numbers and speed can be set beside the native build's.
#[wasm_bindgen]
pub fn run_curves(scenario: &str) -> Result<String, JsError> {
    Ok(lidgpr::ui::curves_of(&lidgpr::Scenario::from_json(scenario)?))
}

fn main() {
    lidgpr::ui::start();
}
