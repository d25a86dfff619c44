//! A Cholesky factor of K + noise that grows by a row with each sample.

use super::{
    Prior, Sample,
    kernel::{Kernel, correlate_all, correlate_in_space},
};
use crate::{
    numerics::linalg::{dot, forward_substitute, inverse_rows, row_start},
    parallel,
    world::squared_distance,
};
use std::ops::Range;

/// Rows that are worked out together, and those of them that one core takes. What a block's rows need of each other is
/// left to one core.
const BLOCK: usize = 32;
const PART: usize = 16;

/// The covariance of each sample with the last, as [`Kernel::blurred`] gives it for their spreads.
fn covariances(kernel: &Kernel, samples: &[Sample], spreads: &[f64], row: &mut [f64]) {
    let last = &samples[samples.len() - 1];
    let spread = spreads[samples.len() - 1];
    let shares: Vec<f64> = spreads[..samples.len()].iter().map(|other| 1.0 / kernel.blurring(spread + other)).collect();
    for (entry, (other, share)) in row.iter_mut().zip(samples.iter().zip(&shares)) {
        *entry = squared_distance(other.at, last.at) * share;
    }
    if kernel.time_scale.is_some() {
        correlate_all(
            kernel,
            row,
            &Vec::from_iter(samples.iter().map(|other| f64::from(other.step.abs_diff(last.step)))),
        );
    } else {
        correlate_in_space(kernel, row);
    }
    row.iter_mut().zip(shares).for_each(|(entry, share)| *entry *= kernel.signal_variance * share);
}

/// L with L Lᵀ = K + noise, packed by rows, and α = L⁻¹(y − μ₀).
#[derive(Clone, Debug, Default)]
pub struct Factor {
    /// Row i has i + 1 entries, and holds 1/Lᵢᵢ in place of the diagonal.
    packed: Vec<f64>,
    pub whitened: Vec<f64>,
}

impl Factor {
    /// The number of samples in it.
    pub fn len(&self) -> usize {
        self.whitened.len()
    }

    /// Keeps the first `count` samples.
    pub fn truncate(&mut self, count: usize) {
        self.packed.truncate(row_start(count));
        self.whitened.truncate(count);
    }

    /// Row `index` of L up to the diagonal, and 1/Lᵢᵢ.
    pub fn row(&self, index: usize) -> (&[f64], f64) {
        let row = &self.packed[row_start(index)..];
        (&row[..index], row[index])
    }

    /// Adds `sample`, given its covariances with the samples before it. Returns the new [`Self::row`].
    #[cfg(any(test, feature = "formats"))]
    pub fn extend(&mut self, prior: &Prior, sample: &Sample, covariances: impl Iterator<Item = f64>) -> (&[f64], f64) {
        let index = self.len();
        self.packed.extend(covariances);
        self.packed.push(prior.kernel.signal_variance);
        self.finish_row(prior, sample, 0);
        self.row(index)
    }

    /// Rows of L⁻¹, each up to its diagonal.
    pub fn inverse_rows(&self, rows: Range<usize>) -> Vec<Vec<f64>> {
        inverse_rows(&self.packed, rows)
    }

    /// Adds the samples that it lacks, of which it has the first [`Self::len`]. How many come together changes no
    /// bit. `spreads` are those of the samples' patches.
    pub fn extend_to(&mut self, prior: &Prior, samples: &[Sample], spreads: &[f64]) {
        while self.len() < samples.len() {
            self.add_block(prior, &samples[..samples.len().min(self.len() + BLOCK)], spreads);
        }
    }

    fn add_block(&mut self, prior: &Prior, samples: &[Sample], spreads: &[f64]) {
        let known = self.len();
        let entries = row_start(samples.len());
        if entries > self.packed.capacity() {
            // The factor is most of a large model, so doubling its room would all but double the model.
            self.packed.reserve_exact(entries + entries / 8 - self.packed.len());
        }
        self.packed.resize(entries, 0.0);
        let (old, mut rest) = self.packed.split_at_mut(row_start(known));
        let mut rows: Vec<&mut [f64]> =
            (known..samples.len()).filter_map(|index| rest.split_off_mut(..index + 1)).collect();
        parallel::for_each(rows.len() > PART && parallel::is_under_way(), rows.chunks_mut(PART), |rows| {
            rows.iter_mut().for_each(|row| covariances(&prior.kernel, &samples[..row.len()], spreads, row));
            forward_substitute(old, 0, known, rows);
        });
        samples[known..].iter().for_each(|sample| self.finish_row(prior, sample, known));
    }

    /// Completes the next row, which holds covariances from entry `solved` on, up to the diagonal.
    fn finish_row(&mut self, prior: &Prior, sample: &Sample, solved: usize) {
        let index = self.len();
        let (earlier, rest) = self.packed.split_at_mut(row_start(index));
        let (row, diagonal) = rest.split_at_mut(index);
        forward_substitute(earlier, solved, index, &mut [&mut *row]);
        // The latent variance here cannot be negative, whatever rounding says.
        let pivot = (diagonal[0] - dot(row, row)).max(0.0) + prior.floored(sample.noise);
        diagonal[0] = 1.0 / pivot.sqrt();
        self.whitened.push((sample.value - prior.mean - dot(row, &self.whitened)) * diagonal[0]);
    }

    /// The mean and variance at a point, from its covariances with the samples, which are overwritten.
    pub fn predict(&self, prior: &Prior, covariances: &mut [f64]) -> (f64, f64) {
        forward_substitute(&self.packed, 0, covariances.len(), &mut [&mut *covariances]);
        let variance = prior.kernel.signal_variance - dot(covariances, covariances);
        (prior.mean + dot(covariances, &self.whitened), variance.max(prior.least_variance()))
    }
}
