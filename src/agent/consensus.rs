//! Algorithm 3: x(t) = A(t−1) x(t−1) + r(t) − r(t−1) at each shared point, for x = (θ, ξ, λ).

use crate::gp::{Prediction, Prior};
use serde::Serialize;

/// Each buffer holds all of θ, then all of ξ, then all of λ.
#[derive(Clone, Debug)]
pub struct Consensus {
    /// r(t)
    signals: Vec<f64>,
    /// The weighted sum of what has been heard, or x(t−1) until the first message of a step.
    inbox: Vec<f64>,
    heard: bool,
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
    pub fn new(prior: &Prior, shared: usize) -> Self {
        let (variance, precision) = (prior.kernel.signal_variance, 1.0 / prior.kernel.signal_variance);
        let signals: Vec<f64> = [prior.mean * precision, precision, variance]
            .iter()
            .flat_map(|&r| std::iter::repeat_n(r, shared))
            .collect();
        Self { inbox: signals.clone(), signals, heard: false }
    }

    pub fn signals(&self) -> &[f64] {
        &self.signals
    }

    /// x(t−1), between steps.
    pub fn previous(&self) -> &[f64] {
        &self.inbox
    }

    pub fn receive(&mut self, states: &[f64], weight: f64) {
        if std::mem::replace(&mut self.heard, true) {
            self.inbox.iter_mut().zip(states).for_each(|(sum, x)| *sum += weight * x);
        } else {
            self.inbox.iter_mut().zip(states).for_each(|(sum, x)| *sum = weight * x);
        }
    }

    /// Turns `states` from x(t−1) into x(t).
    pub fn advance(&mut self, states: &mut Vec<f64>, own_weight: f64, local: &Prediction, shared: &[usize]) {
        if !std::mem::take(&mut self.heard) {
            self.inbox.fill(0.0);
        }
        // Taking r(t−1) away first leaves a lone agent with exactly r(t).
        for ((sum, x), r) in self.inbox.iter_mut().zip(&*states).zip(&self.signals) {
            *sum = (*sum + own_weight * x) - r;
        }
        let (weighted_means, rest) = self.signals.split_at_mut(shared.len());
        let (precisions, variances) = rest.split_at_mut(shared.len());
        for (((&point, weighted_mean), precision), variance) in
            shared.iter().zip(weighted_means).zip(precisions).zip(variances)
        {
            *variance = local.variance[point];
            *precision = 1.0 / *variance;
            *weighted_mean = local.mean[point] * *precision;
        }
        self.inbox.iter_mut().zip(&self.signals).for_each(|(sum, r)| *sum += r);
        std::mem::swap(states, &mut self.inbox);
    }
}
