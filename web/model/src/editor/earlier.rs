//! Work that was put aside. It waits in local storage until the browser's database has it, and none is ever dropped.

use super::{
    local_store::LocalStore,
    snapshot::{Snapshot, Stamp},
};
use lidgpr::{
    Scenario,
    unstable::{
        error::Result,
        scenario::{json, presets},
        words::{listed, significant},
    },
};
use std::{
    collections::HashSet,
    hash::{DefaultHasher, Hash, Hasher},
};

/// A JSON list of snapshots, newest first.
const WAITING: &str = "lidgpr.earlier";
/// Work that could not be read, or that static/boot.js had no room to list after a crash.
pub(super) const DAMAGED: &str = "lidgpr.damaged";

fn waiting_list(store: &impl LocalStore) -> Vec<String> {
    store.read(WAITING).map(|text| json::read_plain(&text).unwrap_or_else(|_| vec![text])).unwrap_or_default()
}

fn write_waiting_list(store: &impl LocalStore, texts: &[String]) {
    if texts.is_empty() {
        return store.remove(WAITING);
    }
    // A refusal leaves the list as it was, and the database is still to be tried.
    let _ = store.write(WAITING, &serde_json::to_string(texts).unwrap_or_default());
}

/// The texts that the database does not have yet, newest first.
pub fn waiting(store: &impl LocalStore) -> Vec<String> {
    store.read(DAMAGED).into_iter().chain(waiting_list(store)).collect()
}

pub(super) fn add_waiting(store: &impl LocalStore, text: &str) {
    let mut texts = waiting_list(store);
    let id = piece_id(text);
    texts.retain(|earlier| id.is_none() || piece_id(earlier) != id);
    texts.insert(0, text.into());
    write_waiting_list(store, &texts);
}

/// Forgets the waiting texts that hold the same scenario as `text`.
pub fn remove_waiting(store: &impl LocalStore, text: &str) {
    let is_same = |other: &String| scenario_text(other) == scenario_text(text);
    if store.read(DAMAGED).as_ref().is_some_and(is_same) {
        store.remove(DAMAGED);
    }
    let mut texts = waiting_list(store);
    if texts.iter().any(is_same) {
        texts.retain(|other| !is_same(other));
        write_waiting_list(store, &texts);
    }
}

/// The scenario file in a snapshot's text.
pub fn scenario_text(text: &str) -> &str {
    text.split_once('\n').map_or(text, |(_, scenario)| scenario)
}

fn piece_id(text: &str) -> Option<u64> {
    Stamp::of(text).map(|stamp| stamp.id)
}

/// Tells scenarios apart without reading them out of the database. If the hash changes, one may be kept twice.
fn fingerprint(text: &str) -> String {
    let mut hasher = DefaultHasher::new();
    scenario_text(text).hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// A key in the database is a serial number, a fingerprint and an id, apart by spaces.
fn key_part(key: &str, place: usize) -> &str {
    key.split(' ').nth(place).unwrap_or_default()
}

/// A change to the database.
#[derive(Debug, Default, PartialEq)]
pub struct Filing {
    /// The key to put the text under.
    pub put: Option<String>,
    pub delete: Vec<String>,
}

impl Filing {
    /// Adds `text` unless its scenario is there, and deletes the earlier states of the same piece of work.
    pub fn adding(keys: &[String], text: &str) -> Self {
        let print = fingerprint(text);
        let id = piece_id(text).map(|id| id.to_string()).unwrap_or_default();
        let serial = keys.iter().filter_map(|key| key_part(key, 0).parse::<u64>().ok()).max().unwrap_or(0) + 1;
        let is_known = keys.iter().any(|key| key_part(key, 1) == print);
        let outdated = keys.iter().filter(|key| !id.is_empty() && key_part(key, 2) == id && key_part(key, 1) != print);
        Self { put: (!is_known).then(|| format!("{serial:010} {print} {id}")), delete: outdated.cloned().collect() }
    }

    pub fn removing(keys: &[String], text: &str) -> Self {
        let print = fingerprint(text);
        Self { put: None, delete: keys.iter().filter(|key| key_part(key, 1) == print).cloned().collect() }
    }
}

/// One piece of earlier work, as Scenes lists it.
#[derive(PartialEq)]
pub struct Piece {
    /// No other piece has it.
    pub title: String,
    /// Milliseconds since 1970. Work from before dates were kept has none.
    pub saved: Option<u64>,
    pub work: Result<Snapshot>,
    pub text: String,
}

/// Both the texts and the pieces are newest first.
pub fn pieces(mut texts: Vec<String>) -> Vec<Piece> {
    let mut prints = HashSet::new();
    texts.retain(|text| prints.insert(fingerprint(text)));
    let mut titles = HashSet::new();
    let piece = |text: String| {
        let work = Snapshot::from_text(&text);
        let name = match &work {
            Ok(work) if work.scenario.name.is_empty() => "Untitled",
            Ok(work) => &work.scenario.name,
            Err(_) => "Unreadable",
        };
        let mut title = name.to_string();
        let mut number = 1;
        while !titles.insert(title.clone()) {
            number += 1;
            title = format!("{name} ({number})");
        }
        Piece { title, saved: Stamp::of(&text).map(|stamp| stamp.saved), work, text }
    };
    // Numbers are given oldest first, so that new work leaves them as they were.
    let mut pieces: Vec<Piece> = texts.into_iter().rev().map(piece).collect();
    pieces.reverse();
    pieces
}

/// Its size and method, and how it differs from the ready scene of its name.
pub fn summary(scenario: &Scenario) -> String {
    let size = format!("{} agents, {} steps, {}.", scenario.agents.len(), scenario.steps, scenario.method.label());
    let Some((_, scene)) = presets::scenes().find(|(_, scene)| scene.name == scenario.name) else { return size };
    let kernel = scenario.kernel;
    let parts = [
        (
            kernel.signal_variance != scene.kernel.signal_variance,
            format!("signal variance to {}", significant(kernel.signal_variance, 3)),
        ),
        (
            kernel.length_scale != scene.kernel.length_scale,
            format!("length scale to {}", significant(kernel.length_scale, 3)),
        ),
        (scenario.shared != scene.shared, format!("shared points to {}", scenario.shared.count(scenario.grid))),
        (scenario.agents != scene.agents, "agents".into()),
        (scenario.network != scene.network || scenario.events != scene.events, "links".into()),
        (scenario.radio != scene.radio, "radio".into()),
        (scenario.field != scene.field || scenario.seed != scene.seed, "field".into()),
    ];
    match listed(parts.into_iter().filter_map(|(differs, part)| differs.then_some(part))) {
        changes if changes.is_empty() => size,
        changes => format!("{size} Changed: {changes}."),
    }
}
