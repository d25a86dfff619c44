//! Exact regression on all samples. One more sample costs O(n² + n·|Z*|), which is paid when a prediction is asked for.

use super::{
    Prediction, Prior, Sample, anywhere,
    factor::Factor,
    footprint::Footprint,
    kernel::{Kernel, correlate_all},
    separable::{BATCH, SeparableRows},
};
use crate::{
    numerics::linalg::subtract_rows,
    parallel,
    world::{Point, grid::Grid},
};
use std::{borrow::Cow, ops::Range, sync::Arc};

/// Samples that are taken in together, so that the earlier rows are read once for all of them.
const BLOCK: usize = 192;
/// Up to this many, the rows of V stay in the cache, and a separable kernel saves nothing.
const FEW_SAMPLES: usize = 64;
/// With a separable kernel, a core works out this many new rows of V at a time.
const ROWS_A_CORE: usize = 32;
/// A piece of work that is done ahead takes in a smaller block, of about this many products.
const PIECE_PRODUCTS: usize = 12_000_000;
const PIECE_SIZES: [usize; 2] = [8, 48];

#[derive(Clone, Debug)]
pub struct Full {
    grid: Arc<Grid>,
    prior: Prior,
    samples: Vec<Sample>,
    /// For each sample, the spread of the patch that it is a mean over. That is 0 for a sample at a point.
    spreads: Vec<f64>,
    /// For each sample, the latest step of any up to it. A changing field is described as of that step.
    dates: Vec<u32>,
    factor: Factor,
    /// The rows of V = L⁻¹ K(samples, Z*), each as of its date. They never change, so copies of the model share them.
    rows: Vec<Arc<[f64]>>,
    /// Whether it keeps those rows even where later ones do not need them, so that it can go back to earlier samples.
    recalls: bool,
    separable: SeparableRows,
    /// The prediction from the samples in `factor`, as of the last one's date.
    dated: Prediction,
    step: u32,
    /// For a changing field: `dated` as of `step`, and the number of samples and the step that it was made from.
    aged: (Prediction, Option<(usize, u32)>),
}

impl Full {
    /// About how many numbers it holds for each test point, beside its prediction.
    pub fn numbers_a_point(kernel: &Kernel, grid: [usize; 2], samples: f64) -> f64 {
        if !kernel.is_separable() {
            return samples;
        }
        // It keeps rows for the first few samples, with a few more in hand. Later it has only those in hand.
        let later = ROWS_A_CORE as f64 + SeparableRows::numbers(grid, samples) / (grid[0] * grid[1]) as f64;
        samples.min(later.max((FEW_SAMPLES + PIECE_SIZES[0]) as f64))
    }

    pub fn new(grid: Arc<Grid>, prior: Prior) -> Self {
        let (samples, spreads, dates, factor, rows, recalls, separable, aged) = Default::default();
        Self {
            dated: Prediction::prior(&prior, grid.len()),
            grid,
            prior,
            samples,
            spreads,
            dates,
            factor,
            rows,
            recalls,
            separable,
            step: 0,
            aged,
        }
    }

    /// A model that allows [`Self::prediction_after`], and for which [`Self::truncate`] keeps the work done so far.
    pub fn recalling(grid: Arc<Grid>, prior: Prior) -> Self {
        Self { recalls: true, ..Self::new(grid, prior) }
    }

    pub fn learn(&mut self, sample: Sample) {
        self.learn_mean(sample, 0.0);
    }

    /// Learns a mean of the field over a patch, whose mean squared distance from its centre is `spread`.
    pub fn learn_mean(&mut self, sample: Sample, spread: f64) {
        self.spreads.push(spread);
        self.dates.push(sample.step.max(self.dates.last().copied().unwrap_or(0)));
        self.samples.push(sample);
    }

    pub fn set_step(&mut self, step: u32) {
        self.step = step;
    }

    pub fn retune(&mut self, signal_variance: f64) {
        self.prior.kernel.signal_variance = signal_variance;
        *self = self.unsolved();
    }

    /// A small copy, which has all the work for a prediction still to do.
    pub fn unsolved(&self) -> Self {
        let samples = self.samples.clone();
        let spreads = self.spreads.clone();
        let dates = self.dates.clone();
        Self {
            samples,
            spreads,
            dates,
            step: self.step,
            recalls: self.recalls,
            ..Self::new(self.grid.clone(), self.prior)
        }
    }

    /// Forgets all but the first `count` samples.
    pub fn truncate(&mut self, count: usize) {
        self.samples.truncate(count);
        self.spreads.truncate(count);
        self.dates.truncate(count);
        if count < self.factor.len() {
            let kept = if count <= self.rows.len() { count } else { 0 };
            self.dated = self.dated_after(kept);
            self.rows.truncate(kept);
            self.separable.truncate(kept);
            self.factor.truncate(kept);
            self.aged.1 = None;
        }
    }

    /// Takes in a few samples, if enough are waiting to make a prediction slow. Returns whether it did.
    pub fn work_ahead(&mut self) -> bool {
        let solved = self.factor.len();
        let [fewest, most] = PIECE_SIZES;
        let end = solved + (PIECE_PRODUCTS / (solved * self.grid.len()).max(1)).clamp(fewest, most);
        if end <= self.samples.len() {
            self.solve(solved..end);
        }
        self.factor.len() > solved
    }

    pub fn predict(&mut self) -> &Prediction {
        for first in (self.factor.len()..self.samples.len()).step_by(BLOCK) {
            self.solve(first..self.samples.len().min(first + BLOCK));
        }
        let state = Some((self.factor.len(), self.step));
        if self.prior.kernel.time_scale.is_some() && std::mem::replace(&mut self.aged.1, state) != state {
            self.aged.0.copy(&self.dated);
            age(&mut self.aged.0, &self.prior, self.step.saturating_sub(self.dates.last().copied().unwrap_or(0)));
        }
        self.prediction()
    }

    /// As last worked out by [`Self::predict`].
    pub fn prediction(&self) -> &Prediction {
        if self.aged.1.is_some() { &self.aged.0 } else { &self.dated }
    }

    /// The estimate at any position, just after [`Self::predict`].
    pub fn estimate_at(&self, at: Point) -> (f64, f64) {
        anywhere::estimate_from(&self.factor, &self.prior, &self.samples, &self.spreads, at, self.step)
    }

    fn solve(&mut self, block: Range<usize>) {
        self.factor.extend_to(&self.prior, &self.samples[..block.end], &self.spreads);
        let switch =
            if self.prior.kernel.is_separable() { FEW_SAMPLES.clamp(block.start, block.end) } else { block.end };
        if block.start < switch {
            self.solve_by_elimination(block.start..switch);
        }
        if switch < block.end {
            self.solve_by_inverse(switch..block.end);
        }
    }

    /// With the new row w of L⁻¹, the new row of V is v = wᵀ K(samples, Z*).
    fn solve_by_inverse(&mut self, block: Range<usize>) {
        if !self.recalls {
            self.rows = Vec::new();
        }
        for index in self.separable.len()..block.end {
            self.separable.push(&self.grid, &self.prior.kernel.blurred(self.spreads[index]), self.samples[index].at);
        }
        let cores = if parallel::is_under_way() { parallel::cores() } else { 1 };
        for first in block.clone().step_by(cores * ROWS_A_CORE) {
            let starts = (first..block.end).step_by(ROWS_A_CORE).take(cores);
            let mut parts = vec![Vec::new(); starts.len()];
            parallel::for_each(parts.len() > 1, starts.zip(&mut parts), |(start, rows)| {
                *rows = self.rows_by_inverse(start..block.end.min(start + ROWS_A_CORE));
            });
            for (index, row) in (first..).zip(parts.into_iter().flatten()) {
                absorb(&mut self.dated, &self.prior, &self.dates[..=index], &row, self.factor.whitened[index]);
                self.rows.extend(self.recalls.then(|| row.into()));
            }
        }
    }

    fn rows_by_inverse(&self, indices: Range<usize>) -> Vec<Vec<f64>> {
        let mut weights = self.factor.inverse_rows(indices.clone());
        if self.prior.kernel.time_scale.is_some() {
            indices.zip(&mut weights).for_each(|(index, weights)| self.fade(weights, self.dates[index]));
        }
        weights.chunks(BATCH).flat_map(|weights| self.separable.weighted_sums(&self.grid, weights)).collect()
    }

    /// Multiplies each sample's weight by its correlation in time with `date`.
    fn fade(&self, weights: &mut [f64], date: u32) {
        let ages: Vec<f64> = self.samples[..weights.len()].iter().map(|sample| f64::from(date - sample.step)).collect();
        let mut decays = vec![0.0; ages.len()];
        correlate_all(&self.prior.kernel, &mut decays, &ages);
        weights.iter_mut().zip(decays).for_each(|(weight, decay)| *weight *= decay);
    }

    /// With the new row `[l, d]` of L, the new row of V is v = (k(z, Z*) − lᵀV)/d.
    fn solve_by_elimination(&mut self, block: Range<usize>) {
        let mut fresh: Vec<Vec<f64>> = block.clone().map(|index| self.covariances(index)).collect();
        let weights: Vec<Cow<[f64]>> =
            block.clone().map(|i| weights(&self.prior, &self.factor, &self.dates, i)).collect();
        eliminate(&mut self.rows, 0, &mut fresh, &weights, &mut |index, row| {
            let scale = self.factor.row(index).1;
            row.iter_mut().for_each(|v| *v *= scale);
            absorb(&mut self.dated, &self.prior, &self.dates[..=index], row, self.factor.whitened[index]);
        });
    }

    /// k(z, Z*) for one sample, as of its date.
    fn covariances(&self, index: usize) -> Vec<f64> {
        let kernel = &self.prior.kernel.blurred(self.spreads[index]);
        let sample = &self.samples[index];
        let scale = kernel.signal_variance * kernel.decay(self.dates[index] - sample.step);
        Footprint::everywhere(kernel, &self.grid, sample.at).map(kernel, &self.grid, scale)
    }

    fn dated_after(&self, count: usize) -> Prediction {
        let mut prediction = Prediction::prior(&self.prior, self.grid.len());
        for (index, row) in self.rows[..count].iter().enumerate() {
            absorb(&mut prediction, &self.prior, &self.dates[..=index], row, self.factor.whitened[index]);
        }
        prediction
    }

    /// The prediction of a [`Self::recalling`] model as it was at `step`. Samples must have arrived in order, and have
    /// been taken in by `predict`.
    pub fn prediction_after(&self, step: usize) -> Prediction {
        let count = self.samples[..self.rows.len()].partition_point(|sample| sample.step as usize <= step);
        let mut prediction = if count == self.rows.len() { self.dated.clone() } else { self.dated_after(count) };
        age(&mut prediction, &self.prior, step as u32 - self.dates[..count].last().copied().unwrap_or(0));
        prediction
    }

    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }
}

/// Takes `rows`, from row `from` on, out of each `fresh` one, which then goes through `finish` and joins them.
///
/// Halving keeps most of the work in large blocks, and changes no result.
fn eliminate(
    rows: &mut Vec<Arc<[f64]>>,
    from: usize,
    fresh: &mut [Vec<f64>],
    weights: &[Cow<[f64]>],
    finish: &mut dyn FnMut(usize, &mut [f64]),
) {
    let to = rows.len();
    let mut targets: Vec<&mut [f64]> = fresh.iter_mut().map(|row| &mut row[..]).collect();
    let parts: Vec<&[f64]> = weights.iter().map(|weights| &weights[from..to]).collect();
    subtract_rows(&mut targets, &parts, &rows[from..to]);
    if let [row] = fresh {
        finish(rows.len(), row);
        return rows.push(std::mem::take(row).into());
    }
    let half = fresh.len().div_ceil(2);
    for (fresh, weights) in fresh.chunks_mut(half).zip(weights.chunks(half)) {
        eliminate(rows, to, fresh, weights, finish);
    }
}

/// Row `index` of L, with each entry aged from its own row's date to this one's.
fn weights<'a>(prior: &Prior, factor: &'a Factor, dates: &[u32], index: usize) -> Cow<'a, [f64]> {
    let row = factor.row(index).0;
    if prior.kernel.time_scale.is_none() {
        return row.into();
    }
    let decays = dates[..index]
        .chunk_by(|a, b| a == b)
        .flat_map(|same| std::iter::repeat_n(prior.kernel.decay(dates[index] - same[0]), same.len()));
    row.iter().zip(decays).map(|(entry, decay)| entry * decay).collect()
}

fn age(prediction: &mut Prediction, prior: &Prior, steps: u32) {
    let decay = prior.kernel.decay(steps);
    if decay < 1.0 {
        for (mean, variance) in prediction.mean.iter_mut().zip(&mut prediction.variance) {
            (*mean, *variance) = prior.aged((*mean, *variance), decay);
        }
    }
}

/// Ages the prediction to the last of `dates`, and adds that row: mean += α v, variance −= v².
fn absorb(prediction: &mut Prediction, prior: &Prior, dates: &[u32], row: &[f64], whitened: f64) {
    if let [.., before, date] = dates {
        age(prediction, prior, date - before);
    }
    let least = prior.least_variance();
    for ((mean, variance), v) in prediction.mean.iter_mut().zip(&mut prediction.variance).zip(row) {
        *mean += whitened * v;
        let lowered = *variance - v * v;
        *variance = if lowered > least { lowered } else { least };
    }
}
