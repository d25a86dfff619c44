//! Dynamic average consensus: x(t) = A(t−1) · x(t−1) + r(t) − r(t−1), which makes x follow the team's average of r.

use super::{fuser::Heard, local::LocalState, message::Message};
use crate::gp::Prior;

/// While agents learn their first kernels, each step takes this share of the way from x back to r. The share then falls
/// to 0 between these two steps.
const LEAK: f64 = 0.3;
const LEAK_FALLS: f64 = 9.0;
const LEAK_ENDS: f64 = 21.0;
/// In deviations of the prior.
const ABSURD: f64 = 5.0;

/// The states x themselves live in the agent's message. This is the buffer in which the next ones are added up.
#[derive(Clone, Debug)]
pub struct Tracker {
    /// The weighted sum of what has been heard, or x(t−1) until the first message of an exchange.
    inbox: Vec<f64>,
    heard: bool,
}

impl Tracker {
    /// Starts from x(0) = r(0).
    pub fn new(signals: Vec<f64>) -> Self {
        Self { inbox: signals, heard: false }
    }

    /// x(t−1) between exchanges, and x(0) before the first.
    pub fn previous(&self) -> &[f64] {
        &self.inbox
    }

    /// Adds weighted states to the inbox, from left to right, in as few passes over memory as it can.
    pub fn receive(&mut self, heard: Heard) {
        let mut terms = heard.map(|(message, weight)| (&message.states[..], weight)).fuse();
        while let Some(a) = terms.next() {
            let keep = std::mem::replace(&mut self.heard, true);
            match (terms.next(), terms.next()) {
                (Some(b), Some(c)) => accumulate(&mut self.inbox, keep, [a, b, c]),
                (Some(b), None) => accumulate(&mut self.inbox, keep, [a, b]),
                (None, _) => accumulate(&mut self.inbox, keep, [a]),
            }
        }
    }

    /// Turns `states` from x(t−1) into A(t−1) · x(t−1). The caller then adds r(t) − r(t−1).
    pub fn mix(&mut self, states: &mut Vec<f64>) {
        self.heard = false;
        std::mem::swap(states, &mut self.inbox);
    }
}

/// Lets the states forget signals that were made under the first, poor kernels. Unbalanced weights would keep a part of
/// them for ever. All agents use the same share, so balanced weights still keep the team's sums.
pub fn forget_early_kernels(local: &LocalState, message: &mut Message, signals: &[f64]) {
    let share = LEAK * ((LEAK_ENDS - f64::from(local.step)) / (LEAK_ENDS - LEAK_FALLS)).min(1.0);
    let is_first_exchange = message.step < local.step;
    if local.config.reviews.learn_kernel && is_first_exchange && share > 0.0 {
        message.states.iter_mut().zip(signals).for_each(|(state, signal)| *state += share * (signal - *state));
    }
}

/// An agent that remakes its maps takes its old signals back at once. Until consensus has spread that change, the states
/// near it are no sum of any samples, and their mean can be anything. This tells such a mean from the agent's own.
pub fn is_absurd(prior: &Prior, team_mean: f64, own_mean: f64) -> bool {
    (team_mean - own_mean).abs() > ABSURD * prior.kernel.signal_variance.sqrt()
}

/// What an explanation says in place of a formula there.
pub const SETTLING: &str = "A robot has remade its maps, and consensus has not caught up here. Until it does, this one goes by its own samples.";

/// Replaces one signal by its new value, and adds the change to its state.
#[inline]
pub fn renew(state: &mut f64, signal: &mut f64, new: f64) {
    // Taking r(t−1) away first leaves a lone agent with exactly r(t).
    *state = (*state - std::mem::replace(signal, new)) + new;
}

/// Adds the weighted terms to `sums`, or with `keep` false puts them in its place.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn accumulate<const N: usize>(sums: &mut [f64], keep: bool, terms: [(&[f64], f64); N]) {
    let terms = terms.map(|(states, weight)| (&states[..sums.len()], weight));
    for k in 0..sums.len() {
        let start = if keep { sums[k] } else { -0.0 };
        sums[k] = terms.iter().fold(start, |sum, (states, weight)| sum + weight * states[k]);
    }
}
