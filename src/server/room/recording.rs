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
    world::Point,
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
    /// Of the journal.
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

impl Player {
    fn nickname(&self) -> String {
        self.name.clone().unwrap_or_else(|| names::generated(self.id))
    }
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
    /// The step after which the present stage began.
    pub stage_began: usize,
    turns: usize,
}

impl Recording {
    pub fn new(header: Header) -> Self {
        let players = header.players.clone();
        let mut recording = Self {
            settings: header.settings,
            header,
            players: Vec::new(),
            steps: Vec::new(),
            restarts: Vec::new(),
            has_talked: false,
            stage_began: 0,
            turns: 0,
        };
        players.into_iter().enumerate().for_each(|(index, player)| recording.place(index, player));
        recording
    }

    /// No two in the class share a name.
    fn place(&mut self, index: usize, mut player: Player) {
        let others = self.players.iter().filter(|other| other.id != player.id && !other.removed);
        player.name = names::numbered(&player.nickname(), others.map(Player::nickname)).or(player.name);
        match self.players.get_mut(index) {
            Some(earlier) => *earlier = player,
            None => self.players.push(player),
        }
    }

    pub fn apply(&mut self, entry: Entry) {
        match entry {
            Entry::Settings(settings) => {
                if settings.stage != self.settings.stage {
                    self.stage_began = self.steps.len();
                }
                self.settings = settings;
            }
            Entry::Player(index, player) => self.place(index, player),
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

    /// Each with the step after which it was adopted.
    fn models(&self) -> impl Iterator<Item = (usize, Model)> {
        let adopted = self.restarts.iter().filter_map(|&(step, restart)| match restart {
            Restart::Everyone(model) => Some((step, model)),
            Restart::Agent(_) => None,
        });
        std::iter::once((0, self.header.model)).chain(adopted)
    }

    /// The one that the next step will use.
    pub fn model(&self) -> Model {
        self.model_of(self.steps.len() + 1).1
    }

    /// The one that made `step`, and the step after which it was adopted.
    pub fn model_of(&self, step: usize) -> (usize, Model) {
        self.models().take_while(|&(adopted, _)| adopted < step).last().unwrap_or((0, self.header.model))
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

    /// Those that it took, each with its step.
    pub fn samples(&self, index: usize) -> impl Iterator<Item = (usize, Reading)> {
        (1..).zip(self.readings(index)).filter_map(|(step, reading)| Some((step, reading?)))
    }

    /// Where it took its last sample.
    pub fn last_position(&self, index: usize) -> Option<Point> {
        self.readings(index).flatten().next_back().map(Reading::at)
    }

    /// A removed player's own name may be why it was removed.
    pub fn name(&self, index: usize) -> String {
        let player = &self.players[index];
        if self.settings.generated_names || player.removed { names::generated(player.id) } else { player.nickname() }
    }

    /// Names its players as they are named in `present`, so that no name outlives its replacement or its removal.
    pub fn name_as(&mut self, present: &Self) {
        self.settings.generated_names = present.settings.generated_names;
        for player in &mut self.players {
            let member = present.players.iter().find(|member| member.id == player.id && !member.removed);
            player.name = member.and_then(|member| member.name.clone());
        }
    }

    pub fn free_id(&self) -> u32 {
        self.players.iter().map(|player| player.id + 1).fold(self.header.first_free_id, u32::max)
    }
}
