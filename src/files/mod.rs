//! Files in and out.

pub mod export;
pub mod import;
mod text;

use crate::{
    scenario::Scenario,
    util::error::{Error, Result},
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

/// Whether a file looks like JSON rather than data.
pub fn is_scenario(bytes: &[u8]) -> bool {
    text::decode(&bytes[..bytes.len().min(4096)]).is_ok_and(|start| {
        let mut marks = start.text.chars().filter(|mark| !mark.is_whitespace());
        matches!([marks.next(), marks.next()], [Some('{'), _] | [Some('['), Some('{' | '[')])
    })
}
