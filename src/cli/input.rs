//! Reading the files and links that a command is given.

use crate::{
    experiment::{Setting, setting::parse_entry},
    files,
    methods::Method,
    scenario::{Scenario, limits},
    words::megabytes,
};
use serde_json::Value;
use std::{
    io::{self, Read},
    path::Path,
};

pub const CHANGES: &str = "Changes to the scenario";
/// What an editor may put in a file without text: a byte-order mark, and the other half of a wide space.
const BLANK_BYTES: [u8; 6] = [0xef, 0xbb, 0xbf, 0xfe, 0xff, 0];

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

/// A file, standard input or a share link. A link is only read, and nothing is fetched.
pub fn read_scenario(source: &Path) -> Outcome<Scenario> {
    if let Some(link) = source.to_str().filter(|text| is_link(text) && !source.exists()) {
        return from_link(link);
    }
    let bytes = read_file(source, limits::FILE_BYTES)?;
    if let Some(link) = str::from_utf8(&bytes).ok().map(str::trim).filter(|text| is_link(text)) {
        return from_link(link);
    }
    // The first brace may follow a byte-order mark, in any encoding.
    let first = bytes.iter().find(|byte| byte.is_ascii_graphic());
    if first.is_none() && bytes.iter().all(|byte| byte.is_ascii_whitespace() || BLANK_BYTES.contains(byte)) {
        let name = if source == Path::new("-") { "standard input".into() } else { source.display().to_string() };
        return Err(format!("{name} is empty, and should hold a scenario; `lidgpr preset paper` prints one").into());
    }
    let is_data = first.is_some_and(|&first| first != b'{');
    files::open_scenario(&bytes).map_err(|error| match is_data {
        true => format!("{error}. If this is a file of data, `lidgpr import` makes a scenario from it").into(),
        false => error.into(),
    })
}

fn is_link(text: &str) -> bool {
    let has_scheme = ["http://", "https://", "file://"].iter().any(|scheme| text.starts_with(scheme));
    let has_scenario = text.split_once('#').is_some_and(|(_, part)| part.starts_with("s=") || part.contains("&s="));
    (has_scheme || has_scenario) && !text.starts_with('{') && !text.contains('\n')
}

fn from_link(link: &str) -> Outcome<Scenario> {
    Ok(Scenario::from_link(link).map_err(|error| format!("cannot open the link. {error}"))?)
}

/// The changes that every command can make to its scenario.
#[derive(clap::Args)]
pub struct Changes {
    /// Change a key of the scenario, such as radio.loss=0.2, team_size=8 or 'agents[*].noise_variance=0.1'.
    /// It may be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = parse_entry, help_heading = CHANGES)]
    set: Vec<(String, Value)>,
    /// Use this seed instead of the scenario's
    #[arg(long, value_name = "N", help_heading = CHANGES)]
    seed: Option<u64>,
}

impl Changes {
    /// `method` goes in first, so that `--set` can change its options. Only the result has to make sense.
    pub fn apply(&self, scenario: &Scenario, method: Option<Method>) -> Outcome<Scenario> {
        // A restart of a saved class may turn to another method, which would undo the choice.
        let restarts =
            method.filter(|_| !scenario.restarts.is_empty()).map(|_| ("restarts[*].method".into(), Value::Null));
        let method = method.map(|method| ("method".into(), method.to_string().into()));
        let seed = self.seed.map(|seed| ("seed".into(), seed.into()));
        let setting: Setting = method.into_iter().chain(restarts).chain(self.set.iter().cloned()).chain(seed).collect();
        Ok(setting.apply(scenario)?)
    }
}
