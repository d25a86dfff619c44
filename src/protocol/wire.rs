//! Frames are JSON text, with bytes as base64.

use base64::{Engine, engine::general_purpose::STANDARD};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::DeserializeOwned};
use std::sync::Arc;

/// Raised by any change that an older client would misread.
pub const VERSION: u32 = 1;

/// What the server sends. `T` is what only this kind of client gets.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Frame<T> {
    Class(T),
    Heartbeat,
    /// The client's last frame was refused, for this reason. The connection stays open.
    Refused(String),
    /// The connection ends. With `retry`, connecting again may succeed.
    Closed {
        reason: String,
        retry: bool,
    },
}

pub fn encode(frame: &impl Serialize) -> String {
    // No frame has a map with keys that are not strings, which is the only way to fail.
    serde_json::to_string(frame).unwrap_or_default()
}

/// A refusal names the key at fault.
pub fn decode<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    crate::scenario::json::read_plain(text).map_err(|problem| problem.chars().take(200).collect())
}

/// Bytes that are cheap to pass to several listeners.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bytes(pub Arc<[u8]>);

impl Serialize for Bytes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&STANDARD.encode(&self.0))
    }
}

impl<'de> Deserialize<'de> for Bytes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let bytes = STANDARD.decode(String::deserialize(deserializer)?).map_err(serde::de::Error::custom)?;
        Ok(Self(bytes.into()))
    }
}

/// Carries a value as the text that it prints and parses, such as `committee:rule=poe` for a method.
pub mod as_text {
    use serde::{Deserialize, Deserializer, Serializer, de::Error};
    use std::{fmt::Display, str::FromStr};

    pub fn serialize<S: Serializer>(value: &impl Display, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(value)
    }

    pub fn deserialize<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(deserializer: D) -> Result<T, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
    }
}
