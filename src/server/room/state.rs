//! What a class holds, and how it opens, resumes, changes landscape and ends.

use super::{
    client::Client,
    journal::Journal,
    landscape::{Landscape, Rules},
    motion::{self, Course},
    recording::{Entry, Header, Recording, Restart, Secrets},
    seat::{Driver, Seat},
    simulated::SimulatedRobot,
};
use crate::{
    protocol::{
        limits,
        settings::{Model, Settings},
        wire::VERSION,
    },
    server::store::Store,
};
use std::sync::Arc;

/// The title of a landscape outside the guided activity.
pub const FREE_PLAY: &str = "Free play";

pub struct Projector {
    pub client: Client,
    /// Whether it has had every frame since it was last sent everything.
    pub in_step: bool,
}

pub struct Room {
    pub(super) recording: Recording,
    /// Earlier landscapes, oldest first.
    pub(super) earlier: Vec<Recording>,
    pub(super) journal: Journal,
    store: Arc<Store>,
    pub(super) landscape: Landscape,
    pub(super) rules: Rules,
    /// One for each of the recording's players.
    pub(super) seats: Vec<Seat>,
    pub(super) projectors: Vec<Projector>,
    /// Counts the ticks of the clock, paused or not.
    pub(super) ticks: usize,
    /// Whether the settings or the players have changed since clients were last told.
    pub(super) changed: bool,
    /// Whether each seat was connected and active then.
    pub(super) presence: Vec<[bool; 2]>,
    pub ended: bool,
}

impl Room {
    pub fn open(secrets: Secrets, store: Arc<Store>) -> Result<Self, String> {
        let header = Header {
            version: VERSION,
            secrets,
            number: 1,
            title: FREE_PLAY.into(),
            seed: Landscape::draw()?.seed,
            settings: Settings::default(),
            model: Model::default(),
            players: Vec::new(),
            first_free_id: 0,
        };
        Self::on(Journal::create(&store, &header), Recording::new(header), Vec::new(), store)
    }

    /// From its landscapes, oldest first. Each robot stands where it took its last sample.
    pub fn resume(mut recordings: Vec<Recording>, store: Arc<Store>) -> Result<Self, String> {
        let recording = recordings.pop().ok_or("it has no landscape")?;
        Self::on(Journal::reopen(&store, &recording.header), recording, recordings, store)
    }

    fn on(journal: Journal, recording: Recording, earlier: Vec<Recording>, store: Arc<Store>) -> Result<Self, String> {
        let seats = recording.players.iter().enumerate().map(|(index, player)| {
            let last = recording.readings(index).flatten().next_back();
            let mut seat = Seat::new(last.map_or(motion::start(index), |reading| reading.at()));
            if player.token.is_none() && !player.removed {
                seat.hand_to(Driver::Simulated(Box::new(SimulatedRobot::new(player.id))));
            }
            seat
        });
        let seats = seats.collect();
        let landscape = Landscape::new(recording.header.seed)?;
        let rules = Rules::new(recording.model())?;
        let projectors = Vec::new();
        let ticks = 0;
        let changed = true;
        let presence = Vec::new();
        let ended = false;
        Ok(Self {
            recording,
            earlier,
            journal,
            store,
            landscape,
            rules,
            seats,
            projectors,
            ticks,
            changed,
            presence,
            ended,
        })
    }

    pub fn secrets(&self) -> &Secrets {
        &self.recording.header.secrets
    }

    pub fn step(&self) -> usize {
        self.recording.steps.len()
    }

    pub(super) fn settings(&self) -> Settings {
        self.recording.settings
    }

    /// Whether anyone is connected. Otherwise the clock stands still.
    pub fn is_attended(&self) -> bool {
        !self.projectors.is_empty() || self.seats.iter().any(|seat| seat.client().is_some())
    }

    pub(super) fn commit(&mut self, entry: Entry) {
        let was_sound = self.journal.failure().is_none();
        self.journal.write(&entry);
        self.changed |= !matches!(entry, Entry::Step(_)) || was_sound != self.journal.failure().is_none();
        self.recording.apply(entry);
    }

    pub(super) fn set(&mut self, change: impl FnOnce(&mut Settings)) {
        let mut settings = self.settings();
        change(&mut settings);
        if settings != self.settings() {
            self.commit(Entry::Settings(settings));
        }
    }

    /// Restarts every agent under another model. It forgets what it has heard, and keeps its own samples.
    pub(super) fn adopt(&mut self, model: Model) -> Result<(), String> {
        if model != self.rules.model {
            self.rules = Rules::new(model)?;
            self.commit(Entry::Restart(Restart::Everyone(model)));
            self.seats.iter_mut().for_each(Seat::outdate);
        }
        Ok(())
    }

    /// Starts a new recording on a new field, with the same players, spread out again.
    pub(super) fn renew(&mut self, title: &str) -> Result<(), String> {
        self.landscape = Landscape::draw()?;
        let old = &self.recording;
        let mut removed = self.recording.players.iter().map(|player| player.removed);
        self.seats.retain(|_| removed.next() == Some(false));
        for (index, seat) in self.seats.iter_mut().enumerate() {
            seat.outdate();
            seat.at = motion::start(index);
            seat.course = Course::Stop;
            seat.has_samples = false;
            seat.thumbnail = None;
            seat.score = None;
        }
        let header = Header {
            number: old.header.number + 1,
            title: title.into(),
            seed: self.landscape.seed,
            settings: Settings { revealed: false, paused: false, ..old.settings },
            model: self.rules.model,
            players: old.players.iter().filter(|player| !player.removed).cloned().collect(),
            first_free_id: old.free_id(),
            ..old.header.clone()
        };
        self.journal = Journal::create(&self.store, &header);
        self.earlier.push(std::mem::replace(&mut self.recording, Recording::new(header)));
        let unused = self.earlier.pop_if(|last| last.steps.is_empty());
        if let Some(dropped) =
            unused.or_else(|| (self.earlier.len() >= limits::LANDSCAPES).then(|| self.earlier.remove(0)))
        {
            self.store.delete_journal(&self.secrets().code, dropped.header.number);
        }
        self.changed = true;
        Ok(())
    }

    pub(super) fn recordings(&self) -> impl Iterator<Item = &Recording> {
        self.earlier.iter().chain([&self.recording])
    }

    /// A copy shares the steps with the original.
    pub fn copy(&self, number: u32) -> Option<Recording> {
        self.recordings().find(|recording| recording.header.number == number && !recording.steps.is_empty()).cloned()
    }

    /// Deletes the class, and tells everyone.
    pub fn close(mut self) {
        self.recordings()
            .for_each(|recording| self.store.delete_journal(&self.secrets().code, recording.header.number));
        let phones = self.seats.iter_mut().filter_map(|seat| seat.hand_to(Driver::Nobody));
        let projectors = self.projectors.into_iter().map(|projector| projector.client);
        phones.chain(projectors).for_each(|client| client.dismiss("The class has ended."));
    }
}
