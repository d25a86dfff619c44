//! The playground, with its lessons and experiments.

use wasm_bindgen::prelude::*;

/// What `lidgpr run --curves` prints, so that the browser's numbers and speed can be set beside the native build's.
#[wasm_bindgen]
pub fn run_curves(scenario: &str) -> Result<String, JsError> {
    Ok(lidgpr_web::ui::curves_of(scenario)?)
}

#[wasm_bindgen(start)]
fn start() {
    lidgpr_web::ui::start();
}
