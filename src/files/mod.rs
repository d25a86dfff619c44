//! Files in and out.

pub mod export;

use crate::{error::Result, scenario::Scenario};

/// A scenario from the bytes of a file.
pub fn open_scenario(bytes: &[u8]) -> Result<Scenario> {
    Scenario::from_json(&encoding_rs::UTF_8.decode(bytes).0)
}
