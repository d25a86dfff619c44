//! Exact regression on the M samples nearest to each test point.

use super::{Prediction, Prior, Sample, factor::Factor, kernel::Footprint};
use crate::world::{frontier::Frontier, grid::Grid};
use std::sync::Arc;

/// Numbers kept in recently used factors. Adjacent test points mostly have the same neighbours.
const CACHE_NUMBERS: usize = 1 << 14;

#[derive(Clone, Copy, Debug, Default)]
struct Neighbour {
    squared_distance: f64,
    correlation: f64,
    /// An index into `samples`.
    sample: u32,
}

#[derive(Clone, Debug)]
pub struct Neighbours {
    grid: Arc<Grid>,
    prior: Prior,
    count: usize,
    frontier: Frontier,
    /// Only samples that were once a neighbour of some test point.
    samples: Vec<Sample>,
    /// `stride` slots for each test point, in order of arrival. The first `min(count, samples)` are in use.
    slots: Vec<Neighbour>,
    stride: usize,
    /// Test points are solved when asked for, since consensus needs only the shared ones.
    stale: Vec<bool>,
    prediction: Prediction,
    footprint: Footprint,
    /// Factors with the samples they were made from, placed by a hash of those samples.
    cache: Vec<(Vec<u32>, Factor)>,
    covariances: Vec<f64>,
}

impl Neighbours {
    pub fn new(grid: Arc<Grid>, prior: Prior, count: usize) -> Self {
        Self {
            frontier: Frontier::new(&grid),
            samples: Vec::new(),
            slots: Vec::new(),
            stride: 0,
            stale: vec![false; grid.len()],
            prediction: Prediction::prior(&prior, grid.len()),
            footprint: Footprint::default(),
            cache: vec![Default::default(); (CACHE_NUMBERS / count / count).clamp(1, 256)],
            covariances: Vec::new(),
            grid,
            prior,
            count,
        }
    }

    /// The number of test points.
    pub fn len(&self) -> usize {
        self.stale.len()
    }

    fn in_use(&self) -> usize {
        self.count.min(self.samples.len())
    }

    /// Slots grow with the samples, so that a large M costs nothing until it is needed.
    fn widen(&mut self) {
        let stride = (2 * self.stride).max(8).min(self.count);
        let mut slots = vec![Neighbour::default(); stride * self.len()];
        for (new, old) in slots.chunks_mut(stride).zip(self.slots.chunks(self.stride.max(1))) {
            new[..old.len()].copy_from_slice(old);
        }
        (self.slots, self.stride) = (slots, stride);
    }

    pub fn learn(&mut self, sample: Sample) {
        let used = self.in_use();
        if used == self.stride && used < self.count {
            self.widen();
        }
        let (id, kernel) = (self.samples.len() as u32, self.prior.kernel);
        self.samples.push(sample);
        self.footprint.reset(&self.grid);
        let mut matters = false;
        self.frontier.offer(&self.grid, sample.at, |claim, limit| {
            let slots = &mut self.slots[claim.index * self.stride..][..(used + 1).min(self.count)];
            if used == self.count {
                let rank = |slot: &Neighbour| self.samples[slot.sample as usize].rank();
                let farthest = slots.iter().enumerate().filter(|(_, slot)| slot.squared_distance == limit);
                match farthest.max_by_key(|(_, slot)| rank(slot)) {
                    Some((place, slot)) if claim.squared_distance < limit || sample.rank() < rank(slot) => {
                        slots.copy_within(place + 1.., place);
                    }
                    _ => return limit,
                }
            }
            let correlation = self.footprint.correlation(&kernel, claim.cell, claim.squares);
            slots[slots.len() - 1] = Neighbour { squared_distance: claim.squared_distance, correlation, sample: id };
            (self.stale[claim.index], matters) = (true, true);
            if slots.len() < self.count {
                return f64::INFINITY;
            }
            slots.iter().fold(0.0, |most, slot| if slot.squared_distance > most { slot.squared_distance } else { most })
        });
        if !matters {
            self.samples.pop();
        }
    }

    pub fn retune(&mut self, signal_variance: f64) {
        self.prior.kernel.signal_variance = signal_variance;
        self.stale.fill(true);
        for (members, factor) in &mut self.cache {
            members.clear();
            factor.clear();
        }
    }

    pub fn refresh(&mut self, points: impl Iterator<Item = usize>) {
        for point in points {
            if std::mem::take(&mut self.stale[point]) {
                (self.prediction.mean[point], self.prediction.variance[point]) = self.solve(point);
            }
        }
    }

    pub fn prediction(&self) -> &Prediction {
        &self.prediction
    }

    fn solve(&mut self, point: usize) -> (f64, f64) {
        let slots = &self.slots[point * self.stride..][..self.in_use()];
        let hash = slots.iter().fold(0u32, |hash, slot| (hash ^ slot.sample).wrapping_mul(0x9E37_79B9).rotate_left(13));
        let place = hash as usize % self.cache.len();
        let (members, factor) = &mut self.cache[place];
        // A factor of the first few neighbours need only be extended.
        if members.len() > slots.len() || members.iter().zip(slots).any(|(&member, slot)| member != slot.sample) {
            members.clear();
            factor.clear();
        }
        for slot in &slots[members.len()..] {
            let sample = &self.samples[slot.sample as usize];
            let covariances =
                members.iter().map(|&m| self.prior.kernel.covariance(self.samples[m as usize].at, sample.at));
            factor.extend(&self.prior, sample, covariances);
            members.push(slot.sample);
        }
        self.covariances.clear();
        self.covariances.extend(slots.iter().map(|slot| self.prior.kernel.signal_variance * slot.correlation));
        factor.predict(&self.prior, &mut self.covariances)
    }

    pub fn evidence(&self, point: usize) -> Vec<Sample> {
        self.slots[point * self.stride..][..self.in_use()]
            .iter()
            .map(|slot| self.samples[slot.sample as usize])
            .collect()
    }
}
