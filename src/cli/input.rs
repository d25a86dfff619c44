//! Reading the files that a command is given.

use crate::{
    files,
    scenario::{Scenario, limits},
    words::megabytes,
};
use std::{
    io::{self, Read},
    path::Path,
};

/// What a command ends with. Any error is printed as it is.
pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// The bytes of a file, or of standard input for `-`. Reading stops just past `limit`.
pub fn read_file(path: &Path, limit: usize) -> Outcome<Vec<u8>> {
    let named = |error: io::Error| format!("cannot read {}: {error}", path.display());
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(std::fs::File::open(path).map_err(named)?)
    };
    let mut bytes = Vec::new();
    source.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(named)?;
    if bytes.len() > limit {
        return Err(format!("{} is larger than the limit of {}", path.display(), megabytes(limit as f64)).into());
    }
    Ok(bytes)
}

pub fn read_scenario(path: &Path) -> Outcome<Scenario> {
    let bytes = read_file(path, limits::FILE_BYTES)?;
    // The first brace may follow a byte-order mark, in any encoding.
    let is_data = bytes.iter().find(|byte| byte.is_ascii_graphic()).is_some_and(|&first| first != b'{');
    files::open_scenario(&bytes).map_err(|error| match is_data {
        true => format!("{error}. If this is a file of data, `lidgpr import` makes a scenario from it").into(),
        false => error.into(),
    })
}
