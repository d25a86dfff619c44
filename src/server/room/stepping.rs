//! What happens as the clock ticks and the phones answer.

use super::{
    links,
    motion::Course,
    recording::{Entry, Restart, StepRecord, Turn},
    seat::{Driver, Seat},
    state::Room,
};
use crate::protocol::{
    arena::{Position, STRIDE},
    lecturer::{Progress, Score},
    limits,
    phone::{self, FromPhone, Heard, Maps, Report, Step, ToPhone},
};
use std::time::{Duration, Instant};

/// Ticks in a step. Robots move at every tick, so that a steer shows without waiting for the next step.
pub const TICKS: usize = 4;
/// Maps asked for in one step. In a larger class the robots take turns.
const MAPS_A_STEP: usize = 20;
/// A phone that has missed more steps than this restarts, which is quicker than catching up.
const LONGEST_GAP: usize = 300;
/// A method that depends on the number of robots is given it afresh this often.
const STEPS_A_COUNT: usize = 25;
/// A longer wait for a tick means that nobody was there, or that the computer slept.
const LONGEST_TICK: Duration = Duration::from_secs(1);

impl Room {
    pub fn tick(&mut self, now: Instant) {
        self.drop_the_gone();
        if self.recording.is_full() {
            self.set(|settings| settings.paused = true);
        }
        let settings = self.settings();
        let waited = now.duration_since(std::mem::replace(&mut self.last_tick, now));
        if settings.stage_timer_runs() && waited < LONGEST_TICK {
            self.stage_time += waited;
        }
        self.take_replayed_maps();
        // In a pause a restarted agent must be given its map, as nobody can tell it anything.
        if !settings.paused || self.replay.is_none() {
            self.restart_agents(now);
        }
        let phase = self.ticks % TICKS;
        let mut progress = None;
        if !settings.paused && self.seats.iter().any(|seat| seat.is_active()) {
            for seat in self.seats.iter_mut().filter(|seat| seat.is_active()) {
                seat.at = seat.course.follow(seat.at, STRIDE / TICKS as f64, settings.wall);
            }
            progress = (phase == 0).then(|| self.take_step());
        }
        self.publish(progress);
        // Spreading their work over the ticks keeps each tick short.
        (phase..self.seats.len()).step_by(TICKS).for_each(|index| self.run_simulated(index));
        self.ticks += 1;
    }

    /// They are for the robots that have sent no newer one.
    fn take_replayed_maps(&mut self) {
        let Some(replay) = self.replay.take_if(|replay| replay.is_finished()) else { return };
        for (index, maps) in replay.join().ok().flatten().into_iter().flatten().enumerate() {
            if self.seats[index].thumbnail.is_none() {
                self.take_maps(index, maps);
            }
        }
        self.changed = true;
    }

    fn take_maps(&mut self, index: usize, maps: Maps) {
        let error = |mean| self.landscape.error(mean) as f32;
        let seat = &mut self.seats[index];
        seat.score = Some(Score { alone: error(&maps.alone), together: error(&maps.fused.mean) });
        seat.thumbnail = Some(maps.fused);
        seat.thumbnail_is_new = true;
    }

    fn restart_agents(&mut self, now: Instant) {
        for index in 0..self.seats.len() {
            let seat = &mut self.seats[index];
            let step = self.recording.steps.len();
            if !seat.needs_restart || !seat.is_connected() || seat.stalled {
                continue;
            }
            if !self.recording.is_restarted(index) {
                if !seat.restarts.take(now) {
                    continue;
                }
                self.commit(Entry::Restart(Restart::Agent(index)));
            }
            let paused = self.settings().paused;
            let seat = &mut self.seats[index];
            let samples = (!seat.has_samples).then(|| self.recording.samples(index).collect());
            let last_map = seat.thumbnail.clone().filter(|_| paused);
            seat.needs_restart = false;
            seat.has_samples = true;
            let epoch = seat.epoch;
            let config = self.rules.config.clone();
            let at = Position::of(seat.at);
            seat.ask(
                step,
                ToPhone::Restart(Box::new(phone::Restart { epoch, config, index, step, at, samples, last_map })),
            );
        }
    }

    fn take_step(&mut self) -> Progress {
        let settings = self.settings();
        let step = self.step() + 1;
        let active: Vec<_> = self.seats.iter().map(|seat| seat.is_active().then_some(seat.at)).collect();
        let mut neighbours = vec![Vec::new(); active.len()];
        if settings.talking {
            neighbours = links::choose(&active, settings.range, settings.wall, step);
        }
        let said: Vec<_> =
            self.seats.iter_mut().map(|seat| (std::mem::take(&mut seat.asked), seat.message.take())).collect();
        let ids: Vec<u32> = self.recording.players.iter().map(|player| player.id).collect();
        let score = self.score();
        let mut progress = Progress { step, delivered: Vec::new(), lost: Vec::new(), score };
        let mut turns = vec![None; active.len()];
        let mut frames = Vec::new();
        let map_period = active.iter().flatten().count().div_ceil(MAPS_A_STEP);

        for (listener, at) in active.iter().enumerate().filter_map(|(index, at)| Some((index, (*at)?))) {
            let mut speakers = Vec::new();
            let mut heard = Vec::new();
            for &speaker in &neighbours[listener] {
                let id = ids[speaker];
                let at = Position::of(self.seats[speaker].at);
                match &said[speaker] {
                    (_, Some(message)) => {
                        speakers.push(speaker);
                        heard.push(Heard { id, at, message: message.clone() });
                        progress.delivered.push([id, ids[listener]]);
                    }
                    (true, None) => progress.lost.push([id, ids[listener]]),
                    (false, None) => {}
                }
            }
            let sample = self.landscape.sample(Position::of(at), ids[listener], step);
            turns[listener] = Some(Turn::new(sample, &speakers));
            let wants_maps = (step + frames.len()).is_multiple_of(map_period);
            frames.push((listener, Step { step, heard, sample, wants_message: settings.talking, wants_maps }));
        }
        // The journal comes first, so that no phone is ever ahead of a restarted server.
        self.commit(Entry::Step(StepRecord { turns: turns.into(), score }));
        for (index, frame) in frames {
            let seat = &mut self.seats[index];
            seat.asked = frame.wants_message;
            seat.ask(step, ToPhone::Step(frame));
            seat.stalled = seat.unanswered >= limits::UNANSWERED_STEPS;
        }
        if step.is_multiple_of(STEPS_A_COUNT) {
            // A method that was accepted for one number of robots fits any other.
            let _ = self.adopt(self.counted(self.rules.model));
        }
        progress
    }

    /// The average over the active robots, each by the last map that it sent.
    fn score(&self) -> Option<Score> {
        let scores: Vec<Score> =
            self.seats.iter().filter(|seat| seat.is_active()).filter_map(|seat| seat.score).collect();
        let mean = |part: fn(&Score) -> f32| scores.iter().map(part).sum::<f32>() / scores.len() as f32;
        (!scores.is_empty()).then(|| Score { alone: mean(|score| score.alone), together: mean(|score| score.together) })
    }

    fn run_simulated(&mut self, index: usize) {
        let settings = self.settings();
        let seat = &mut self.seats[index];
        let Driver::Simulated(robot) = &mut seat.driver else { return };
        if let Some(map) = &seat.thumbnail {
            seat.course = Course::goal(robot.steer(seat.at, map, settings));
        }
        match robot.answer() {
            Some(reports) => reports.into_iter().for_each(|report| _ = self.accept(index, report)),
            None => {
                seat.outdate();
                seat.has_samples = false;
                seat.unanswered = 0;
            }
        }
    }

    /// Takes a frame from a phone. A connection that has lost its seat is ignored.
    pub fn hear(&mut self, connection: u64, frame: FromPhone) {
        let holds = |seat: &Seat| seat.client().is_some_and(|client| client.connection == connection);
        let Some(index) = self.seats.iter().position(holds) else { return };
        if let (Err(reason), Some(client)) = (self.take_frame(index, frame), self.seats[index].client()) {
            client.refuse(reason);
        }
    }

    fn take_frame(&mut self, index: usize, frame: FromPhone) -> Result<(), String> {
        match frame {
            FromPhone::Steer(velocity) => self.seats[index].course = Course::velocity(velocity),
            FromPhone::GoTo(goal) => self.seats[index].course = Course::goal(goal),
            FromPhone::Report(report) => self.accept(index, report)?,
            FromPhone::Vote(vote) => self.count_vote(index, vote)?,
        }
        Ok(())
    }

    fn accept(&mut self, index: usize, report: Report) -> Result<(), String> {
        let step = self.step();
        let seat = &mut self.seats[index];
        seat.unanswered = seat.unanswered.checked_sub(1).ok_or("No report was asked for.")?;
        if seat.stalled && seat.unanswered == 0 {
            seat.stalled = false;
            if step.saturating_sub(seat.last_step) > LONGEST_GAP {
                seat.outdate();
            }
        }
        if report.epoch != seat.epoch {
            return Ok(());
        }
        if let Some(maps) = report.maps {
            self.take_maps(index, maps);
        }
        let seat = &mut self.seats[index];
        // A message of an earlier step has come too late, and is lost.
        if let Some(message) = report.message.filter(|_| seat.asked && report.step == step) {
            self.rules
                .check(&message.0, index, step)
                .map_err(|problem| format!("The message is refused: {problem}"))?;
            seat.message = Some(message);
        }
        Ok(())
    }
}
