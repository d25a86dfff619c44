//! A recording on disk: its header on the first line, then one entry a line, all as JSON.

use super::recording::{Entry, Header, Recording};
use crate::{
    protocol::wire::{VERSION, encode},
    server::store::Store,
};
use serde::Serialize;
use std::{
    fs::{File, OpenOptions},
    io::{self, BufRead, BufReader, Write},
    path::Path,
    time::Duration,
};

/// After a failure it writes no more, and the class goes on in memory.
pub struct Journal(io::Result<File>);

impl Journal {
    pub fn reopen(store: &Store, header: &Header) -> Self {
        Self(store.open_journal(&header.secrets.code, header.number))
    }

    pub fn create(store: &Store, header: &Header) -> Self {
        store.delete_journal(&header.secrets.code, header.number);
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

/// Also returns the time since it was last written. A last line that a crash cut short is taken off the file.
pub fn read(path: &Path) -> io::Result<(Recording, Duration)> {
    let file = OpenOptions::new().read(true).write(true).open(path)?;
    let age = file.metadata()?.modified()?.elapsed().unwrap_or_default();
    let mut reader = BufReader::new(&file);
    let mut line = Vec::new();
    let mut whole = reader.read_until(b'\n', &mut line)?;
    let header: Header = serde_json::from_slice(&line)?;
    if header.version != VERSION || !line.ends_with(b"\n") {
        return Err(io::Error::other("another version of this program wrote it"));
    }
    let mut recording = Recording::new(header);
    for number in 2.. {
        line.clear();
        if reader.read_until(b'\n', &mut line)? == 0 {
            break;
        }
        if !line.ends_with(b"\n") {
            file.set_len(whole as u64)?;
            break;
        }
        let entry: Entry =
            serde_json::from_slice(&line).map_err(|_| io::Error::other(format!("line {number} is damaged")))?;
        recording.apply(entry);
        whole += line.len();
    }
    Ok((recording, age))
}
