//! Files in and out.

pub mod export;
pub mod import;
pub mod recording;
mod sniff;
mod text;

pub use sniff::{is_geojson, is_scenario};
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
    let decoded = text::decode(bytes)?;
    Scenario::from_json(&decoded.text).map_err(|error| match (error, decoded.doubt()) {
        // In East Asian code pages half a character can be a backslash.
        (Error::Unreadable(problem), Some(doubt)) => Error::Unreadable(format!("{problem}. {doubt}")),
        (error, _) => error,
    })
}
