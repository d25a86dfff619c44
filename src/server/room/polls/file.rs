//! A class's polls on disk, as one JSON file that is replaced whole. A journal would not do: the order of its lines
//! would pair each voter with a choice.

use super::state::Polls;
use crate::{
    protocol::wire::encode,
    server::store::{self, Store},
};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::{fs, io};

/// Raised by any change that an older server would misread.
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Stored<P> {
    version: u32,
    #[serde(flatten)]
    polls: P,
}

pub fn write(store: &Store, code: &str, polls: &Polls) -> io::Result<()> {
    store.replace_votes(code, &(encode(&Stored { version: VERSION, polls }) + "\n"))
}

/// A class that has asked nothing has no file. One that cannot be read is put aside, and the refusal says where.
pub fn read(store: &Store, code: &str) -> Result<Polls, String> {
    let path = store.votes_path(code);
    let found = match fs::read(&path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Polls::default()),
        Err(error) => Err(error.to_string()),
        Ok(bytes) => parse(&bytes).map_err(String::from),
    };
    found.map_err(|problem| {
        let aside = store::place_for_damaged(&path);
        let kept = fs::rename(&path, &aside).map_or(&path, |()| &aside);
        format!("The votes of class {code} cannot be read: {problem}. Their file is kept as {}", kept.display())
    })
}

fn parse(bytes: &[u8]) -> Result<Polls, &'static str> {
    const DAMAGED: &str = "they are damaged";
    let keys: Value = serde_json::from_slice(bytes).map_err(|_| DAMAGED)?;
    if keys["version"].as_u64().is_some_and(|version| version != u64::from(VERSION)) {
        return Err("another version of this program wrote them");
    }
    let Stored::<Polls> { polls, .. } = serde_json::from_value(keys).map_err(|_| DAMAGED)?;
    polls.is_sound().then_some(polls).ok_or(DAMAGED)
}
