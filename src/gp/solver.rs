//! Solves the small regression of each test point on its own neighbours.

use super::{
    Prediction, Prior, Sample,
    batch::{Batch, MOST_NEIGHBOURS},
    factor::Factor,
    large_batch::{self, MOST_BATCHED},
    pairs::Pairs,
};
use crate::numerics::lanes::LANES;
use std::array::from_fn;

/// The neighbours of every test point, which has `stride` slots and uses the first `used`.
pub struct NeighbourTable<'a> {
    /// Indices of samples. Where `count` is too large for a batch, a common order lets test points share work.
    pub members: &'a [u32],
    /// The correlation of each with the test point.
    pub correlations: &'a [f64],
    pub stride: usize,
    pub used: usize,
    /// The most that will ever be used.
    pub count: usize,
}

impl NeighbourTable<'_> {
    #[inline]
    fn of(&self, point: usize) -> (&[u32], &[f64]) {
        let slots = point * self.stride..point * self.stride + self.used;
        (&self.members[slots.clone()], &self.correlations[slots])
    }
}

/// What it keeps from one call to the next saves work, and changes no result.
#[derive(Clone, Debug, Default)]
pub struct Solver {
    pairs: Pairs,
    /// The latest factor that was too large for a batch, with its samples.
    latest: (Vec<u32>, Factor),
}

impl Solver {
    /// Must be called when the prior, or a sample that it has seen, changes.
    pub fn forget(&mut self) {
        self.pairs.clear();
        self.latest = Default::default();
    }

    /// Writes the estimates at `points`, which it may reorder.
    pub fn solve(
        &mut self,
        prior: &Prior,
        samples: &[Sample],
        table: &NeighbourTable,
        points: &mut [usize],
        prediction: &mut Prediction,
    ) {
        if table.count > MOST_NEIGHBOURS {
            return self.solve_many(prior, samples, table, points, prediction);
        }
        if points.is_empty() {
            return;
        }
        let mut batch = Batch::new(prior, samples, &mut self.pairs);
        for points in points.chunks(LANES) {
            for (lane, &point) in points.iter().enumerate() {
                let (members, correlations) = table.of(point);
                batch.load(lane, members, correlations);
            }
            let (means, variances) = batch.solve(table.used);
            for (&point, estimate) in points.iter().zip(means.into_iter().zip(variances)) {
                prediction.set(point, estimate);
            }
        }
    }

    /// Test points whose neighbours are still the very first samples share one factor. Which way a test point is solved
    /// depends on its own neighbours alone, so its last bits do not depend on when it is asked for.
    fn solve_many(
        &mut self,
        prior: &Prior,
        samples: &[Sample],
        table: &NeighbourTable,
        points: &[usize],
        prediction: &mut Prediction,
    ) {
        let shares =
            |&point: &usize| table.used > MOST_BATCHED || table.of(point).0.iter().copied().eq(0..table.used as u32);
        let (mut sharing, batched): (Vec<usize>, Vec<usize>) = points.iter().copied().partition(shares);
        self.solve_by_sharing(prior, samples, table, &mut sharing, prediction);
        let mut room = Vec::new();
        for points in batched.chunks(LANES) {
            let lanes = from_fn(|lane| table.of(points[lane % points.len()]));
            let (means, variances) = large_batch::solve(prior, samples, lanes, &mut room);
            for (&point, estimate) in points.iter().zip(means.into_iter().zip(variances)) {
                prediction.set(point, estimate);
            }
        }
    }

    /// In order of their neighbours, each test point keeps most rows of the factor of the one before.
    fn solve_by_sharing(
        &mut self,
        prior: &Prior,
        samples: &[Sample],
        table: &NeighbourTable,
        points: &mut [usize],
        prediction: &mut Prediction,
    ) {
        let kernel = &prior.kernel;
        let (factored, factor) = &mut self.latest;
        let mut covariances = Vec::new();
        points.sort_unstable_by_key(|&point| table.of(point).0);
        for &point in &*points {
            let (members, correlations) = table.of(point);
            factored.truncate(factored.iter().zip(members).take_while(|(a, b)| a == b).count());
            factor.truncate(factored.len());
            if factored.len() < members.len() {
                let neighbours: Vec<Sample> = members.iter().map(|&member| samples[member as usize]).collect();
                factor.extend_to(prior, &neighbours, &vec![0.0; members.len()]);
                members.clone_into(factored);
            }
            covariances.clear();
            covariances.extend(correlations.iter().map(|correlation| kernel.signal_variance * correlation));
            prediction.set(point, factor.predict(prior, &mut covariances));
        }
    }
}
