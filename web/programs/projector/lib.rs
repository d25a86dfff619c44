//! The projector of a live class. It can present lessons, so it is apart from the small program that phones load.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    lidgpr_web::classroom::start_projector();
}
