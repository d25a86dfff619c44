//! What goes into a regression, and what comes out.

use super::kernel::Kernel;
use crate::world::{Point, squared_distance};
use serde::{Deserialize, Serialize};

/// One noisy measurement, with who took it and when.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    /// Where it was taken, as x and y.
    pub at: Point,
    /// What the sensor read, noise included.
    pub value: f64,
    /// The noise variance, σᵢ², before the model's floor.
    pub noise: f64,
    /// The step in which it was taken, from 1.
    pub step: u32,
    /// The place in the team of the agent that took it.
    pub agent: u32,
}

impl Sample {
    /// Identifies the sample and settles ties: the earlier wins, then the lower agent.
    pub(crate) fn rank(&self) -> (u32, u32) {
        (self.step, self.agent)
    }

    /// The correlation of the field where and when the two were taken.
    pub(crate) fn correlation(&self, other: &Self, kernel: &Kernel) -> f64 {
        kernel.correlation_apart(squared_distance(self.at, other.at), self.step.abs_diff(other.step))
    }
}

/// What is believed before any sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prior {
    pub kernel: Kernel,
    /// μ₀
    pub mean: f64,
}

impl Prior {
    /// A noise variance as the model uses it. The floor is what allows zero noise.
    pub fn floored(&self, noise: f64) -> f64 {
        let floor = 1e-8 * self.kernel.signal_variance;
        if noise > floor { noise } else { floor }
    }

    /// The noise variance of taking the mean over a patch as the value at its centre: 2 (σ_f² − κ(√spread))²/σ_f².
    /// `spread` is the mean squared distance from the centre.
    pub fn patch_noise(&self, spread: f64) -> f64 {
        let lost = if spread > 0.0 { 1.0 - self.kernel.correlation(spread) } else { 0.0 };
        2.0 * self.kernel.signal_variance * lost * lost
    }

    /// Far below any true variance under the noise floor. It only stops rounding from reaching zero.
    pub fn least_variance(&self) -> f64 {
        1e-15 * self.kernel.signal_variance
    }

    /// The regression on one sample, as a function of ρ = k/σ_f²: mean = μ₀ + k (y − μ₀)/(σ_f² + σᵢ²) and
    /// variance = σ_f² − k²/(σ_f² + σᵢ²).
    #[inline]
    pub fn given_one(&self, sample: &Sample) -> impl Fn(f64) -> (f64, f64) + Copy + use<> {
        let mean = self.mean;
        let signal = self.kernel.signal_variance;
        let trust = signal / (signal + self.floored(sample.noise));
        let pull = trust * (sample.value - mean);
        let drop = trust * signal;
        move |correlation| (mean + correlation * pull, signal - correlation * correlation * drop)
    }

    /// What a mean and a variance say of a later time, whose field has the correlation `decay` with theirs.
    #[inline]
    pub fn aged(&self, (mean, variance): (f64, f64), decay: f64) -> (f64, f64) {
        let kept = decay * decay;
        (self.mean + decay * (mean - self.mean), (1.0 - kept) * self.kernel.signal_variance + kept * variance)
    }
}

/// The mean and variance of the latent field at every test point.
///
/// The index of a test point is `row * nx + column`, with row 0 at the lowest y.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Prediction {
    /// The predictive mean.
    pub mean: Vec<f64>,
    /// The predictive variance, without noise.
    pub variance: Vec<f64>,
}

impl Prediction {
    /// A map with these means and variances.
    pub fn new(mean: Vec<f64>, variance: Vec<f64>) -> Self {
        Self { mean, variance }
    }

    pub(crate) fn collect(estimates: impl Iterator<Item = (f64, f64)>) -> Self {
        let (mean, variance) = estimates.unzip();
        Self { mean, variance }
    }

    /// Refuses a map from outside unless it has a finite mean and a positive variance at each of `points` test points.
    pub(crate) fn check(&self, points: usize) -> Result<(), String> {
        for (name, values) in [("mean", &self.mean), ("variance", &self.variance)] {
            if values.len() != points {
                return Err(format!("the {name} has {} values, and there are {points} test points", values.len()));
            }
            if let Some(point) = values.iter().position(|value| !value.is_finite()) {
                return Err(format!("the {name} at test point {point} is {}", values[point]));
            }
        }
        match self.variance.iter().position(|&variance| variance <= 0.0) {
            Some(point) => {
                Err(format!("the variance at test point {point} is {}, and must be positive", self.variance[point]))
            }
            None => Ok(()),
        }
    }

    pub(crate) fn prior(prior: &Prior, points: usize) -> Self {
        Self { mean: vec![prior.mean; points], variance: vec![prior.kernel.signal_variance; points] }
    }

    /// Adds to every variance.
    pub(crate) fn widen(&mut self, more: f64) {
        if more > 0.0 {
            self.variance.iter_mut().for_each(|variance| *variance += more);
        }
    }

    /// Copies `other` without allocating.
    pub(crate) fn copy(&mut self, other: &Self) {
        self.mean.clone_from(&other.mean);
        self.variance.clone_from(&other.variance);
    }

    /// The mean and the variance at one test point.
    #[inline]
    #[doc(hidden)]
    pub fn get(&self, point: usize) -> (f64, f64) {
        (self.mean[point], self.variance[point])
    }

    #[inline]
    pub(crate) fn set(&mut self, point: usize, estimate: (f64, f64)) {
        (self.mean[point], self.variance[point]) = estimate;
    }

    /// Makes room for `points` test points, whose values are yet to be set.
    pub(crate) fn resize(&mut self, points: usize) {
        self.mean.resize(points, 0.0);
        self.variance.resize(points, 0.0);
    }
}
