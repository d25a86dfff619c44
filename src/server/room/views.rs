//! What the projector and the phones are told.

use super::state::Room;
use crate::protocol::{
    arena::Position,
    lecturer::{ClassView, LandscapeSummary, Progress, Robot, ToProjector},
    phone::{PhoneView, ToPhone},
    thumbnail::Levels,
};

const CURVE_POINTS: usize = 300;

impl Room {
    /// Sends what has changed in this tick. A projector that has missed a frame is sent everything again.
    pub(super) fn publish(&mut self, progress: Option<Progress>) {
        self.store_polls();
        let presence: Vec<_> = self.seats.iter().map(|seat| [seat.is_connected(), seat.is_active()]).collect();
        let changed = std::mem::take(&mut self.changed) || presence != self.presence;
        self.presence = presence;
        if changed {
            (0..self.seats.len()).for_each(|index| self.tell_phone(index));
        }
        let moving = !self.settings().paused && self.seats.iter().any(|seat| seat.is_active());
        for place in 0..self.projectors.len() {
            let all = !self.projectors[place].in_step;
            let mut frames = Vec::new();
            frames.extend((all || changed).then(|| ToProjector::View(Box::new(self.class_view()))));
            frames.extend((all || changed || moving).then(|| self.motion()));
            frames.extend(progress.clone().map(ToProjector::Step));
            frames.extend(self.maps(all));
            let projector = &mut self.projectors[place];
            projector.in_step = frames.iter().all(|frame| projector.client.send(frame));
        }
        self.seats.iter_mut().for_each(|seat| seat.thumbnail_is_new = false);
    }

    /// The indices and ids of the robots in the class.
    fn members(&self) -> impl Iterator<Item = (usize, u32)> {
        let players = self.recording.players.iter().enumerate();
        players.filter(|(_, player)| !player.removed).map(|(index, player)| (index, player.id))
    }

    fn motion(&self) -> ToProjector {
        ToProjector::Motion(self.members().map(|(index, id)| (id, Position::of(self.seats[index].at))).collect())
    }

    fn maps(&self, all: bool) -> Option<ToProjector> {
        let due = self.members().filter(|&(index, _)| all || self.seats[index].thumbnail_is_new);
        let maps: Vec<_> = due.filter_map(|(index, id)| Some((id, self.seats[index].thumbnail.clone()?))).collect();
        (!maps.is_empty()).then_some(ToProjector::Maps(maps))
    }

    /// The only way by which the field reaches a phone.
    fn revealed_field(&self) -> Option<Levels> {
        self.settings().revealed.then(|| self.landscape.levels.clone())
    }

    fn tell_phone(&mut self, index: usize) {
        if self.seats[index].client().is_none() {
            return;
        }
        let settings = self.settings();
        let view = PhoneView {
            id: self.recording.players[index].id,
            name: self.recording.name(index),
            paused: settings.paused,
            talking: settings.talking,
            wall: settings.wall,
            stage: settings.stage,
            field: self.revealed_field(),
            slide: self.polls.for_phone(self.recording.players[index].id),
        };
        let seat = &mut self.seats[index];
        if seat.view.replace(view.clone()).as_ref() != Some(&view) {
            seat.send(ToPhone::View(view));
        }
    }

    fn class_view(&self) -> ClassView {
        let robot = |(index, id): (usize, u32)| Robot {
            id,
            name: self.recording.name(index),
            simulated: self.recording.players[index].token.is_none(),
            connected: self.seats[index].is_connected(),
            active: self.seats[index].is_active(),
        };
        let removed = self.recording.players.iter().filter(|player| player.removed && player.token.is_some());
        let headers = self.recordings().map(|recording| &recording.header);
        let steps = (1..).zip(&self.recording.steps).step_by(1 + self.step() / CURVE_POINTS);
        ClassView {
            settings: self.settings(),
            model: self.rules.model,
            step: self.step(),
            has_talked: self.recording.has_talked,
            robots: self.members().map(robot).collect(),
            removed: removed.map(|player| player.id).collect(),
            stage_seconds: self.stage_time.as_secs_f64(),
            landscapes: headers
                .map(|header| LandscapeSummary { number: header.number, title: header.title.clone() })
                .collect(),
            scores: steps.filter_map(|(step, record)| Some((step, record.score?))).collect(),
            field: self.revealed_field(),
            warning: self.warning(),
            slide: self.polls.slide().cloned(),
            tally: self.polls.tally(),
            answered_polls: self.polls.answered(),
        }
    }

    fn warning(&self) -> Option<String> {
        if self.losses.is_some() {
            return self.losses.clone();
        }
        if self.replay.is_some() {
            return Some("The server has been restarted, and is working out the maps again…".into());
        }
        if self.recording.is_full() {
            return Some("This landscape has run as long as one can. Start a new one to go on.".into());
        }
        let failure = self.journal.failure().or(self.polls_failure.as_ref())?;
        Some(format!("The server cannot write this class to disk ({failure}), so it would not survive a restart."))
    }
}
