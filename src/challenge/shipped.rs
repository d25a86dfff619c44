//! The challenges that come with the program, kept as files in static/challenges.

use super::Challenge;
use crate::error::{Error, Result};
use std::sync::LazyLock;

pub struct Shipped {
    pub key: &'static str,
    /// What it takes, in a few words.
    pub size: &'static str,
    json: &'static str,
}

macro_rules! shipped {
    ($($key:literal => $size:literal,)*) => {
        &[$(Shipped { key: $key, size: $size, json: include_str!(concat!("../../static/challenges/", $key, ".json")) },)*]
    };
}

/// From the easiest to the hardest.
pub const SHIPPED: &[Shipped] = shipped! {
    "paths" => "No code",
    "consensus" => "Ten lines",
    "fusion" => "Five formulas",
    "peak" => "Twenty lines",
    "liar" => "Forty lines",
    "fifty" => "An evening",
    "explore" => "A project",
    "patrol" => "An open problem",
};

/// In the order of [`SHIPPED`].
static READ: LazyLock<Vec<Result<Challenge>>> =
    LazyLock::new(|| SHIPPED.iter().map(|shipped| Challenge::from_json(shipped.json)).collect());

impl Challenge {
    pub fn shipped(key: &str) -> Result<Self> {
        let Some(place) = SHIPPED.iter().position(|shipped| shipped.key == key) else {
            let keys: Vec<&str> = SHIPPED.iter().map(|shipped| shipped.key).collect();
            return Err(Error::invalid("challenge", format!("there is no `{key}`; choose from {}", keys.join(", "))));
        };
        READ[place].clone()
    }

    pub fn shipped_key(&self) -> Option<&'static str> {
        SHIPPED.iter().zip(&*READ).find(|(_, read)| read.as_ref() == Ok(self)).map(|(shipped, _)| shipped.key)
    }
}
