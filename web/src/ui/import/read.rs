//! Reads the files that were chosen or dropped.

use crate::ui::{paint::pen::Pen, platform::browser};
use lidgpr::{
    Error, Scenario,
    unstable::{
        challenge::{Challenge, is_challenge},
        error::Result,
        files::{
            self,
            recording::{Recording, is_recording},
        },
        scenario::limits,
        words::megabytes,
    },
};
use lidgpr_model::worker::import::ImportRequest;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, ImageBitmap};

/// The longest side at which the browser hands over a picture.
const PICTURE_SIDE: f64 = 4096.0;

pub enum Opened {
    Scenario(Scenario),
    Recording(Recording),
    Challenge(Challenge),
    /// The bytes of its file.
    Lesson(Vec<u8>),
    /// What to ask of the worker, and the bytes that go with it.
    Data(ImportRequest, Vec<u8>),
}

/// The worker decodes the usual pictures, so that they give the same field as on the command line.
fn is_for_browser(file: &File) -> bool {
    let kind = file.type_();
    kind.starts_with("image/") && !["png", "jpeg", "gif", "webp", "bmp", "tif"].iter().any(|usual| kind.contains(usual))
}

pub async fn read(given: &[File]) -> Result<Opened> {
    let size = given.iter().map(|file| file.size()).sum();
    let most = files::READ_BYTES.max(limits::FILE_BYTES) as f64;
    if size > most {
        return Err(Error::TooLarge { what: "The file".into(), needs: megabytes(size), limit: megabytes(most) });
    }
    if let [file] = given
        && is_for_browser(file)
    {
        return picture(file).await.ok_or_else(|| Error::Unreadable("The browser cannot decode this picture.".into()));
    }
    let mut lengths = Vec::new();
    let mut bytes = Vec::new();
    for file in given {
        let buffer = JsFuture::from(file.array_buffer()).await;
        let own =
            js_sys::Uint8Array::new(&buffer.map_err(|_| Error::Unreadable("The browser cannot read it.".into()))?);
        lengths.push((file.name(), own.length() as usize));
        bytes.append(&mut own.to_vec());
    }
    match given {
        [_] if is_recording(&bytes) => Recording::read(&bytes).map(Opened::Recording),
        [_] if is_challenge(&bytes) => Challenge::open(&bytes).map(Opened::Challenge),
        [_] if files::is_lesson(&bytes) => Ok(Opened::Lesson(bytes)),
        [file]
            if files::is_scenario(&bytes)
                || (file.name().to_lowercase().ends_with(".json") && !files::is_geojson(&bytes)) =>
        {
            files::open_scenario(&bytes).map(Opened::Scenario)
        }
        _ => Ok(Opened::Data(ImportRequest::Read(lengths), bytes)),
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
    Some(Opened::Data(ImportRequest::Pixels(file.name(), [width as usize, height as usize]), pen.pixels()?))
}
