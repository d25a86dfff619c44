//! A checked challenge, and its file and its link.

use super::{Terms, check};
use crate::{
    error::{Error, Result},
    files,
    scenario::{Scenario, json, link},
    words::megabytes,
};
use serde_json::{Map, Value};
use std::sync::Arc;

const FORMAT: &str = "lidgpr challenge";
const VERSION: u64 = 1;
/// The most that a challenge or an answer may take.
pub const FILE_BYTES: usize = 10_000_000;
/// These are text, which a file may give as a list of lines.
const TEXTS: [&str; 3] = ["task", "hint", "starter"];

/// Terms that make sense for their scenario.
#[derive(Clone, Debug, PartialEq)]
pub struct Challenge {
    terms: Arc<Terms>,
    scenario: Scenario,
}

/// Whether a file says that it is a challenge, in its first 64 kB.
pub fn is_challenge(bytes: &[u8]) -> bool {
    let squeezed = files::open_text(&bytes[..bytes.len().min(65_536)], |text| Ok(text.split_whitespace().collect()));
    squeezed.is_ok_and(|text: String| text.starts_with('{') && text.contains(r#""format":"lidgprchallenge""#))
}

impl Challenge {
    /// A refusal names the key at fault.
    pub fn new(terms: Terms, scenario: Scenario) -> Result<Self> {
        check::all(&terms, &scenario)?;
        Ok(Self { terms: Arc::new(terms), scenario })
    }

    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// The same challenge, to be judged on other seeds.
    pub fn with_seeds(&self, seeds: Vec<u64>) -> Result<Self> {
        Self::new(Terms { seeds, ..self.terms().clone() }, self.scenario.clone())
    }

    /// From the bytes of a file, in whatever encoding an editor saved it.
    pub fn open(bytes: &[u8]) -> Result<Self> {
        files::open_text(bytes, Self::from_json)
    }

    pub fn from_json(text: &str) -> Result<Self> {
        if text.len() > FILE_BYTES {
            let [needs, limit] = [text.len(), FILE_BYTES].map(|bytes| megabytes(bytes as f64));
            return Err(Error::TooLarge { what: "The challenge's file".into(), needs, limit });
        }
        let Value::Object(mut keys) = json::parse(text)? else {
            return Err(Error::Unreadable("A challenge is a JSON object, and this is not one".into()));
        };
        take_header(&mut keys)?;
        let scenario = keys.shift_remove("scenario");
        for key in TEXTS {
            if let Some(Value::Array(lines)) = keys.get(key) {
                keys[key] = joined(key, lines)?.into();
            }
        }
        let mut root = Value::Object(keys);
        json::make_whole(&mut root);
        let terms = json::read_part(&root).map_err(|error| match error {
            Error::Invalid { key, problem } if key == "." => Error::invalid("challenge", problem),
            error => error,
        });
        Self::new(terms?, scenario_of(scenario)?)
    }

    /// A file that [`Self::from_json`] reads back exactly.
    pub fn to_json(&self) -> String {
        let mut keys = Map::from_iter([("format".into(), FORMAT.into()), ("version".into(), VERSION.into())]);
        if let Ok(Value::Object(terms)) = serde_json::to_value(self.terms()) {
            keys.extend(terms);
        }
        for key in TEXTS {
            if let Some(Value::String(text)) = keys.get(key) {
                keys[key] = text.split('\n').collect();
            }
        }
        keys.insert("scenario".into(), json::to_value(&self.scenario));
        json::laid_out(&Value::Object(keys))
    }

    /// A link that opens it in the page at the address `page`.
    pub fn link(&self, page: &str) -> Result<String> {
        let home = page.split('#').next().unwrap_or_default();
        Ok(format!("{home}#code&challenge={}", self.link_part()?))
    }

    /// The value of `challenge` in a link: a shipped one's key, or else the whole file, packed.
    pub fn link_part(&self) -> Result<String> {
        self.shipped_key().map_or_else(|| link::pack(&self.to_json()), |key| Ok(key.into()))
    }

    /// The challenge in a link, or in the link's part from the `#` on. Nothing is fetched.
    pub fn from_link(link: &str) -> Result<Self> {
        let fragment = link.split_once('#').map_or(link, |(_, fragment)| fragment);
        let part = fragment.trim().split('&').find_map(|part| part.strip_prefix("challenge="));
        match part {
            // Nothing packs as small as this.
            Some(key) if key.len() < 24 => Self::shipped(key),
            Some(packed) => Self::from_json(&link::unpack(packed)?),
            None => Err(Error::Unreadable("The link holds no challenge: it has no challenge=… part".into())),
        }
    }
}

fn take_header(keys: &mut Map<String, Value>) -> Result<()> {
    if keys.shift_remove("format").is_none_or(|format| format != FORMAT) {
        return Err(Error::invalid("format", format!("must be \"{FORMAT}\"; this file is not a challenge")));
    }
    match keys.shift_remove("version").and_then(|version| version.as_f64()) {
        Some(version) if version == VERSION as f64 => Ok(()),
        Some(version) if version > VERSION as f64 => {
            Err(Error::invalid("version", format!("{version} is later than this program reads, which is {VERSION}")))
        }
        _ => Err(Error::invalid("version", format!("must be {VERSION}"))),
    }
}

fn joined(key: &str, lines: &[Value]) -> Result<String> {
    let refusal = |place: usize| Error::invalid(format!("{key}[{place}]"), "must be a line of text in quotes");
    let lines = lines.iter().enumerate().map(|(place, line)| line.as_str().ok_or_else(|| refusal(place)));
    Ok(lines.collect::<Result<Vec<_>>>()?.join("\n"))
}

fn scenario_of(given: Option<Value>) -> Result<Scenario> {
    let scenario = match given {
        Some(Value::String(preset)) => Scenario::preset(&preset),
        Some(object @ Value::Object(_)) => json::from_value(object).and_then(|spec| spec.check()),
        _ => return Err(Error::invalid("scenario", "must be given, as a scenario object or a preset's name")),
    };
    scenario.map_err(|error| match error {
        // What is missing at the scenario's top is already named so.
        Error::Invalid { ref key, .. } if key == "scenario" => error,
        error => error.under("scenario"),
    })
}
