//! What a program on a robot calls. All input is checked, and a refusal leaves the agent as it was.

use super::{
    checks,
    config::AgentConfig,
    kernel::AgentKernel,
    signal::SignalConsensus,
    stamps::{Stamps, fingerprint},
    state::Agent,
};
use crate::{
    error::{Error, Result, count_within, each, length, within},
    methods::{
        fuser::Distributed,
        message::{LARGEST_STATE, Message, Proposal, check_sample, check_version},
        report::Report,
    },
};

impl Agent {
    /// The agent in place `index` of the team that `config` describes, before its first step.
    pub fn new(config: &AgentConfig, index: usize) -> Result<Self> {
        let team = config.check()?;
        count_within("agent", index, [0, team.noises.len() - 1])?;
        let mut agent = Self::start(config.method, config.method.start(&team), &team, index);
        agent.message.config = fingerprint(config.method, &team);
        agent.stamps = Some(Stamps::new(team.noises.len()));
        agent.signal_consensus = config.online_signal_variance.then(SignalConsensus::default);
        agent.check_method()?;
        Ok(agent)
    }

    /// An agent that rejoins its team after `steps` steps, as after a reboot. It is as if it had heard nobody, and had
    /// taken `samples`: each a step from 1, a position and a value, in rising order of step.
    pub fn resume(
        config: &AgentConfig,
        index: usize,
        steps: usize,
        samples: &[(usize, [f64; 2], f64)],
    ) -> Result<Self> {
        count_within("steps", steps, [0, 100 * checks::STEPS])?;
        let mut agent = Self::new(config, index)?;
        for (place, &(step, at, value)) in samples.iter().enumerate() {
            let fits = count_within("step", step, [agent.step() + 1, steps]).and(check_sample(at, value));
            fits.map_err(|error| error.under(&format!("samples[{place}]")))?;
            agent.catch_up(step - 1);
            agent.learn(at, value);
            agent.finish_step();
        }
        agent.catch_up(steps);
        Ok(agent)
    }

    /// Finishes steps without a sample or a message until it has finished `steps`.
    pub(crate) fn catch_up(&mut self, steps: usize) {
        (self.step()..steps).for_each(|_| self.finish_step());
    }

    /// Has it take any well-formed message at any time, as programs written for `Scenario::agent` expect.
    pub(crate) fn without_stamps(self) -> Self {
        Self { stamps: None, ..self }
    }

    /// The number of steps that it has finished.
    pub fn step(&self) -> usize {
        self.steps as usize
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

    /// What it has to say since it last finished a step or an exchange.
    pub fn message(&self) -> &Message {
        &self.message
    }

    /// Takes a neighbour's message with the consensus weight aᵢⱼ, which relay and pool ignore.
    ///
    /// A message that is repeated, stale, early or from another configuration is refused with [`Error::Message`]. It is
    /// safe to drop it and go on, as if it had been lost. An agent from [`Scenario::agent`](crate::Scenario::agent) makes
    /// none of these four checks.
    pub fn receive(&mut self, message: &Message, weight: f64) -> Result<()> {
        within("weight", weight, [0.0, 1.0])?;
        self.stamps.iter().try_for_each(|stamps| stamps.check(self.method, &self.message, message))?;
        self.check_payload(message).map_err(|error| error.under("message"))?;
        if self.method.about().uses_weights && self.heard_weight + weight > 1.0 + 1e-9 {
            return Err(Error::invalid("weight", "takes the sum of this step's weights past 1"));
        }
        self.heard_weight += weight;
        self.stamps.iter_mut().for_each(|stamps| stamps.note(message));
        if let (Some(consensus), Some(proposal)) = (&mut self.signal_consensus, message.proposal) {
            consensus.hear(proposal);
        }
        self.reviewer.iter_mut().for_each(|reviewer| reviewer.hear(message));
        self.fuser.receive(&self.local, &mut std::iter::once((message, weight)));
        self.fused.fresh = false;
        Ok(())
    }

    /// Refuses what no teammate could have sent, whenever it came and whoever this agent is.
    #[cfg(feature = "cli")]
    pub(crate) fn check_contents(&self, message: &Message) -> Result<()> {
        if message.version == 0 || message.config != self.message.config {
            return Err(Error::Message { from: message.sender(), fault: crate::error::MessageFault::Mismatched });
        }
        self.check_payload(message).map_err(|error| error.under("message"))
    }

    fn check_payload(&self, message: &Message) -> Result<()> {
        check_version(message.version)?;
        if !message.states.iter().all(|state| state.abs() <= LARGEST_STATE) {
            return Err(Error::invalid("states", "must all be finite, and at most 1e100 in size"));
        }
        if let Some(proposal) = message.proposal {
            within("proposal.signal_variance", proposal.signal_variance, [checks::SIGNAL_VARIANCE[0], 1e31])?;
            count_within("proposal.step", proposal.step as usize, [0, message.step as usize])?;
        }
        length("reports", message.reports.len(), [0, Report::MOST_IN_A_MESSAGE])?;
        each("reports", &message.reports, |report| report.check(self.local.config.noises.len(), message.step))?;
        self.fuser.check(&self.local.config, &self.message, message)
    }

    /// Ends the step. The agent gives itself the weight that its neighbours left over.
    pub fn finish_step(&mut self) {
        self.hear_itself();
        let author = self.message.from;
        let step = self.steps + 1;
        let agents = self.local.config.noises.len();
        let own = Proposal { signal_variance: self.proposed_signal_variance(), author, step };
        if let Some(consensus) = &mut self.signal_consensus {
            let largest = consensus.settle(own, agents);
            let overridden = std::mem::take(&mut consensus.overridden);
            self.message.proposal = Some(largest);
            if !overridden {
                self.retune(largest.signal_variance);
            }
        }
        self.close_step();
    }

    /// Ends a further exchange of messages within the step just finished: no sample is taken and nothing ages. A radio
    /// that is quicker than the sensor can make several of these between samples.
    pub fn finish_exchange(&mut self) -> Result<()> {
        if self.sampled {
            return Err(Error::invalid("finish_exchange", "a sample has begun a new step; call finish_step"));
        }
        self.hear_itself();
        self.close_round();
        Ok(())
    }

    fn hear_itself(&mut self) {
        if self.method.about().uses_weights {
            self.fuser.receive(&self.local, &mut std::iter::once((&self.message, 1.0 - self.heard_weight)));
        }
    }

    /// Fails if a hook of its [`CustomMethod`](crate::CustomMethod) has. From then on the agent sends nothing, and its
    /// fused map is its local one. A built-in method never fails.
    pub fn check_method(&self) -> Result<()> {
        self.fuser.failure().cloned().map_or(Ok(()), Err)
    }

    /// LiDGPR's consensus estimate at the shared points. Other methods have none.
    pub fn distributed(&self) -> Option<Distributed> {
        self.fuser.distributed(&self.message)
    }

    /// The kernel and μ₀ behind its maps.
    pub fn kernel(&self) -> AgentKernel {
        AgentKernel::new(self.local.prior, self.roughness())
    }

    /// The places of the agents whose sensors it takes to be faulty, in rising order. It may be one of them itself.
    pub fn suspects(&self) -> &[usize] {
        self.reviewer.as_ref().map_or(&[], |reviewer| &reviewer.suspects)
    }

    /// The σ_f² in use.
    pub fn signal_variance(&self) -> f64 {
        self.local.prior.kernel.signal_variance
    }

    /// Its own online estimate of σ_f², which is never below the configured one.
    pub fn proposed_signal_variance(&self) -> f64 {
        self.signal.estimate.max(self.local.config.prior.kernel.signal_variance)
    }

    /// Predicts as if σ_f² had always been this. With online estimation it holds for this step only, which lets a team
    /// agree on the largest proposal within a step, as the paper and the simulation do.
    pub fn set_signal_variance(&mut self, signal_variance: f64) -> Result<()> {
        within("signal_variance", signal_variance, checks::SIGNAL_VARIANCE)?;
        if self.local.config.reviews.learn_kernel {
            return Err(Error::invalid("signal_variance", "cannot be set for an agent that learns its kernel"));
        }
        self.signal_consensus.iter_mut().for_each(|consensus| consensus.overridden = true);
        self.retune(signal_variance);
        Ok(())
    }
}
