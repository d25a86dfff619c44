//! Files in and out.

pub mod export;
pub mod import;
pub mod recording;
mod sniff;
mod text;

pub use sniff::{is_geojson, is_lesson, is_scenario};
#[cfg(feature = "cli")]
pub use text::ENCODING_ADVICE;

use crate::{
    error::{Error, Result},
    scenario::Scenario,
};

/// The largest data file.
pub const READ_BYTES: usize = 100_000_000;

/// A scenario from the bytes of a file, in whatever encoding an editor saved it.
pub fn open_scenario(bytes: &[u8]) -> Result<Scenario> {
    open_text(bytes, Scenario::from_json)
}

/// What `read` makes of the text of a file, in whatever encoding an editor saved it.
pub fn open_text<T>(bytes: &[u8], read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    let decoded = text::decode(bytes)?;
    read(&decoded.text).map_err(|error| match (error, decoded.doubt()) {
        // In East Asian code pages half a character can be a backslash.
        (Error::Unreadable(problem), Some(doubt)) => Error::Unreadable(format!("{problem}. {doubt}")),
        (error, _) => error,
    })
}
