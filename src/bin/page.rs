//! The page: a live class if the address asks for one, and otherwise the playground.

use wasm_bindgen::prelude::*;

/// What `lidgpr run --curves` prints, so that the browser's numbers and speed can be set beside the native build's.
#[wasm_bindgen]
pub fn run_curves(scenario: &str) -> Result<String, JsError> {
    Ok(lidgpr::ui::curves_of(&lidgpr::Scenario::from_json(scenario)?))
}

fn main() {
    if !lidgpr::classroom::start() {
        lidgpr::ui::start();
    }
}
