//! Who gets in, and as which robot.

use super::{
    client::Client,
    motion, names,
    recording::{Entry, Player},
    seat::{Driver, Seat},
    simulated::SimulatedRobot,
    state::{Projector, Room},
};
use crate::{
    protocol::{
        lecturer::{Opened, ToProjector},
        limits,
        phone::{OTHER_TAB, ToPhone},
    },
    server::secret,
};

pub const UNKNOWN_PLAYER: &str = "That class has ended, or you are no longer in it.";
const FULL: &str = "The class is full.";

pub enum Credential {
    /// Its token has been checked.
    Lecturer(Opened),
    /// A token that has not.
    Player(String),
    /// It knows the code.
    Newcomer { name: String, earlier: Option<String> },
}

impl Room {
    pub fn admit(&mut self, client: Client, credential: Credential) {
        self.drop_the_gone();
        let seat = match credential {
            Credential::Lecturer(opened) => return self.admit_projector(client, opened),
            Credential::Player(token) => self.seat_of(&token).ok_or(UNKNOWN_PLAYER),
            Credential::Newcomer { name, earlier } => self.seat_newcomer(&name, earlier),
        };
        let index = match seat {
            Ok(index) => index,
            Err(reason) => return client.dismiss(reason),
        };
        let code = self.secrets().code.clone();
        let token = self.recording.players[index].token.clone();
        if let Some(earlier) = self.seats[index].hand_to(Driver::Phone(client)) {
            earlier.dismiss(OTHER_TAB);
        }
        self.seats[index].send(ToPhone::Joined { code, token: token.unwrap_or_default() });
        self.changed = true;
    }

    /// The oldest gives way, since it may be a tab that died without a word.
    fn admit_projector(&mut self, client: Client, opened: Opened) {
        if self.projectors.len() >= limits::PROJECTORS {
            self.projectors.remove(0).client.dismiss("This class is open in too many other tabs.");
        }
        client.send(&ToProjector::Opened(opened));
        self.projectors.push(Projector { client, in_step: false });
    }

    fn seat_of(&self, token: &str) -> Option<usize> {
        let holds = |player: &Player| player.token.as_ref().is_some_and(|own| secret::matches(own, token));
        self.recording.players.iter().position(|player| holds(player) && !player.removed)
    }

    fn seat_newcomer(&mut self, name: &str, earlier: Option<String>) -> Result<usize, &'static str> {
        let name = names::tidy(name);
        // A connection that has died looks alive for a while, so the robot goes to whoever has its token.
        match earlier.and_then(|token| self.seat_of(&token)) {
            Some(index) => {
                if name.is_some() && !self.settings().locked {
                    self.commit(Entry::Player(index, Player { name, ..self.recording.players[index].clone() }));
                }
                Ok(index)
            }
            None if self.settings().locked => Err("The lecturer has locked this class."),
            None => self.add(name, Some(secret::token())),
        }
    }

    fn add(&mut self, name: Option<String>, token: Option<String>) -> Result<usize, &'static str> {
        let index = self.seats.len();
        if index >= limits::SEATS || self.robots() >= limits::ROBOTS {
            return Err(FULL);
        }
        self.commit(Entry::Player(index, Player { id: self.recording.free_id(), name, token, removed: false }));
        self.seats.push(Seat::new(motion::start(index)));
        Ok(index)
    }

    fn robots(&self) -> usize {
        self.recording.players.iter().filter(|player| !player.removed).count()
    }

    /// Its samples stay in the recording, since others have learned from them.
    pub(super) fn remove(&mut self, index: usize) {
        self.mark_removed(index, true);
        if let Some(client) = self.seats[index].hand_to(Driver::Nobody) {
            client.dismiss("The lecturer has removed you from this class.");
        }
    }

    /// A removed student's token works again, and finds the robot as it was.
    pub(super) fn readmit(&mut self, id: u32) -> Result<(), &'static str> {
        let is_meant = |player: &Player| player.id == id && player.removed && player.token.is_some();
        let index = self.recording.players.iter().position(is_meant).ok_or("That player cannot be let back in.")?;
        if self.robots() >= limits::ROBOTS {
            return Err(FULL);
        }
        self.mark_removed(index, false);
        self.seats[index].thumbnail_is_new = true;
        Ok(())
    }

    fn mark_removed(&mut self, index: usize, removed: bool) {
        self.commit(Entry::Player(index, Player { removed, ..self.recording.players[index].clone() }));
    }

    /// Adds or removes simulated robots. Those removed earlier return first, so that no seats are used up.
    pub(super) fn simulate(&mut self, count: usize) -> Result<(), &'static str> {
        let simulated = |removed: bool| -> Vec<usize> {
            let players = self.recording.players.iter().enumerate();
            players.filter(|(_, player)| player.token.is_none() && player.removed == removed).map(|(i, _)| i).collect()
        };
        let present = simulated(false);
        let mut spare = simulated(true).into_iter();
        present.iter().skip(count).for_each(|&index| self.remove(index));
        for _ in present.len()..count {
            let index = match spare.next() {
                Some(index) if self.robots() < limits::ROBOTS => {
                    self.mark_removed(index, false);
                    index
                }
                _ => self.add(None, None)?,
            };
            let robot = SimulatedRobot::new(self.recording.players[index].id);
            self.seats[index].hand_to(Driver::Simulated(Box::new(robot)));
        }
        Ok(())
    }

    pub(super) fn drop_the_gone(&mut self) {
        self.projectors.retain(|projector| !projector.client.is_gone());
        for seat in self.seats.iter_mut().filter(|seat| seat.client().is_some_and(Client::is_gone)) {
            seat.hand_to(Driver::Nobody);
        }
    }
}
