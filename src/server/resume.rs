//! Brings back the classes that a state folder holds.

use super::{
    room::{Room, journal, polls},
    store::{self, Store},
};
use crate::protocol::limits;
use std::{collections::BTreeMap, sync::Arc};

/// Also returns a note for the terminal on each class, and on whatever could not be read. `rate` is in steps a second.
pub fn classes(store: &Arc<Store>, rate: f64) -> (Vec<Room>, Vec<String>) {
    let mut journals = BTreeMap::<_, Vec<_>>::new();
    let mut unreadable = Vec::new();
    let mut notes = Vec::new();
    for path in store.journals() {
        match journal::read(store, &path) {
            Ok(found) => journals.entry(found.recording.header.secrets.code.clone()).or_default().push(found),
            Err(error) => {
                notes.push(format!("{} is left alone, as it cannot be read: {error}", path.display()));
                unreadable.push(path);
            }
        }
    }
    let mut rooms = Vec::new();
    for (code, mut landscapes) in journals {
        if landscapes.iter().all(|found| found.age > limits::IDLE_ROOM) {
            store.delete_class(&code);
            notes.push(format!("Deleted class {code}, as nobody had been in it for a day."));
            continue;
        }
        landscapes.sort_by_key(|found| found.recording.header.number);
        let mut losses = Vec::new();
        for journal::Found { recording, damage, .. } in &landscapes {
            let Some(journal::Damage { line, original }) = damage else { continue };
            notes.push(format!(
                "Line {line} of a journal is damaged. The whole of it is kept as {}",
                original.display()
            ));
            let number = recording.header.number;
            losses.push(format!(
                "Landscape {number} was damaged on disk, and is kept up to step {}.",
                recording.steps.len()
            ));
        }
        if unreadable.iter().any(|path| store::class_of(path) == Some(&code)) {
            losses.push("A landscape was damaged on disk, and could not be read.".into());
        }
        let polls = polls::file::read(store, &code).unwrap_or_else(|note| {
            notes.push(note);
            losses.push("The votes were damaged on disk, and could not be read.".into());
            Default::default()
        });
        let recordings = landscapes.into_iter().map(|found| found.recording).collect();
        match Room::resume(recordings, store.clone(), rate) {
            Ok(mut room) => {
                notes.push(format!("Resumed class {code} at step {}.", room.step()));
                room.polls = polls;
                room.losses = (!losses.is_empty()).then(|| losses.join(" "));
                rooms.push(room);
            }
            Err(problem) => notes.push(format!("Class {code} cannot be resumed: {problem}")),
        }
    }
    (rooms, notes)
}
