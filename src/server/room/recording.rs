//! All that lasts of one landscape of a class. It changes only by [`Entry`], so a journal of those rebuilds it.

use super::names;
use crate::{
    protocol::{
        arena::Reading,
        lecturer::Score,
        limits::{self, NEIGHBOURS},
        settings::{Model, Settings},
    },
    scenario::limits as scenario_limits,
};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Fills the places of a [`Turn`] at which nobody was heard.
const NOBODY: u8 = u8::MAX;
const _: () = assert!(limits::SEATS <= NOBODY as usize && limits::SEATS <= scenario_limits::AGENTS);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Secrets {
    pub code: String,
    /// In the join link.
    pub key: String,
    /// The lecturer's.
    pub token: String,
}

/// How a landscape starts.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Header {
    /// Of the protocol.
    pub version: u32,
    pub secrets: Secrets,
    pub number: u32,
    pub title: String,
    pub seed: u64,
    pub settings: Settings,
    pub model: Model,
    pub players: Vec<Player>,
    /// The lowest id that no earlier landscape has used.
    pub first_free_id: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Player {
    /// Picks its colour, and lasts from landscape to landscape. Its index is its place in the list of players.
    pub id: u32,
    pub name: Option<String>,
    /// A simulated robot has none.
    pub token: Option<String>,
    pub removed: bool,
}

/// What one robot took in one step: its sample, and the messages of these indices.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Turn(pub Reading, [u8; NEIGHBOURS]);

impl Turn {
    pub fn new(sample: Reading, speakers: &[usize]) -> Self {
        Self(sample, std::array::from_fn(|place| speakers.get(place).map_or(NOBODY, |&speaker| speaker as u8)))
    }

    pub fn speakers(&self) -> impl Iterator<Item = usize> {
        self.1.into_iter().filter(|&speaker| speaker != NOBODY).map(usize::from)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StepRecord {
    /// By index. Later players are missing.
    pub turns: Arc<[Option<Turn>]>,
    pub score: Option<Score>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Restart {
    Agent(usize),
    Everyone(Model),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Entry {
    Settings(Settings),
    /// Replaces the player at an index, or adds one at the end.
    Player(usize, Player),
    Restart(Restart),
    Step(StepRecord),
}

#[derive(Clone, Debug)]
pub struct Recording {
    pub header: Header,
    pub settings: Settings,
    pub players: Vec<Player>,
    pub steps: Vec<StepRecord>,
    /// Each with the step after which it happened.
    pub restarts: Vec<(usize, Restart)>,
    pub has_talked: bool,
    turns: usize,
}

impl Recording {
    pub fn new(header: Header) -> Self {
        let settings = header.settings;
        let players = header.players.clone();
        Self { header, settings, players, steps: Vec::new(), restarts: Vec::new(), has_talked: false, turns: 0 }
    }

    pub fn apply(&mut self, entry: Entry) {
        match entry {
            Entry::Settings(settings) => self.settings = settings,
            Entry::Player(index, player) if index < self.players.len() => self.players[index] = player,
            Entry::Player(_, player) => self.players.push(player),
            Entry::Restart(restart) => {
                let step = self.steps.len();
                if let Restart::Everyone(_) = restart {
                    self.restarts.retain(|&(earlier, _)| earlier < step);
                }
                self.restarts.push((step, restart));
            }
            Entry::Step(record) => {
                self.turns += record.turns.len();
                self.has_talked |= record.turns.iter().flatten().any(|turn| turn.speakers().next().is_some());
                self.steps.push(record);
            }
        }
    }

    /// The one in force.
    pub fn model(&self) -> Model {
        let adopted =
            |(_, restart): &(usize, Restart)| if let Restart::Everyone(model) = restart { Some(*model) } else { None };
        self.restarts.iter().rev().find_map(adopted).unwrap_or(self.header.model)
    }

    /// Whether the agent is as a restart would leave it.
    pub fn is_restarted(&self, index: usize) -> bool {
        let mut latest = self.restarts.iter().rev().take_while(|(step, _)| *step == self.steps.len());
        self.steps.is_empty() || latest.any(|(_, restart)| !matches!(restart, Restart::Agent(other) if *other != index))
    }

    /// Whether more steps could make a scenario too large to open.
    pub fn is_full(&self) -> bool {
        // A turn is nine values in the file at most, and a step without one is one.
        let values = 8 * self.turns + limits::SEATS * self.steps.len() + 12 * self.restarts.len();
        self.steps.len() >= limits::STEPS
            || self.restarts.len() + 2 * limits::SEATS >= scenario_limits::RESTARTS
            || values + 100_000 >= scenario_limits::FILE_VALUES
    }

    /// One for each step.
    pub fn readings(&self, index: usize) -> impl DoubleEndedIterator<Item = Option<Reading>> {
        self.steps.iter().map(move |step| Some((*step.turns.get(index)?)?.0))
    }

    /// A removed player's own name may be why it was removed.
    pub fn name(&self, index: usize) -> String {
        let player = &self.players[index];
        let own = player.name.clone().filter(|_| !self.settings.generated_names && !player.removed);
        own.unwrap_or_else(|| names::generated(player.id))
    }

    pub fn free_id(&self) -> u32 {
        self.players.iter().map(|player| player.id + 1).fold(self.header.first_free_id, u32::max)
    }
}
