//! A phone in a live class. It is apart from the playground and the projector, as a whole room loads it at once.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    lidgpr_web::classroom::start_phone();
}
