//! The paper's Algorithms 2 to 4, written plainly, one point at a time.
//!
//! The other files in this folder, and `gp/nearest.rs`, give the same numbers for whole maps by redoing only what a
//! step has changed. `simulation/tests/algorithms.rs` holds them to this file.

use crate::{
    gp::{Prior, Sample, kernel::Kernel},
    world::{Point, squared_distance},
};

/// A mean and a variance.
pub type Estimate = (f64, f64);

/// Algorithm 2: the regression on the agent's nearest sample alone. Of equally near samples the earliest counts.
pub fn local_estimate(prior: &Prior, samples: &[Sample], at: Point) -> Estimate {
    let signal = prior.kernel.signal_variance;
    let Some(sample) = nearest(samples, at, |sample| sample.at) else { return (prior.mean, signal) };
    let covariance = prior.kernel.covariance(at, sample.at);
    let weight = covariance / (signal + prior.floored(sample.noise));
    (prior.mean + weight * (sample.value - prior.mean), signal - weight * covariance)
}

/// Algorithm 3, what an agent puts in at a shared point: r = (mean/variance, 1/variance, variance).
#[inline]
pub fn signals((mean, variance): Estimate) -> [f64; 3] {
    let precision = 1.0 / variance;
    [mean * precision, precision, variance]
}

/// Algorithm 3, one exchange: xᵢ(t) = Σⱼ aᵢⱼ xⱼ(t−1) + rᵢ(t) − rᵢ(t−1).
///
/// `heard` has each aᵢⱼ with its xⱼ(t−1), the agent's own included. The states x = (θ, ξ, λ) start as r, and then
/// follow the team's average of r.
pub fn consensus(heard: &[(f64, [f64; 3])], signals_before: [f64; 3], signals_now: [f64; 3]) -> [f64; 3] {
    [0, 1, 2].map(|part| {
        let mixed: f64 = heard.iter().map(|(weight, states)| weight * states[part]).sum();
        mixed - signals_before[part] + signals_now[part]
    })
}

/// What one agent knows at one shared point.
#[derive(Clone, Copy, Debug)]
pub struct SharedPoint {
    pub at: Point,
    pub local: Estimate,
    /// θ, ξ and λ.
    pub states: [f64; 3],
}

impl SharedPoint {
    /// Algorithm 3, what comes out: the distributed mean θ/ξ and variance 1/ξ.
    pub fn distributed(&self) -> Estimate {
        let [theta, xi, _] = self.states;
        (theta / xi, 1.0 / xi)
    }

    pub fn is_usable(&self) -> bool {
        usability(self.states, self.local.1) == [true; 3]
    }
}

/// Algorithm 4, the three tests of a usable shared point: ξ is positive, and 1/ξ and λ are below the local variance.
#[inline]
pub fn usability([theta, xi, lambda]: [f64; 3], local_variance: f64) -> [bool; 3] {
    // The margin keeps rounding from making a point usable.
    let bar = (1.0 - 1e-9) * local_variance;
    [(xi > 0.0) & xi.is_finite() & theta.is_finite(), xi * bar > 1.0, lambda < bar]
}

/// Algorithm 4: the local estimate at `at`, corrected by what the team adds at the nearest usable shared point.
pub fn fused_estimate(kernel: &Kernel, gain: f64, at: Point, local: Estimate, shared: &[SharedPoint]) -> Estimate {
    let usable = shared.iter().filter(|point| point.is_usable());
    let Some(anchor) = nearest(usable, at, |point| point.at) else { return local };
    let (mean, variance) = local;
    let (anchor_mean, anchor_variance) = anchor.local;
    let (team_mean, team_variance) = anchor.distributed();
    let v =
        gain * kernel.correlation(squared_distance(at, anchor.at)) * variance.min(anchor_variance) / anchor_variance;
    let fused_variance = variance + v * v * (team_variance - anchor_variance);
    // In exact arithmetic the variance is at least v²/ξ. Holding it there keeps rounding from reaching zero.
    (mean + v * (team_mean - anchor_mean), fused_variance.max(v * v * team_variance))
}

fn nearest<'a, T>(items: impl IntoIterator<Item = &'a T>, to: Point, place: impl Fn(&T) -> Point) -> Option<&'a T> {
    let away = |item: &T| squared_distance(place(item), to);
    items.into_iter().min_by(|a, b| away(a).total_cmp(&away(b)))
}
