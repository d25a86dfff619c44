//! The first frame on a connection, which says who is calling.

use super::wire::{VERSION, decode};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Consonants only, so that a code spells no word and has no O or I to misread.
pub const CODE_LETTERS: &[u8] = b"BCDFGHJKLMNPQRSTVWXZ";
pub const CODE_LENGTH: usize = 5;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Hello {
    pub version: u32,
    pub request: Request,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Request {
    /// Starts a class, with the token that `serve` prints.
    Open { token: String },
    /// Returns to a class, with its lecturer's token.
    Lecture { code: String, token: String },
    Join {
        code: String,
        name: String,
        /// From the join link. It is too long to guess, so the limit on guesses does not hold it up.
        #[serde(default)]
        key: Option<String>,
        /// The token that this device had before. It takes that robot back, from another tab if need be.
        #[serde(default)]
        earlier: Option<String>,
    },
    /// Returns to a robot, with its player's token.
    Rejoin { code: String, token: String },
}

impl Hello {
    pub fn new(request: Request) -> Self {
        Self { version: VERSION, request }
    }

    /// Another version may have other keys, and then the version is the real cause of a refusal.
    pub fn read(text: &str) -> Result<Request, String> {
        match decode::<Value>(text)?["version"].as_u64() {
            Some(version) if version != u64::from(VERSION) => {
                Err(format!("the page speaks protocol {version} and the server {VERSION}, so reload the page"))
            }
            _ => decode::<Self>(text).map(|hello| hello.request),
        }
    }
}

/// A code as typed, without its spaces and in capitals.
pub fn tidy_code(typed: &str) -> String {
    typed.chars().filter(char::is_ascii_alphanumeric).map(|letter| letter.to_ascii_uppercase()).collect()
}
