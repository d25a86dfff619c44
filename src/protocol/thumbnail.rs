//! Maps at one byte a test point, which is all that the projector needs to draw and score them.

use super::{arena::POINTS, wire::Bytes};
use crate::gp::Prediction;
use serde::{Deserialize, Serialize};

/// Means and the true field run this far either side of zero, which is over five prior deviations.
const REACH: f64 = 5.1;

/// A level from 0 to 255 for each test point.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Bytes")]
pub struct Levels(Bytes);

impl TryFrom<Bytes> for Levels {
    type Error = String;

    fn try_from(bytes: Bytes) -> Result<Self, String> {
        match bytes.0.len() {
            POINTS => Ok(Self(bytes)),
            length => Err(format!("a map has {POINTS} bytes, and this has {length}")),
        }
    }
}

impl Levels {
    fn of_shares(shares: impl Iterator<Item = f64>) -> Self {
        Self(Bytes(shares.map(|share| (255.0 * share).round() as u8).collect()))
    }

    fn shares(&self) -> impl Iterator<Item = f64> {
        self.0.0.iter().map(|&level| f64::from(level) / 255.0)
    }

    pub fn of_values(values: &[f64]) -> Self {
        Self::of_shares(values.iter().map(|value| (value / REACH + 1.0) / 2.0))
    }

    pub fn values(&self) -> Vec<f64> {
        self.shares().map(|share| (2.0 * share - 1.0) * REACH).collect()
    }

    /// The test point with the highest value, or the one in the middle of several that share it.
    pub fn peak(&self) -> usize {
        let top = self.0.0.iter().max();
        let level: Vec<usize> = (0..POINTS).filter(|&point| self.0.0.get(point) == top).collect();
        level[level.len() / 2]
    }

    pub fn squared_error(&self, truth: &[f64]) -> f64 {
        self.values().iter().zip(truth).map(|(value, truth)| (value - truth).powi(2)).sum::<f64>() / POINTS as f64
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Thumbnail {
    pub mean: Levels,
    /// As a share of the prior's.
    variance: Levels,
}

impl Thumbnail {
    pub fn new(map: &Prediction, signal_variance: f64) -> Self {
        let variance = Levels::of_shares(map.variance.iter().map(|variance| variance / signal_variance));
        Self { mean: Levels::of_values(&map.mean), variance }
    }

    /// The map, for a prior variance of 1.
    pub fn prediction(&self) -> Prediction {
        Prediction { mean: self.mean.values(), variance: self.variance.shares().collect() }
    }
}
