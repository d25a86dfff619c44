//! An agent's state, and the steps that a simulation drives it through. Nothing here checks its input.

use super::{
    review::Reviewer,
    signal::{RunningSignal, SignalConsensus},
    stamps::Stamps,
};
use crate::{
    gp::{Prediction, Sample},
    methods::{Method, config::TeamConfig, fuser::Fuser, local::LocalState, message::Message, setup::Setup},
    scoring::KeptSums,
};
use std::sync::Arc;

/// One learner, with no handle on the field or on another agent.
///
/// In each step, pass it the neighbours' messages from the step before and its own sample, if it has one. Then finish
/// the step, and send its new message.
///
/// ```
/// use lidgpr::{Agent, AgentConfig, Message};
///
/// # fn main() -> Result<(), lidgpr::Error> {
/// let config = AgentConfig::new([0.0, 10.0], [0.0, 10.0], [41, 41], &[0.1, 0.1]);
/// let (mut here, mut there) = (Agent::new(&config, 0)?, Agent::new(&config, 1)?);
///
/// there.observe([10.0, 0.0], 0.8)?;
/// there.finish_step();
/// here.finish_step();
///
/// let packet = there.message().to_bytes();
/// here.receive(&Message::from_bytes(&packet)?, 0.5)?;
/// here.observe([1.0, 1.0], -0.3)?;
/// here.finish_step();
///
/// // Test point 40 is the corner (10, 0), where only the other agent has been.
/// let beliefs = here.predict();
/// assert!(beliefs.fused.variance[40] < 0.9 * beliefs.local.variance[40]);
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct Agent {
    pub(super) method: Method,
    pub(super) local: LocalState,
    pub(super) fuser: Box<dyn Fuser>,
    pub(super) message: Message,
    /// The steps finished.
    pub(super) steps: u32,
    /// In the exchange in progress.
    pub(super) heard_weight: f64,
    pub(super) sampled: bool,
    pub(super) signal: RunningSignal,
    /// For an agent outside a simulation that estimates σ_f² online.
    pub(super) signal_consensus: Option<SignalConsensus>,
    /// For an agent that refuses untimely messages.
    pub(super) stamps: Option<Stamps>,
    /// For an agent that learns the kernel or screens for faults.
    pub(super) reviewer: Option<Box<Reviewer>>,
    pub(super) fused: FusedMap,
    pub(super) kept_sums: KeptSums,
}

/// The fused map, kept until the agent changes. A copy starts empty, which keeps checkpoints small.
#[derive(Debug, Default)]
pub struct FusedMap {
    pub map: Prediction,
    /// The local map with the roughness added, if there is any.
    pub rough_local: Prediction,
    pub fresh: bool,
}

impl Clone for FusedMap {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Agent {
    /// The agents in these places, before their first step.
    pub(crate) fn team(method: Method, config: &Arc<TeamConfig>, places: std::ops::Range<usize>) -> Vec<Self> {
        let fuser = method.start(config);
        places.map(|index| Self::start(method, fuser.clone(), config, index)).collect()
    }

    pub(super) fn start(method: Method, mut fuser: Box<dyn Fuser>, config: &Arc<TeamConfig>, index: usize) -> Self {
        let mut local = LocalState::new(config, index);
        let mut message = Message::empty(index as u32);
        fuser.first_message(&mut local, &mut message);
        let reviewer =
            config.reviews.any().then(|| Box::new(Reviewer::new(config, index, fuser.team_model().is_some())));
        Self {
            method,
            local,
            fuser,
            message,
            steps: 0,
            heard_weight: 0.0,
            sampled: false,
            signal: RunningSignal::default(),
            signal_consensus: None,
            stamps: None,
            reviewer,
            fused: FusedMap::default(),
            kept_sums: KeptSums::default(),
        }
    }

    pub(crate) fn setup(&self) -> Setup {
        Setup::of(&self.local)
    }

    pub(crate) fn method(&self) -> Method {
        self.method
    }

    pub(crate) fn config(&self) -> &Arc<TeamConfig> {
        &self.local.config
    }

    pub(crate) fn learn(&mut self, at: [f64; 2], value: f64) -> Sample {
        let noise = self.local.config.noises[self.local.index];
        let step = self.steps + 1;
        let sample = Sample { at, value, noise, step, agent: self.local.index as u32 };
        self.local.set_step(step);
        self.signal.update(value - self.local.prior.mean, noise);
        if let Some(reviewer) = &mut self.reviewer {
            reviewer.observe(&mut self.local, &mut *self.fuser, sample);
        } else {
            self.local.learn(sample);
            self.fuser.observe(&self.local, sample);
        }
        self.sampled = true;
        self.fused.fresh = false;
        sample
    }

    /// Swaps its message with another, so that a team can read all messages while each agent changes.
    pub(crate) fn swap_message(&mut self, other: &mut Message) {
        std::mem::swap(&mut self.message, other);
    }

    /// Takes all the messages of one exchange with their weights, and its own. Its own may have been swapped out.
    pub(crate) fn hear<'a>(&mut self, heard: impl Iterator<Item = (&'a Message, f64)>, own: (&'a Message, f64)) {
        let heard = heard.inspect(|(message, _)| self.reviewer.iter_mut().for_each(|reviewer| reviewer.hear(message)));
        self.fuser.receive(&self.local, &mut heard.chain(self.method.about().uses_weights.then_some(own)));
        self.fused.fresh = false;
    }

    /// Ends a step in which it has heard itself.
    pub(crate) fn close_step(&mut self) {
        self.steps += 1;
        self.local.set_step(self.steps);
        if let Some(reviewer) = &mut self.reviewer {
            reviewer.gather(&mut self.local, &mut *self.fuser);
            if reviewer.review(&mut self.local, &mut *self.fuser) {
                self.kept_sums = KeptSums::default();
            }
        }
        self.send();
        self.message.step = self.steps;
        self.message.round = 0;
        self.sampled = false;
    }

    /// Ends a further exchange in the same step.
    pub(crate) fn close_round(&mut self) {
        self.send();
        self.message.round += 1;
    }

    fn send(&mut self) {
        self.fuser.send(&mut self.local, &mut self.message);
        if let Some(reviewer) = &mut self.reviewer {
            reviewer.gather(&mut self.local, &mut *self.fuser);
            reviewer.add_reports(&mut self.message);
        }
        self.heard_weight = 0.0;
        self.fused.fresh = false;
    }

    pub(crate) fn retune(&mut self, signal_variance: f64) {
        if signal_variance != self.local.prior.kernel.signal_variance {
            self.local.retune(signal_variance);
            self.fuser.retune(&self.local);
            self.fused.fresh = false;
        }
    }

    /// A copy for a checkpoint, which is of no use until [`Self::unpack`].
    pub(crate) fn packed(&self) -> Self {
        let message = self.message.clone();
        let stamps = self.stamps.clone();
        Self {
            local: self.local.packed(),
            fuser: self.fuser.packed(),
            message,
            stamps,
            reviewer: self.reviewer.clone(),
            fused: FusedMap::default(),
            kept_sums: KeptSums::default(),
            ..*self
        }
    }

    pub(crate) fn unpack(&mut self) {
        self.local.model.unpack();
        self.fuser.unpack();
    }
}
