//! Files that the user has chosen or dropped.

use lidgpr::{Error, unstable::error::Result};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Event, File, FileList, HtmlInputElement};

pub fn files_of(list: Option<FileList>) -> Vec<File> {
    list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect()
}

/// Takes the files from an input that has changed. Choosing the same ones again is then a change too.
pub fn chosen(event: &Event) -> Vec<File> {
    let Some(input) = event.target().and_then(|target| target.dyn_into::<HtmlInputElement>().ok()) else {
        return Vec::new();
    };
    let files = files_of(input.files());
    input.set_value("");
    files
}

/// At most `most` bytes from a file's start.
pub async fn first_bytes(file: &File, most: usize) -> Result<Vec<u8>> {
    let unreadable =
        |_| Error::Unreadable("The browser cannot read it. If it is a folder, give the files inside".into());
    let start = file.slice_with_f64_and_f64(0.0, most as f64).map_err(unreadable)?;
    let buffer = JsFuture::from(start.array_buffer()).await.map_err(unreadable)?;
    Ok(js_sys::Uint8Array::new(&buffer).to_vec())
}
