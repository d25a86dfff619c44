//! What a class holds, and how it opens, resumes, changes landscape and ends.

use super::{
    client::Client,
    journal::{self, Journal},
    landscape::{Landscape, Rules},
    motion::{self, Course},
    polls::Polls,
    recording::{Entry, Header, Recording, Restart, Secrets},
    replay,
    seat::{Driver, Seat},
    simulated::SimulatedRobot,
};
use crate::{
    protocol::{
        limits,
        phone::Maps,
        settings::{Model, Settings},
    },
    server::store::Store,
};
use std::{
    io,
    sync::Arc,
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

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
    pub(super) store: Arc<Store>,
    pub polls: Polls,
    /// Whether they have changed since they were last written, and why that failed if it did.
    pub(super) polls_changed: bool,
    pub(super) polls_failure: Option<io::Error>,
    pub(super) landscape: Landscape,
    pub(super) rules: Rules,
    /// One for each of the recording's players.
    pub(super) seats: Vec<Seat>,
    pub(super) projectors: Vec<Projector>,
    /// Counts the ticks of the clock, paused or not.
    pub(super) ticks: usize,
    pub(super) last_tick: Instant,
    /// How long the stage's timer has run.
    pub(super) stage_time: Duration,
    /// After a restart of the server: the thread that works out the robots' maps again.
    pub(super) replay: Option<JoinHandle<Option<Vec<Maps>>>>,
    /// What that restart could not bring back, in words for the lecturer.
    pub losses: Option<String>,
    /// Whether the settings or the players have changed since clients were last told.
    pub(super) changed: bool,
    /// Whether each seat was connected and active then.
    pub(super) presence: Vec<[bool; 2]>,
    pub ended: bool,
}

impl Room {
    pub fn open(secrets: Secrets, store: Arc<Store>) -> Result<Self, String> {
        let header = Header {
            version: journal::VERSION,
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

    /// From its landscapes, oldest first. `rate` is in steps a second.
    pub fn resume(mut recordings: Vec<Recording>, store: Arc<Store>, rate: f64) -> Result<Self, String> {
        let recording = recordings.pop().ok_or("it has no landscape")?;
        let mut room = Self::on(Journal::reopen(&store, &recording.header), recording.clone(), recordings, store)?;
        room.stage_time = Duration::from_secs_f64((room.step() - recording.stage_began) as f64 / rate);
        room.replay = thread::Builder::new().name("replay".into()).spawn(move || replay::last_maps(&recording)).ok();
        Ok(room)
    }

    fn on(journal: Journal, recording: Recording, earlier: Vec<Recording>, store: Arc<Store>) -> Result<Self, String> {
        let seats = recording.players.iter().enumerate().map(|(index, player)| {
            let mut seat = Seat::new(recording.last_position(index).unwrap_or(motion::start(index)));
            if player.token.is_none() && !player.removed {
                seat.hand_to(Driver::Simulated(Box::new(SimulatedRobot::new(player.id))));
            }
            seat
        });
        Ok(Self {
            seats: seats.collect(),
            landscape: Landscape::new(recording.header.seed)?,
            rules: Rules::new(recording.model())?,
            recording,
            earlier,
            journal,
            store,
            polls: Polls::default(),
            polls_changed: false,
            polls_failure: None,
            projectors: Vec::new(),
            ticks: 0,
            last_tick: Instant::now(),
            stage_time: Duration::ZERO,
            replay: None,
            losses: None,
            changed: true,
            presence: Vec::new(),
            ended: false,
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
        if settings == self.settings() {
            return;
        }
        if settings.stage != self.settings().stage {
            self.stage_time = Duration::ZERO;
        }
        self.commit(Entry::Settings(settings));
        if settings.paused {
            self.halt();
        }
    }

    /// In a pause each robot stands at its last sample, which is where its phone and the saved file have it.
    fn halt(&mut self) {
        for (index, seat) in self.seats.iter_mut().enumerate() {
            seat.at = self.recording.last_position(index).unwrap_or(seat.at);
            // The field takes the pad's place on the phone, so no thumb is on it any more.
            if self.recording.settings.revealed && matches!(seat.course, Course::Velocity(_)) {
                seat.course = Course::Stop;
            }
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
        if self.recordings().count() >= limits::LANDSCAPES && self.step() > 0 {
            return Err(format!("A class keeps {} landscapes. Delete one to make room.", limits::LANDSCAPES));
        }
        self.landscape = Landscape::draw()?;
        self.replay = None;
        self.stage_time = Duration::ZERO;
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
        if let Some(unused) = self.earlier.pop_if(|last| last.steps.is_empty()) {
            self.store.delete_journal(&self.secrets().code, unused.header.number);
        }
        self.changed = true;
        Ok(())
    }

    pub(super) fn discard(&mut self, number: u32) -> Result<(), &'static str> {
        let place = self.earlier.iter().position(|recording| recording.header.number == number);
        self.earlier.remove(place.ok_or("No earlier landscape has that number.")?);
        self.store.delete_journal(&self.secrets().code, number);
        self.changed = true;
        Ok(())
    }

    pub(super) fn recordings(&self) -> impl Iterator<Item = &Recording> {
        self.earlier.iter().chain([&self.recording])
    }

    /// A landscape to be saved. The copy shares its steps with the original.
    pub fn copy(&self, number: u32) -> Option<Recording> {
        let is_meant = |recording: &&Recording| recording.header.number == number && !recording.steps.is_empty();
        let mut copy = self.recordings().find(is_meant)?.clone();
        copy.name_as(&self.recording);
        Some(copy)
    }

    /// Deletes the class, and tells everyone.
    pub fn close(mut self) {
        self.store.delete_class(&self.secrets().code);
        let phones = self.seats.iter_mut().filter_map(|seat| seat.hand_to(Driver::Nobody));
        let projectors = self.projectors.into_iter().map(|projector| projector.client);
        phones.chain(projectors).for_each(|client| client.dismiss("The class has ended."));
    }
}
