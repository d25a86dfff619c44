//! One agent. It sees its own samples and the messages delivered to it, and nothing else.

pub mod anchors;
pub mod config;
pub mod consensus;
pub mod explain;
pub mod explore;
pub mod fusion;
pub mod maps;
mod message;
pub mod relay;
#[cfg(test)]
mod tests;
pub mod tuning;

use crate::{
    gp::{Model, Prior, Sample},
    util::error::{Error, Result, within},
    world::tiles::Changes,
};
use config::{AgentConfig, Gain, Method};
use consensus::{Consensus, Distributed};
pub use maps::Beliefs;
use maps::Derived;
pub use message::Message;
use message::check_sample;
use relay::{Learned, Relay};
use std::sync::Arc;
use tuning::RunningSignal;

#[derive(Clone, Debug)]
enum Talk {
    Lidgpr(Consensus, Gain),
    Relay(Box<Relay>),
}

/// One learner, with no handle on the field or on another agent.
///
/// In each step, pass it the neighbours' messages from the step before, then its own sample if it has one.
///
/// ```
/// # fn main() -> Result<(), lidgpr::Error> {
/// let scenario = lidgpr::Scenario::preset("paper")?;
/// let (mut here, mut there) = (scenario.agent(0)?, scenario.agent(1)?);
///
/// there.observe([10.0, 0.0], 0.8)?;
/// there.finish_step();
///
/// here.receive(there.message(), 0.5)?;
/// here.observe([1.0, 1.0], -0.3)?;
/// here.finish_step();
///
/// // Test point 39 is the corner (10, 0), where only the other agent has been.
/// let beliefs = here.predict();
/// assert!(beliefs.fused.variance[39] < 0.9 * beliefs.local.variance[39]);
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct Agent {
    config: Arc<AgentConfig>,
    /// The config's prior, with σ_f² as tuned.
    prior: Prior,
    step: u32,
    local: Model,
    /// Of the local model.
    changes: Changes,
    talk: Talk,
    message: Message,
    heard_weight: f64,
    sampled: bool,
    signal: RunningSignal,
    derived: Derived,
}

impl Agent {
    pub(crate) fn new(config: &Arc<AgentConfig>, index: usize) -> Self {
        let mut message = Message { from: index as u32, states: Vec::new(), samples: Vec::new() };
        let changes = Changes::new(&config.grid);
        let talk = match config.method {
            Method::Lidgpr { gain } => {
                let consensus = Consensus::new(&config.prior, config.shared.len(), changes.now());
                message.states = consensus.signals().to_vec();
                Talk::Lidgpr(consensus, gain)
            }
            Method::Relay {} => Talk::Relay(Box::new(Relay::new(config))),
        };
        Self {
            config: config.clone(),
            prior: config.prior,
            step: 0,
            local: Model::new(config.local, &config.grid, config.prior),
            changes,
            talk,
            message,
            heard_weight: 0.0,
            sampled: false,
            signal: RunningSignal::default(),
            derived: Derived::default(),
        }
    }

    /// Learns this step's sample. A second one in the same step is refused.
    pub fn observe(&mut self, at: [f64; 2], value: f64) -> Result<()> {
        check_sample(at, value)?;
        if self.sampled {
            return Err(Error::invalid("observe", "an agent takes one sample a step; call finish_step first"));
        }
        self.learn(at, value);
        Ok(())
    }

    pub(crate) fn learn(&mut self, at: [f64; 2], value: f64) -> Sample {
        let agent = self.message.from;
        let sample = Sample { at, value, noise: self.config.noises[agent as usize], step: self.step + 1, agent };
        self.changes.note(self.local.learn(sample));
        self.derived.expire();
        self.signal.update(value - self.prior.mean, sample.noise);
        if let Talk::Relay(relay) = &mut self.talk {
            relay.observe(&self.prior, sample);
        }
        self.sampled = true;
        sample
    }

    /// What it has to say since its last [`Self::finish_step`].
    pub fn message(&self) -> &Message {
        &self.message
    }

    /// Takes a neighbour's message with the consensus weight aᵢⱼ, which relay ignores.
    pub fn receive(&mut self, message: &Message, weight: f64) -> Result<()> {
        within("weight", weight, [0.0, 1.0])?;
        message.check(&self.config, &self.message).map_err(|error| error.under("message"))?;
        if matches!(self.talk, Talk::Lidgpr(..)) && self.heard_weight + weight > 1.0 + 1e-9 {
            return Err(Error::invalid("weight", "takes the sum of this step's weights past 1"));
        }
        self.heard_weight += weight;
        self.hear([(message, weight)], None);
        Ok(())
    }

    /// Takes messages with their weights, and then its own states if given `own_weight`. That must happen once a step.
    pub(crate) fn hear<'a>(&'a mut self, heard: impl IntoIterator<Item = (&'a Message, f64)>, own_weight: Option<f64>) {
        match &mut self.talk {
            Talk::Lidgpr(consensus, _) => {
                let terms = heard.into_iter().chain(own_weight.map(|weight| (&self.message, weight)));
                consensus.receive(terms.map(|(message, weight)| (&message.states[..], weight)));
            }
            Talk::Relay(relay) => {
                for (message, _) in heard {
                    message.samples.iter().for_each(|&sample| relay.offer(&self.prior, sample, message.from));
                }
            }
        }
    }

    /// Ends the step. The agent gives itself the weight that its neighbours left over.
    pub fn finish_step(&mut self) {
        self.hear([], Some(1.0 - self.heard_weight));
        self.close_step();
    }

    /// Ends a step in which it has heard itself.
    pub(crate) fn close_step(&mut self) {
        match &mut self.talk {
            Talk::Lidgpr(consensus, _) => {
                consensus.advance(&mut self.message.states, &mut self.local, &self.changes, &self.config)
            }
            Talk::Relay(relay) => relay.settle(&mut self.message.samples),
        }
        self.step += 1;
        (self.heard_weight, self.sampled) = (0.0, false);
        self.derived.expire();
    }

    /// The consensus estimate at the shared points. Relay has none.
    pub fn distributed(&self) -> Option<Distributed> {
        matches!(self.talk, Talk::Lidgpr(..)).then(|| Distributed::of(&self.message.states))
    }

    pub(crate) fn gain(&self) -> f64 {
        match self.talk {
            Talk::Lidgpr(_, Gain::Paper) => {
                tuning::printed_gain(&self.prior, &self.config.noises, self.message.from as usize)
            }
            _ => 1.0,
        }
    }

    /// The σ_f² in use.
    pub(crate) fn signal_variance(&self) -> f64 {
        self.prior.kernel.signal_variance
    }

    /// Its own online estimate of σ_f², floored at the config's.
    pub(crate) fn proposed_signal_variance(&self) -> f64 {
        self.signal.estimate.max(self.config.prior.kernel.signal_variance)
    }

    pub(crate) fn retune(&mut self, signal_variance: f64) {
        if signal_variance != self.signal_variance() {
            self.prior.kernel.signal_variance = signal_variance;
            self.local.retune(signal_variance);
            if let Talk::Relay(relay) = &mut self.talk {
                relay.retune(&self.prior);
            }
            self.changes.note(None);
            self.derived.expire();
        }
    }

    /// A copy for a checkpoint, which is of no use until [`Self::unpack`].
    pub(crate) fn packed(&self) -> Self {
        let talk =
            if let Talk::Relay(relay) = &self.talk { Talk::Relay(Box::new(relay.packed())) } else { self.talk.clone() };
        let (config, changes, message) = (self.config.clone(), self.changes.clone(), self.message.clone());
        Self { config, local: self.local.packed(), changes, talk, message, derived: Derived::default(), ..*self }
    }

    pub(crate) fn unpack(&mut self) {
        self.local.unpack();
        if let Talk::Relay(relay) = &mut self.talk {
            relay.model.unpack();
        }
    }

    /// The samples that relay has brought it.
    pub(crate) fn learned(&self) -> &[Learned] {
        if let Talk::Relay(relay) = &self.talk { &relay.learned } else { &[] }
    }
}
