//! The page's worker for data files. It is apart from the other, so that a study does not fetch every format's reader.

use wasm_bindgen::prelude::*;

/// Called by static/worker.js.
#[wasm_bindgen]
pub fn serve(request: &str, bytes: &[u8]) {
    lidgpr_web::ui::serve_reader(request, bytes);
}
