//! What some samples in one cell amount to, and how such summaries are merged and told apart.

use crate::{
    gp::{Prior, Sample},
    world::Point,
};

/// Below this share of a summary's weight, a difference between two summaries is only rounding.
const LEAST_NEWS: f64 = 1e-9;

/// Weighted means over samples, each with the weight 1/σᵢ². The default stands for no sample.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Summary {
    /// Σ 1/σᵢ². Where the field changes, older samples have lost some of theirs.
    pub weight: f64,
    /// The mean of y − μ₀.
    pub value: f64,
    /// From the cell's shared point, which keeps map coordinates precise.
    pub centroid: Point,
    /// The mean squared distance from the centroid.
    pub spread: f64,
    /// The step of the last sample, as of which the rest holds.
    pub step: u32,
}

/// Weighted sums of 1, the value, x, y and x² + y². Unlike means, they can be added and subtracted.
type Sums = [f64; 5];

impl Summary {
    pub fn of_sample(prior: &Prior, sample: &Sample, origin: Point) -> Self {
        let weight = 1.0 / prior.floored(sample.noise);
        let centroid = [0, 1].map(|k| sample.at[k] - origin[k]);
        Self { weight, value: sample.value - prior.mean, centroid, spread: 0.0, step: sample.step }
    }

    /// As of a later step. With g = exp(−Δt/τ), the value becomes value/g and its noise (noise + σ_f²(1 − g²))/g². In
    /// sums nothing is divided by g, so an old summary fades to zero.
    fn sums_at(&self, prior: &Prior, step: u32) -> Sums {
        let g = prior.kernel.decay(step - self.step);
        let faded = g * self.weight / (1.0 + self.weight * prior.kernel.signal_variance * (1.0 - g * g));
        let weight = g * faded;
        let [x, y] = self.centroid;
        [weight, faded * self.value, weight * x, weight * y, weight * (self.spread + x * x + y * y)]
    }

    fn of_sums([weight, value, x, y, squares]: Sums, step: u32) -> Self {
        let [value, x, y, squares] = [value, x, y, squares].map(|sum| sum / weight);
        Self { weight, value, centroid: [x, y], spread: (squares - x * x - y * y).max(0.0), step }
    }

    /// The summary of the samples of both.
    pub fn merged(&self, other: &Self, prior: &Prior) -> Self {
        if self.weight == 0.0 {
            return *other;
        }
        let step = self.step.max(other.step);
        let [ours, theirs] = [self, other].map(|summary| summary.sums_at(prior, step));
        Self::of_sums(std::array::from_fn(|k| ours[k] + theirs[k]), step)
    }

    /// What has been merged into `earlier` to give this, unless that is next to nothing.
    pub fn news_since(&self, earlier: &Self, prior: &Prior) -> Option<Self> {
        let [now, before] = [self, earlier].map(|summary| summary.sums_at(prior, self.step));
        let news: Sums = std::array::from_fn(|k| now[k] - before[k]);
        (news[0] > LEAST_NEWS * self.weight).then(|| Self::of_sums(news, self.step))
    }

    /// The variance that the field at the centroid has left at `step`, as a share of σ_f², given these samples alone.
    pub fn doubt(&self, prior: &Prior, step: u32) -> f64 {
        1.0 / (1.0 + prior.kernel.signal_variance * self.sums_at(prior, step.max(self.step))[0])
    }

    /// The noise of taking all its samples as one at the centroid: 1/weight + 2 (σ_f² − κ(√spread))²/σ_f². The second
    /// term allows for the field's curve between them.
    pub fn noise(&self, prior: &Prior) -> f64 {
        1.0 / self.weight + prior.patch_noise(self.spread)
    }

    /// As one observation for a model. Its `agent` is the cell, which settles ties.
    pub fn observation(&self, prior: &Prior, cell: usize, origin: Point) -> Sample {
        let at = [0, 1].map(|k| origin[k] + self.centroid[k]);
        Sample { at, value: prior.mean + self.value, noise: self.noise(prior), step: self.step, agent: cell as u32 }
    }
}
