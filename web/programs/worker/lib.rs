//! The page's worker, for studies and fits.

use wasm_bindgen::prelude::*;

/// Called by static/worker.js.
#[wasm_bindgen]
pub fn serve(request: &str, bytes: &[u8]) {
    lidgpr_web::ui::serve(request, bytes);
}
