//! Exact regression on all samples. One more sample costs O(n² + n·|Z*|).

use super::{Prediction, Prior, Sample, factor::Factor, kernel::Footprint};
use crate::world::grid::Grid;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Full {
    grid: Arc<Grid>,
    prior: Prior,
    samples: Vec<Sample>,
    factor: Factor,
    /// The rows of V = L⁻¹ K(samples, Z*). They never change, so copies of the model share them.
    rows: Vec<Arc<[f64]>>,
    prediction: Prediction,
    footprint: Footprint,
}

impl Full {
    pub fn new(grid: Arc<Grid>, prior: Prior) -> Self {
        let prediction = Prediction::prior(&prior, grid.len());
        let (factor, footprint) = Default::default();
        Self { grid, prior, samples: Vec::new(), factor, rows: Vec::new(), prediction, footprint }
    }

    /// With the new row `[l, d]` of L: v = (k(z, Z*) − lᵀV)/d, mean += α v, variance −= v².
    pub fn learn(&mut self, sample: Sample) {
        let (kernel, grid) = (self.prior.kernel, &self.grid);
        self.footprint.reset(grid);
        let mut row = Vec::with_capacity(grid.len());
        for (r, &y) in grid.ys.iter().enumerate() {
            row.extend(grid.xs.iter().enumerate().map(|(c, &x)| {
                let squares = [x - sample.at[0], y - sample.at[1]].map(|offset| offset * offset);
                kernel.signal_variance * self.footprint.correlation(&kernel, [c, r], squares)
            }));
        }
        let covariances = self.samples.iter().map(|earlier| kernel.covariance(earlier.at, sample.at));
        let (weights, scale) = self.factor.extend(&self.prior, &sample, covariances);
        // Four rows at a time, so that `row` is read and written a quarter as often.
        let ((rows4, rows1), (weights4, weights1)) = (self.rows.as_chunks::<4>(), weights.as_chunks::<4>());
        for ([a, b, c, d], w) in rows4.iter().zip(weights4) {
            for ((((v, a), b), c), d) in row.iter_mut().zip(&a[..]).zip(&b[..]).zip(&c[..]).zip(&d[..]) {
                *v -= (w[0] * a + w[1] * b) + (w[2] * c + w[3] * d);
            }
        }
        for (earlier, weight) in rows1.iter().zip(weights1) {
            row.iter_mut().zip(&earlier[..]).for_each(|(v, e)| *v -= weight * e);
        }
        row.iter_mut().for_each(|v| *v *= scale);
        absorb(&mut self.prediction, &self.prior, &row, self.factor.whitened[self.samples.len()]);
        self.rows.push(row.into());
        self.samples.push(sample);
    }

    pub fn retune(&mut self, signal_variance: f64) {
        self.prior.kernel.signal_variance = signal_variance;
        let samples = std::mem::take(&mut self.samples);
        *self = Self::new(self.grid.clone(), self.prior);
        samples.into_iter().for_each(|sample| self.learn(sample));
    }

    pub fn prediction(&self) -> &Prediction {
        &self.prediction
    }

    /// The prediction as it was when the samples up to `step` had arrived. They must have arrived in order.
    pub fn prediction_after(&self, step: usize) -> Prediction {
        let count = self.samples.partition_point(|sample| sample.step as usize <= step);
        if count == self.samples.len() {
            return self.prediction.clone();
        }
        let mut prediction = Prediction::prior(&self.prior, self.grid.len());
        for (row, &whitened) in self.rows.iter().zip(&self.factor.whitened).take(count) {
            absorb(&mut prediction, &self.prior, row, whitened);
        }
        prediction
    }

    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }
}

fn absorb(prediction: &mut Prediction, prior: &Prior, row: &[f64], whitened: f64) {
    let least = prior.least_variance();
    for ((mean, variance), v) in prediction.mean.iter_mut().zip(&mut prediction.variance).zip(row) {
        *mean += whitened * v;
        let lowered = *variance - v * v;
        *variance = if lowered > least { lowered } else { least };
    }
}
