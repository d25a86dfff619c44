//! The online estimate of σ_f² (the paper's appendix A), and how agents on their own agree on it.

use crate::methods::message::Proposal;

/// A proposal that has not been renewed for this many steps for each agent is dropped: its author may be gone.
const PATIENCE: u32 = 4;

/// A recursive method-of-moments estimate of σ_f²: the running mean of (y − μ₀)² − σᵢ².
#[derive(Clone, Copy, Debug, Default)]
pub struct RunningSignal {
    count: f64,
    pub estimate: f64,
}

impl RunningSignal {
    pub fn update(&mut self, deviation: f64, noise: f64) {
        self.count += 1.0;
        self.estimate += (deviation * deviation - noise - self.estimate) / self.count;
    }
}

/// Maximum consensus at one hop a step. Estimates can fall, so a proposal carries its author and its step.
#[derive(Clone, Copy, Debug, Default)]
pub struct SignalConsensus {
    largest: Option<Proposal>,
    /// The caller has set σ_f² for this step by other means.
    pub overridden: bool,
}

impl SignalConsensus {
    pub fn hear(&mut self, heard: Proposal) {
        let replaces = |held: Proposal| {
            if held.author == heard.author {
                heard.step > held.step
            } else {
                heard.signal_variance > held.signal_variance
            }
        };
        if self.largest.is_none_or(replaces) {
            self.largest = Some(heard);
        }
    }

    /// The largest proposal that it knows at the end of a step, given its own.
    pub fn settle(&mut self, own: Proposal, agents: usize) -> Proposal {
        self.largest = self.largest.filter(|held| own.step.saturating_sub(held.step) <= PATIENCE * agents as u32);
        self.hear(own);
        self.largest.unwrap_or(own)
    }
}
