//! The projector and the phone of a live class. They are apart from the playground, so that neither loads the other.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    lidgpr_web::classroom::start();
}
