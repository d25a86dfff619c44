//! One robot as it is at this moment. None of this outlasts the process.

use super::{client::Client, motion::Course, simulated::SimulatedRobot};
use crate::{
    protocol::{
        lecturer::Score,
        limits,
        phone::{PhoneView, ToPhone},
        thumbnail::Thumbnail,
        wire::Bytes,
    },
    server::rate::TokenBucket,
    world::Point,
};
use std::time::Instant;

pub enum Driver {
    Nobody,
    Phone(Client),
    Simulated(Box<SimulatedRobot>),
}

pub struct Seat {
    pub driver: Driver,
    pub at: Point,
    pub course: Course,
    pub epoch: u32,
    /// Whether its agent must be built afresh, and whether the driver has its samples for that.
    pub needs_restart: bool,
    pub has_samples: bool,
    pub restarts: TokenBucket,
    /// The step of the last frame that asked for a report, and how many reports are owed.
    pub last_step: usize,
    pub unanswered: usize,
    /// Set when too many are owed, until none is.
    pub stalled: bool,
    /// Whether a message of this step was asked for, and the message once it has come.
    pub asked: bool,
    pub message: Option<Bytes>,
    pub thumbnail: Option<Thumbnail>,
    pub thumbnail_is_new: bool,
    pub score: Option<Score>,
    /// What the phone was last told.
    pub view: Option<PhoneView>,
}

impl Seat {
    pub fn new(at: Point) -> Self {
        Self {
            driver: Driver::Nobody,
            at,
            course: Course::Stop,
            epoch: 0,
            needs_restart: true,
            has_samples: false,
            restarts: TokenBucket::new(limits::RESTARTS, Instant::now()),
            last_step: 0,
            unanswered: 0,
            stalled: false,
            asked: false,
            message: None,
            thumbnail: None,
            thumbnail_is_new: false,
            score: None,
            view: None,
        }
    }

    /// Returns the phone that drove it before, if one did.
    pub fn hand_to(&mut self, driver: Driver) -> Option<Client> {
        self.outdate();
        self.course = Course::Stop;
        self.has_samples = false;
        self.view = None;
        self.unanswered = 0;
        self.stalled = false;
        if let Driver::Phone(client) = std::mem::replace(&mut self.driver, driver) { Some(client) } else { None }
    }

    /// Its agent no longer matches the class, so nothing that it has said or is about to say counts.
    pub fn outdate(&mut self) {
        self.epoch += 1;
        self.needs_restart = true;
        self.asked = false;
        self.message = None;
    }

    pub fn client(&self) -> Option<&Client> {
        if let Driver::Phone(client) = &self.driver { Some(client) } else { None }
    }

    pub fn is_connected(&self) -> bool {
        !matches!(self.driver, Driver::Nobody)
    }

    /// Whether it moves, samples and talks.
    pub fn is_active(&self) -> bool {
        self.is_connected() && !self.stalled && !self.needs_restart
    }

    /// A phone that misses a frame cannot go on, so one whose queue is full is dropped, and rejoins.
    pub fn send(&mut self, frame: ToPhone) {
        match &mut self.driver {
            Driver::Phone(client) if !client.send(&frame) => _ = self.hand_to(Driver::Nobody),
            Driver::Simulated(robot) => robot.inbox.push(frame),
            Driver::Phone(_) | Driver::Nobody => {}
        }
    }

    /// Sends a frame that must be answered.
    pub fn ask(&mut self, step: usize, frame: ToPhone) {
        self.last_step = step;
        self.unanswered += 1;
        self.send(frame);
    }
}
