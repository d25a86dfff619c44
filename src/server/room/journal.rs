//! A recording on disk: its header on the first line, then one entry a line, all as JSON.

use super::{
    landscape::Rules,
    recording::{Entry, Header, Player, Recording, Restart, Turn},
};
use crate::{
    protocol::{arena::DOMAIN, limits, settings::Settings, wire::encode},
    server::store::{self, Store},
};
use serde::Serialize;
use std::{
    fs::{self, File, OpenOptions},
    io::{self, BufRead, BufReader, Write},
    path::{Path, PathBuf},
    time::Duration,
};

/// Raised by any change that an older server would misread.
pub const VERSION: u32 = 1;

/// After a failure it writes no more, and the class goes on in memory.
pub struct Journal(io::Result<File>);

impl Journal {
    pub fn reopen(store: &Store, header: &Header) -> Self {
        Self(store.open_journal(&header.secrets.code, header.number))
    }

    pub fn create(store: &Store, header: &Header) -> Self {
        // A file of this name is one that could not be read.
        let path = store.journal_path(&header.secrets.code, header.number);
        if path.exists()
            && let Err(error) = fs::rename(&path, store::place_for_damaged(&path))
        {
            return Self(Err(error));
        }
        let mut journal = Self::reopen(store, header);
        journal.write(header);
        journal
    }

    pub fn write(&mut self, line: &impl Serialize) {
        if let Ok(file) = &mut self.0
            && let Err(error) = file.write_all((encode(line) + "\n").as_bytes())
        {
            self.0 = Err(error);
        }
    }

    pub fn failure(&self) -> Option<&io::Error> {
        self.0.as_ref().err()
    }
}

pub struct Found {
    pub recording: Recording,
    /// The time since it was last written.
    pub age: Duration,
    pub damage: Option<Damage>,
}

pub struct Damage {
    pub line: usize,
    /// A copy of the file as it was found.
    pub original: PathBuf,
}

/// Reads up to the first line that is damaged, or that a crash cut short, and ends the file there so that it can go on.
pub fn read(store: &Store, path: &Path) -> io::Result<Found> {
    let file = OpenOptions::new().read(true).write(true).open(path)?;
    let age = file.metadata()?.modified()?.elapsed().unwrap_or_default();
    let mut reader = BufReader::new(&file);
    let mut line = Vec::new();
    let mut sound_bytes = reader.read_until(b'\n', &mut line)?;
    let header = read_header(&line).map_err(io::Error::other)?;
    if store.journal_path(&header.secrets.code, header.number) != path {
        return Err(io::Error::other("its name is not that of its class and landscape"));
    }
    let mut recording = Recording::new(header);
    let mut damage = None;
    for number in 2.. {
        line.clear();
        reader.read_until(b'\n', &mut line)?;
        if !line.ends_with(b"\n") {
            break;
        }
        let Some(entry) = serde_json::from_slice(&line).ok().filter(|entry| can_follow(entry, &recording)) else {
            damage = Some(Damage { line: number, original: keep_copy(path)? });
            break;
        };
        recording.apply(entry);
        sound_bytes += line.len();
    }
    if !line.is_empty() {
        file.set_len(sound_bytes as u64)?;
    }
    Ok(Found { recording, age, damage })
}

fn keep_copy(path: &Path) -> io::Result<PathBuf> {
    let copy = store::place_for_damaged(path);
    fs::copy(path, &copy).inspect_err(|_| _ = fs::remove_file(&copy))?;
    Ok(copy)
}

fn read_header(line: &[u8]) -> Result<Header, &'static str> {
    const DAMAGED: &str = "its first line is damaged";
    let keys: serde_json::Value = serde_json::from_slice(line).map_err(|_| DAMAGED)?;
    if keys["version"].as_u64().is_some_and(|version| version != u64::from(VERSION)) {
        return Err("another version of this program wrote it");
    }
    let header: Header = serde_json::from_value(keys).map_err(|_| DAMAGED)?;
    let is_sound = line.ends_with(b"\n")
        && are_possible(header.settings)
        && header.players.len() <= limits::SEATS
        && header.players.iter().all(has_possible_id)
        && Rules::new(header.model).is_ok();
    is_sound.then_some(header).ok_or(DAMAGED)
}

/// Damage can leave good JSON, so each entry must also be one that a server could have written at this point.
fn can_follow(entry: &Entry, recording: &Recording) -> bool {
    let players = recording.players.len();
    match entry {
        Entry::Settings(settings) => are_possible(*settings),
        Entry::Player(index, player) => *index <= players && *index < limits::SEATS && has_possible_id(player),
        Entry::Restart(Restart::Agent(index)) => *index < players,
        Entry::Restart(Restart::Everyone(model)) => Rules::new(*model).is_ok(),
        Entry::Step(record) => {
            let is_possible = |index: usize, turn: &Turn| {
                let could_speak = |speaker| speaker != index && matches!(record.turns.get(speaker), Some(Some(_)));
                DOMAIN.clamp(turn.0.at()) == turn.0.at()
                    && turn.speakers().all(could_speak)
                    && turn.speakers().is_sorted_by(|a, b| a < b)
            };
            let mut turns = record.turns.iter().enumerate();
            turns.len() == players && turns.all(|(index, turn)| turn.is_none_or(|turn| is_possible(index, &turn)))
        }
    }
}

fn are_possible(settings: Settings) -> bool {
    let [least, most] = limits::RANGE;
    settings.stage.is_some() == settings.stage().is_some() && (least..=most).contains(&settings.range)
}

/// Ids count up from 0, and there must be room for more.
fn has_possible_id(player: &Player) -> bool {
    player.id < u32::MAX / 2
}
