//! A Cholesky factor of K + noise that grows by a row with each sample.

use super::{Prior, Sample};

/// L with L Lᵀ = K + noise, packed by rows, and α = L⁻¹(y − μ₀).
#[derive(Clone, Debug, Default)]
pub struct Factor {
    /// Row i has i + 1 entries, and holds 1/Lᵢᵢ in place of the diagonal.
    packed: Vec<f64>,
    pub whitened: Vec<f64>,
}

impl Factor {
    /// Keeps the first `count` samples.
    pub fn truncate(&mut self, count: usize) {
        self.packed.truncate(count * (count + 1) / 2);
        self.whitened.truncate(count);
    }

    /// Adds `sample`, given its covariances with the samples before it. Returns the new row of L and 1/Lᵢᵢ.
    pub fn extend(&mut self, prior: &Prior, sample: &Sample, covariances: impl Iterator<Item = f64>) -> (&[f64], f64) {
        let start = self.packed.len();
        self.packed.extend(covariances);
        let (earlier, row) = self.packed.split_at_mut(start);
        forward(earlier, row);
        // The latent variance here cannot be negative, whatever rounding says.
        let pivot = (prior.kernel.signal_variance - dot(row, row)).max(0.0) + prior.floored(sample.noise);
        let scale = 1.0 / pivot.sqrt();
        self.whitened.push((sample.value - prior.mean - dot(row, &self.whitened)) * scale);
        self.packed.push(scale);
        (&self.packed[start..self.packed.len() - 1], scale)
    }

    /// The mean and variance at a point, from its covariances with the samples, which are overwritten.
    pub fn predict(&self, prior: &Prior, covariances: &mut [f64]) -> (f64, f64) {
        forward(&self.packed, covariances);
        let variance = prior.kernel.signal_variance - dot(covariances, covariances);
        (prior.mean + dot(covariances, &self.whitened), variance.max(prior.least_variance()))
    }
}

/// Overwrites `vector` with L⁻¹ `vector`.
fn forward(mut packed: &[f64], vector: &mut [f64]) {
    for i in 0..vector.len() {
        let (row, rest) = packed.split_at(i + 1);
        vector[i] = (vector[i] - dot(&row[..i], &vector[..i])) * row[i];
        packed = rest;
    }
}

/// Four running sums, which the compiler may keep in SIMD lanes without changing the result.
#[inline]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a4, a_rest), (b4, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a4.iter().zip(b4) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    a_rest.iter().zip(b_rest).fold((sums[0] + sums[2]) + (sums[1] + sums[3]), |sum, (a, b)| sum + a * b)
}
