//! Algorithm 3: x(t) = A(t−1) x(t−1) + r(t) − r(t−1) at each shared point, for x = (θ, ξ, λ).

use super::config::AgentConfig;
use crate::{
    gp::{Model, Prior},
    world::tiles::{Changes, Moment},
};
use serde::Serialize;

/// Each buffer holds all of θ, then all of ξ, then all of λ.
#[derive(Clone, Debug)]
pub struct Consensus {
    /// r(t)
    signals: Vec<f64>,
    /// The weighted sum of what has been heard, or x(t−1) until the first message of a step.
    inbox: Vec<f64>,
    heard: bool,
    /// When `signals` were taken from the local model.
    taken: Moment,
}

/// What consensus says of the shared points.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Distributed {
    /// θ/ξ
    pub mean: Vec<f64>,
    /// 1/ξ
    pub variance: Vec<f64>,
    /// λ, a tracker that can dip below zero on the way.
    pub average_variance: Vec<f64>,
}

/// θ, ξ and λ.
pub fn thirds(states: &[f64]) -> [&[f64]; 3] {
    let count = states.len() / 3;
    [0, 1, 2].map(|part| &states[part * count..][..count])
}

impl Distributed {
    pub(super) fn of(states: &[f64]) -> Self {
        let [theta, xi, lambda] = thirds(states);
        Self {
            mean: theta.iter().zip(xi).map(|(theta, xi)| theta / xi).collect(),
            variance: xi.iter().map(|xi| 1.0 / xi).collect(),
            average_variance: lambda.to_vec(),
        }
    }
}

impl Consensus {
    /// Starts from the prior's signals, which are also x(0).
    pub fn new(prior: &Prior, shared: usize, now: Moment) -> Self {
        let (variance, precision) = (prior.kernel.signal_variance, 1.0 / prior.kernel.signal_variance);
        let signals: Vec<f64> = [prior.mean * precision, precision, variance]
            .iter()
            .flat_map(|&r| std::iter::repeat_n(r, shared))
            .collect();
        Self { inbox: signals.clone(), signals, heard: false, taken: now }
    }

    pub fn signals(&self) -> &[f64] {
        &self.signals
    }

    /// x(t−1), between steps.
    pub fn previous(&self) -> &[f64] {
        &self.inbox
    }

    /// Adds weighted states to the inbox, from left to right, in as few passes over memory as it can.
    pub fn receive<'a>(&mut self, terms: impl IntoIterator<Item = (&'a [f64], f64)>) {
        let (mut terms, inbox) = (terms.into_iter().fuse(), &mut self.inbox[..]);
        while let Some(a) = terms.next() {
            let heard = std::mem::replace(&mut self.heard, true);
            match (terms.next(), terms.next()) {
                (Some(b), Some(c)) => accumulate(inbox, heard, [a, b, c]),
                (Some(b), None) => accumulate(inbox, heard, [a, b]),
                (None, _) => accumulate(inbox, heard, [a]),
            }
        }
    }

    /// Turns `states` from x(t−1) into x(t). They must have been received already, with the agent's own weight.
    pub fn advance(&mut self, states: &mut Vec<f64>, local: &mut Model, changes: &Changes, config: &AgentConfig) {
        let changed = config.shared_in(changes, std::mem::replace(&mut self.taken, changes.now()));
        let (local, count) = (local.predict_at(changed.clone().map(|[_, point]| point)), config.shared.len());
        let [[theta, xi, lambda], [weighted_means, precisions, variances]] =
            [&mut self.inbox, &mut self.signals].map(|buffer| {
                let (theta, rest) = buffer.split_at_mut(count);
                let (xi, lambda) = rest.split_at_mut(count);
                [theta, xi, &mut lambda[..count]]
            });
        changed.for_each(|[k, point]| {
            // Taking r(t−1) away first leaves a lone agent with exactly r(t).
            let renew = |x: &mut f64, signal: &mut f64, r: f64| *x = (*x - std::mem::replace(signal, r)) + r;
            let precision = 1.0 / local.variance[point];
            renew(&mut theta[k], &mut weighted_means[k], local.mean[point] * precision);
            renew(&mut xi[k], &mut precisions[k], precision);
            renew(&mut lambda[k], &mut variances[k], local.variance[point]);
        });
        self.heard = false;
        std::mem::swap(states, &mut self.inbox);
    }
}

/// Adds the weighted terms to `sums`, or with `keep` false puts them in its place.
fn accumulate<const N: usize>(sums: &mut [f64], keep: bool, terms: [(&[f64], f64); N]) {
    let terms = terms.map(|(states, weight)| (&states[..sums.len()], weight));
    let total = |start: f64, k: usize| terms.iter().fold(start, |sum, (states, weight)| sum + weight * states[k]);
    if keep {
        sums.iter_mut().enumerate().for_each(|(k, sum)| *sum = total(*sum, k));
    } else {
        sums.iter_mut().enumerate().for_each(|(k, sum)| *sum = total(-0.0, k));
    }
}
