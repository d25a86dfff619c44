//! Gaussian process regression on the test points, one sample at a time.

mod batch;
pub mod factor;
pub mod fit;
pub mod full;
pub mod kernel;
pub mod likelihood;
pub mod nearest;
mod neighbours;
mod pairs;
mod sites;
#[cfg(test)]
mod tests;

use crate::world::{Point, grid::Grid};
use full::Full;
use kernel::Kernel;
use nearest::Nearest;
use neighbours::Neighbours;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// One noisy measurement, with who took it and when.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    pub at: Point,
    pub value: f64,
    /// The noise variance, σᵢ², before the model's floor.
    pub noise: f64,
    pub step: u32,
    pub agent: u32,
}

impl Sample {
    /// Identifies the sample and settles ties: the earlier wins, then the lower agent.
    pub fn rank(&self) -> (u32, u32) {
        (self.step, self.agent)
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

    /// Far below any true variance under the noise floor. It only stops rounding from reaching zero.
    fn least_variance(&self) -> f64 {
        1e-15 * self.kernel.signal_variance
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
    pub(crate) fn prior(prior: &Prior, points: usize) -> Self {
        Self { mean: vec![prior.mean; points], variance: vec![prior.kernel.signal_variance; points] }
    }

    /// Copies `other` without allocating.
    pub(crate) fn copy(&mut self, other: &Self) {
        self.mean.clone_from(&other.mean);
        self.variance.clone_from(&other.variance);
    }
}

/// Which samples a prediction uses.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Local {
    Nearest {},
    Neighbours { count: usize },
    Full {},
}

/// A regression of any of the three kinds.
#[derive(Clone, Debug)]
pub enum Model {
    Nearest(Nearest),
    Neighbours(Neighbours),
    Full(Full),
}

impl Model {
    pub fn new(kind: Local, grid: &Arc<Grid>, prior: Prior) -> Self {
        match kind {
            Local::Nearest {} => Self::Nearest(Nearest::new(grid.clone(), prior)),
            Local::Neighbours { count } => Self::Neighbours(Neighbours::new(grid.clone(), prior, count)),
            Local::Full {} => Self::Full(Full::new(grid.clone(), prior)),
        }
    }

    /// Returns the tiles outside which the prediction is as it was, or `None` if it may have changed anywhere.
    pub fn learn(&mut self, sample: Sample) -> Option<&[usize]> {
        match self {
            Self::Nearest(model) => Some(model.learn(sample)),
            Self::Neighbours(model) => Some(model.learn(sample)),
            Self::Full(model) => {
                model.learn(sample);
                None
            }
        }
    }

    /// A copy for a checkpoint, which is of no use until [`Self::unpack`].
    pub fn packed(&self) -> Self {
        if let Self::Nearest(model) = self { Self::Nearest(model.packed()) } else { self.clone() }
    }

    pub fn unpack(&mut self) {
        if let Self::Nearest(model) = self {
            model.unpack();
        }
    }

    /// Predicts from now on as if σ_f² had always been `signal_variance`.
    pub fn retune(&mut self, signal_variance: f64) {
        match self {
            Self::Nearest(model) => model.retune(signal_variance),
            Self::Neighbours(model) => model.retune(signal_variance),
            Self::Full(model) => model.retune(signal_variance),
        }
    }

    /// The prediction, up to date at `points` and possibly stale elsewhere.
    pub fn predict_at(&mut self, points: impl Iterator<Item = usize>) -> &Prediction {
        if let Self::Neighbours(model) = self {
            model.refresh(points);
        }
        self.prediction()
    }

    pub fn predict(&mut self) -> &Prediction {
        let stale = if let Self::Neighbours(model) = self { model.len() } else { 0 };
        self.predict_at(0..stale)
    }

    /// The prediction as last worked out, which [`Self::predict`] brings up to date.
    pub fn prediction(&self) -> &Prediction {
        match self {
            Self::Nearest(model) => model.prediction(),
            Self::Neighbours(model) => model.prediction(),
            Self::Full(model) => model.prediction(),
        }
    }

    /// The samples behind the prediction at one test point. Averaged repeats count as one.
    pub fn evidence(&self, point: usize) -> Vec<Sample> {
        match self {
            Self::Nearest(model) => model.evidence(point).into_iter().collect(),
            Self::Neighbours(model) => model.evidence(point),
            Self::Full(model) => model.samples().to_vec(),
        }
    }
}
