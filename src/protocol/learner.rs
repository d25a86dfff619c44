//! What runs on a phone, and in a simulated robot: an [`Agent`] that the server's frames drive.

use super::{
    arena::{Reading, WEIGHT},
    phone::{Maps, Report, Restart, Step},
    wire::Bytes,
};
use crate::{
    agent::{Agent, Beliefs},
    error::Result,
    methods::message::Message,
};

pub struct Learner {
    agent: Agent,
    epoch: u32,
    pub step: usize,
    pub signal_variance: f64,
    /// Its own, each with its step.
    pub samples: Vec<(usize, Reading)>,
}

impl Learner {
    /// Takes the samples from `earlier` if the frame has none.
    pub fn restart(frame: Restart, earlier: Option<Self>) -> Result<(Self, Report)> {
        let samples = frame.samples.or(earlier.map(|earlier| earlier.samples)).unwrap_or_default();
        let own: Vec<_> = samples.iter().map(|&(step, reading)| (step, reading.at(), reading.value())).collect();
        let agent = Agent::resume(&frame.config, frame.index, frame.step, &own)?;
        let signal_variance = frame.config.kernel.signal_variance;
        let mut learner = Self { agent, epoch: frame.epoch, step: frame.step, signal_variance, samples };
        let report = learner.report(false, frame.last_map.is_none());
        Ok((learner, report))
    }

    /// After a refusal the agent no longer matches the class's recording, and must be restarted.
    pub fn step(&mut self, frame: &Step) -> Result<Report> {
        (self.step + 1..frame.step).for_each(|_| self.agent.finish_step());
        for heard in &frame.heard {
            self.agent.receive(&Message::from_bytes(&heard.message.0)?, WEIGHT)?;
        }
        self.agent.observe(frame.sample.at(), frame.sample.value())?;
        self.agent.finish_step();
        self.step = frame.step;
        self.samples.push((frame.step, frame.sample));
        Ok(self.report(frame.wants_message, frame.wants_maps))
    }

    pub fn beliefs(&mut self) -> Beliefs<'_> {
        self.agent.predict()
    }

    fn report(&mut self, message: bool, maps: bool) -> Report {
        let message = message.then(|| Bytes(self.agent.message().to_bytes().into()));
        let maps = maps.then(|| Maps::new(self.agent.predict(), self.signal_variance));
        Report { epoch: self.epoch, step: self.step, message, maps }
    }
}
