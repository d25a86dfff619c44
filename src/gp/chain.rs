//! The likelihood of many samples as a chain, in which each is predicted from a few before it (Vecchia's approximation).

use super::{Prior, Sample, kernel::correlate_all};
use crate::{numerics::linalg::row_start, world::squared_distance};

/// The most samples that one is predicted from.
pub const GIVEN: usize = 10;
/// At most this many of them are its own author's, so that authors are compared with each other.
const OWN: usize = 7;
/// The given samples and their target.
pub const GROUP: usize = GIVEN + 1;
const PAIRS: usize = GROUP * (GROUP + 1) / 2;

/// A lower triangle, packed by rows, with one row for each member of a group.
pub type Triangle = [f64; PAIRS];

/// One account of some samples.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Account {
    pub prior: Prior,
    /// The variance of every reading beyond the kernel and its stated noise.
    pub roughness: f64,
}

/// Samples by their places in a list: the given ones, and last their target.
#[derive(Clone, Copy, Debug)]
pub struct Group {
    places: [u32; GROUP],
    size: usize,
}

impl Group {
    /// `target` with the `candidates` that are most correlated with it.
    pub fn around(samples: &[Sample], target: usize, candidates: &[u32], prior: &Prior) -> Self {
        let own = samples[target];
        let kernel = prior.kernel;
        // One time scale counts as much as √2 length scales, as it does under the squared exponential.
        let per_step = 2.0 * kernel.length_scale * kernel.length_scale * kernel.in_time_scales(1);
        let mut nearest = [(f64::INFINITY, u32::MAX); GIVEN];
        let mut own_count = 0;
        let is_own = |place: u32| samples.get(place as usize).is_some_and(|sample| sample.agent == own.agent);
        for &place in candidates {
            let other = &samples[place as usize];
            let cost = squared_distance(own.at, other.at) + per_step * f64::from(own.step.abs_diff(other.step));
            if cost >= nearest[GIVEN - 1].0 {
                continue;
            }
            let is_crowded = own_count == OWN && other.agent == own.agent;
            let mut slot = nearest.iter().rposition(|held| !is_crowded || is_own(held.1)).unwrap_or(0);
            if cost >= nearest[slot].0 {
                continue;
            }
            own_count = own_count + usize::from(other.agent == own.agent) - usize::from(is_own(nearest[slot].1));
            while slot > 0 && nearest[slot - 1].0 > cost {
                nearest[slot] = nearest[slot - 1];
                slot -= 1;
            }
            nearest[slot] = (cost, place);
        }
        let given = nearest.iter().take_while(|held| held.1 != u32::MAX).count();
        let places = std::array::from_fn(|k| if k < given { nearest[k].1 } else { target as u32 });
        Self { places, size: given + 1 }
    }

    pub fn members(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.places[..self.size].iter().map(|&place| place as usize)
    }

    pub fn given(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.members().take(self.size - 1)
    }

    pub fn target(&self) -> usize {
        self.places[self.size - 1] as usize
    }

    /// The squared distances and the steps between its members.
    pub fn separations(&self, samples: &[Sample]) -> [Triangle; 2] {
        let mut distances = [0.0; PAIRS];
        let mut steps = [0.0; PAIRS];
        for (row, own) in self.members().map(|place| &samples[place]).enumerate() {
            for (column, other) in self.members().take(row).map(|place| &samples[place]).enumerate() {
                distances[row_start(row) + column] = squared_distance(own.at, other.at);
                steps[row_start(row) + column] = f64::from(own.step.abs_diff(other.step));
            }
        }
        [distances, steps]
    }

    pub fn correlations(&self, prior: &Prior, [distances, steps]: &[Triangle; 2]) -> Triangle {
        let mut correlations = *distances;
        correlate_all(&prior.kernel, &mut correlations[..row_start(self.size)], steps);
        correlations
    }

    pub fn solve(&self, samples: &[Sample], account: &Account) -> Solved {
        Solved::new(self, samples, account, &self.correlations(&account.prior, &self.separations(samples)))
    }
}

/// A group for each of `places`. The order is shuffled, since the early samples then lie far apart and the later ones
/// have neighbours on all sides. It depends only on who took each sample and when.
pub fn groups(samples: &[Sample], places: impl Iterator<Item = usize>, prior: &Prior) -> Vec<Group> {
    let mut order: Vec<(u32, usize)> = places.map(|place| (shuffled(&samples[place]), place)).collect();
    order.sort_unstable();
    // Searching a copy in this order reads memory from left to right.
    let sorted: Vec<Sample> = order.iter().map(|&(_, place)| samples[place]).collect();
    let all: Vec<u32> = (0..sorted.len() as u32).collect();
    let group = |target: usize| {
        let Group { places, size } = Group::around(&sorted, target, &all[..target], prior);
        Group { places: places.map(|place| order[place as usize].1 as u32), size }
    };
    (0..sorted.len()).map(group).collect()
}

fn shuffled(sample: &Sample) -> u32 {
    let mixed = (sample.step ^ sample.agent.wrapping_mul(0x85EB_CA6B)).wrapping_mul(0x9E37_79B9);
    (mixed ^ (mixed >> 15)).wrapping_mul(0xC2B2_AE35)
}

/// The regression of a group's target on the given samples. Numbers beyond the group's size are 0.
pub struct Solved {
    size: usize,
    /// L with L Lᵀ = K + noise, with 1/Lᵢᵢ in place of the diagonal.
    factor: Triangle,
    /// What each member's reading is multiplied by in the [`Self::score`].
    pub weights: [f64; GROUP],
    /// L⁻¹(y − μ₀)
    pub whitened: [f64; GROUP],
}

impl Solved {
    pub fn new(group: &Group, samples: &[Sample], account: &Account, correlations: &Triangle) -> Self {
        let Account { prior, roughness } = account;
        let size = group.size;
        let signal = prior.kernel.signal_variance;
        let mut factor = [0.0; PAIRS];
        let mut deviations = [0.0; GROUP];
        // By columns, so that the entries of one do not wait for each other.
        for (column, sample) in group.members().map(|place| &samples[place]).enumerate() {
            let start = row_start(column);
            let explained = inner(&factor[start..start + column], &factor[start..]);
            let scale = 1.0 / ((signal - explained).max(0.0) + prior.floored(sample.noise + roughness)).sqrt();
            factor[start + column] = scale;
            for below in (column + 1..size).map(row_start) {
                let shared = inner(&factor[start..start + column], &factor[below..]);
                factor[below + column] = (signal * correlations[below + column] - shared) * scale;
            }
            deviations[column] = sample.value - prior.mean;
        }
        let mut weights = [0.0; GROUP];
        weights[size - 1] = 1.0;
        for row in (0..size).rev() {
            let entries = &factor[row_start(row)..];
            let weight = weights[row] * entries[row];
            weights[row] = weight;
            weights[..row].iter_mut().zip(entries).for_each(|(earlier, entry)| *earlier -= weight * entry);
        }
        let mut solved = Self { size, factor, weights, whitened: deviations };
        solved.whitened = solved.whiten(deviations);
        solved
    }

    /// L⁻¹ times a vector.
    pub fn whiten(&self, mut vector: [f64; GROUP]) -> [f64; GROUP] {
        for row in 0..self.size {
            let entries = &self.factor[row_start(row)..];
            vector[row] = (vector[row] - inner(&vector[..row], entries)) * entries[row];
        }
        vector
    }

    /// How many deviations the target lies above its prediction.
    pub fn score(&self) -> f64 {
        self.whitened[self.size - 1]
    }

    /// The deviation of that prediction, noise included.
    pub fn deviation(&self) -> f64 {
        1.0 / self.weights[self.size - 1]
    }
}

/// The dot product of two short vectors, as far as the shorter goes.
#[inline(always)]
pub fn inner(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |sum, (a, b)| sum + a * b)
}
