//! Reads a file that was chosen or dropped.

use crate::{
    files,
    scenario::{Scenario, limits},
    ui::{paint::pen::Pen, platform::browser},
    util::{
        error::{Error, Result},
        words::megabytes,
    },
};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, ImageBitmap};

/// The longest side at which a picture is read.
const PICTURE_SIDE: f64 = 1024.0;

pub enum Opened {
    Scenario(Scenario),
    /// A file's bytes, or a picture's pixels with its size and whether it was shrunk to that.
    Data(Vec<u8>, Option<[usize; 2]>, bool),
}

pub async fn read(file: &File) -> Result<Opened> {
    let most = files::READ_BYTES.max(limits::FILE_BYTES) as f64;
    if file.size() > most {
        return Err(Error::TooLarge { what: "The file".into(), needs: megabytes(file.size()), limit: megabytes(most) });
    }
    if file.type_().starts_with("image/") {
        let unreadable = || Error::Unreadable("The browser cannot decode this picture.".into());
        return picture(file).await.ok_or_else(unreadable);
    }
    let buffer = JsFuture::from(file.array_buffer())
        .await
        .map_err(|_| Error::Unreadable("The browser cannot read it.".into()))?;
    let bytes = js_sys::Uint8Array::new(&buffer).to_vec();
    if files::is_scenario(&bytes) || file.name().to_lowercase().ends_with(".json") {
        files::open_scenario(&bytes).map(Opened::Scenario)
    } else {
        Ok(Opened::Data(bytes, None, false))
    }
}

async fn picture(file: &File) -> Option<Opened> {
    let bitmap: ImageBitmap =
        JsFuture::from(browser::window().create_image_bitmap_with_blob(file).ok()?).await.ok()?.unchecked_into();
    let size = [bitmap.width(), bitmap.height()].map(f64::from);
    let shrink = (PICTURE_SIDE / size[0].max(size[1])).min(1.0);
    let [width, height] = size.map(|side| (side * shrink).round().max(1.0));
    let pen = Pen::offscreen([width, height], 1.0, 1.0)?;
    pen.context.draw_image_with_image_bitmap_and_dw_and_dh(&bitmap, 0.0, 0.0, width, height).ok()?;
    Some(Opened::Data(pen.pixels()?, Some([width as usize, height as usize]), shrink < 1.0))
}
