//! One agent. It sees its own samples and the messages delivered to it, and nothing else.

mod anchors;
pub mod consensus;
pub mod explain;
pub mod explore;
pub mod fusion;
pub mod relay;
pub mod setting;
pub mod tuning;

use crate::{
    error::{Error, Result, within},
    gp::{Model, Prediction, Prior, Sample},
    world::{COORDINATES, VALUES, VARIANCES},
};
use consensus::{Consensus, Distributed};
use fusion::Fusion;
use relay::{Learned, Relay};
use serde::{Deserialize, Serialize};
use setting::{Gain, Method, Setting};
use std::sync::Arc;
use tuning::RunningSignal;

/// What an agent sends to its neighbours. Any serde format can carry it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Message {
    from: u32,
    /// LiDGPR: all of θ, then ξ, then λ.
    states: Vec<f64>,
    /// Relay: the distinct held samples.
    samples: Vec<Sample>,
}

impl Message {
    /// Its size: three numbers a shared point under LiDGPR, four a held sample under relay.
    pub fn numbers(&self) -> usize {
        self.states.len() + 4 * self.samples.len()
    }
}

#[derive(Clone, Debug)]
enum Talk {
    Lidgpr(Consensus, Gain),
    Relay(Box<Relay>),
}

/// What follows from an agent's state. A copy starts empty, which keeps checkpoints small.
#[derive(Debug, Default)]
struct Derived {
    fresh: bool,
    fused: Prediction,
    fusion: Fusion,
}

impl Clone for Derived {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// An agent's two maps.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Beliefs<'a> {
    /// From its own samples alone.
    pub local: &'a Prediction,
    /// With what it has heard.
    pub fused: &'a Prediction,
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
    setting: Arc<Setting>,
    /// The setting's prior, with σ_f² as tuned.
    prior: Prior,
    step: u32,
    local: Model,
    talk: Talk,
    message: Message,
    heard_weight: f64,
    sampled: bool,
    signal: RunningSignal,
    derived: Derived,
}

impl Agent {
    pub(crate) fn new(setting: &Arc<Setting>, index: usize) -> Self {
        let mut message = Message { from: index as u32, states: Vec::new(), samples: Vec::new() };
        let talk = match setting.method {
            Method::Lidgpr { gain } => {
                let consensus = Consensus::new(&setting.prior, setting.shared.len());
                message.states = consensus.signals().to_vec();
                Talk::Lidgpr(consensus, gain)
            }
            Method::Relay {} => Talk::Relay(Box::new(Relay::new(setting))),
        };
        Self {
            setting: setting.clone(),
            prior: setting.prior,
            step: 0,
            local: Model::new(setting.local, &setting.grid, setting.prior),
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
        let sample = Sample { at, value, noise: self.setting.noises[agent as usize], step: self.step + 1, agent };
        self.local.learn(sample);
        self.signal.update(value - self.prior.mean, sample.noise);
        if let Talk::Relay(relay) = &mut self.talk {
            relay.observe(&self.prior, sample);
        }
        (self.sampled, self.derived.fresh) = (true, false);
        sample
    }

    /// What it has to say since its last [`Self::finish_step`].
    pub fn message(&self) -> &Message {
        &self.message
    }

    /// Takes a neighbour's message with the consensus weight aᵢⱼ, which relay ignores.
    pub fn receive(&mut self, message: &Message, weight: f64) -> Result<()> {
        within("weight", weight, [0.0, 1.0])?;
        if message.states.len() != self.message.states.len() || message.samples.len() > self.setting.shared.len() {
            return Err(Error::invalid("message", "was made with other shared points or another method"));
        }
        for sample in &message.samples {
            check_sample(sample.at, sample.value)
                .and(within("noise", sample.noise, VARIANCES))
                .map_err(|e| e.under("message"))?;
        }
        self.hear(message, weight);
        Ok(())
    }

    pub(crate) fn hear(&mut self, message: &Message, weight: f64) {
        self.heard_weight += weight;
        match &mut self.talk {
            Talk::Lidgpr(consensus, _) => consensus.receive(&message.states, weight),
            Talk::Relay(relay) => {
                message.samples.iter().for_each(|&sample| relay.offer(&self.prior, sample, message.from))
            }
        }
    }

    /// Ends the step. The agent gives itself the weight that its neighbours left over.
    pub fn finish_step(&mut self) {
        self.finish_with(1.0 - self.heard_weight);
    }

    pub(crate) fn finish_with(&mut self, own_weight: f64) {
        match &mut self.talk {
            Talk::Lidgpr(consensus, _) => {
                let local = self.local.predict_at(self.setting.shared.iter().copied());
                consensus.advance(&mut self.message.states, own_weight, local, &self.setting.shared);
            }
            Talk::Relay(relay) => relay.settle(&mut self.message.samples),
        }
        self.step += 1;
        (self.heard_weight, self.sampled, self.derived.fresh) = (0.0, false, false);
    }

    /// Its maps, which are worked out only when asked for.
    pub fn predict(&mut self) -> Beliefs<'_> {
        if !self.derived.fresh {
            let gain = self.gain();
            let (local, Derived { fused, fusion, fresh }) = (self.local.predict(), &mut self.derived);
            match &mut self.talk {
                Talk::Lidgpr(..) => fusion.fuse(&self.setting, gain, local, &self.message.states, fused),
                Talk::Relay(relay) => {
                    fused.copy(relay.model.predict());
                    for point in 0..local.mean.len() {
                        if local.variance[point] < fused.variance[point] {
                            (fused.mean[point], fused.variance[point]) = (local.mean[point], local.variance[point]);
                        }
                    }
                }
            }
            *fresh = true;
        }
        Beliefs { local: self.local.prediction(), fused: &self.derived.fused }
    }

    /// The consensus estimate at the shared points. Relay has none.
    pub fn distributed(&self) -> Option<Distributed> {
        matches!(self.talk, Talk::Lidgpr(..)).then(|| Distributed::of(&self.message.states))
    }

    pub(crate) fn gain(&self) -> f64 {
        match self.talk {
            Talk::Lidgpr(_, Gain::Paper) => {
                tuning::printed_gain(&self.prior, &self.setting.noises, self.message.from as usize)
            }
            _ => 1.0,
        }
    }

    /// The σ_f² in use.
    pub(crate) fn signal_variance(&self) -> f64 {
        self.prior.kernel.signal_variance
    }

    /// Its own online estimate of σ_f², floored at the setting's.
    pub(crate) fn proposed_signal_variance(&self) -> f64 {
        self.signal.estimate.max(self.setting.prior.kernel.signal_variance)
    }

    pub(crate) fn retune(&mut self, signal_variance: f64) {
        if signal_variance != self.signal_variance() {
            self.prior.kernel.signal_variance = signal_variance;
            self.local.retune(signal_variance);
            if let Talk::Relay(relay) = &mut self.talk {
                relay.retune(&self.prior);
            }
            self.derived.fresh = false;
        }
    }

    /// For each shared point, whether fusion may use it. Empty under relay.
    pub(crate) fn usable(&mut self) -> &[bool] {
        self.predict();
        &self.derived.fusion.usable
    }

    /// The samples that relay has brought it.
    pub(crate) fn learned(&self) -> &[Learned] {
        if let Talk::Relay(relay) = &self.talk { &relay.learned } else { &[] }
    }
}

fn check_sample(at: [f64; 2], value: f64) -> Result<()> {
    within("x", at[0], COORDINATES).and(within("y", at[1], COORDINATES)).and(within("value", value, VALUES))
}
