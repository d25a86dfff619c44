//! Predicts a sample from a few others around it, at a cost that does not grow with the record.

use super::conditioning::spread;
use crate::{
    gp::{Prior, Sample, factor::Factor, kernel::correlate_all},
    numerics::linalg::row_start,
    world::{distance, grid::Domain, squared_distance},
};

const GIVEN: usize = 16;
/// Neighbours are looked for among this many samples on either side in time, and as many from the whole record.
const CANDIDATES: usize = 250;
/// Neighbours are picked in turn by several rates of exchange between time and space: the whole record's length counts
/// as this many times the whole extent.
const RATES: [f64; 4] = [0.01, 100.0, 1.0, 20.0];
/// More readings of one place would crowd out the other places.
const AT_ONE_PLACE: usize = 3;

/// One account of the data: a prior, and the noise variance of every sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hypothesis {
    pub prior: Prior,
    pub noise: f64,
}

impl Hypothesis {
    /// How far the last of a group lies above what the others predict, and the variance that this should have.
    pub fn residual(&self, group: &[Sample]) -> (f64, f64) {
        let pairs = || {
            group.iter().enumerate().flat_map(|(place, own)| group[..place].iter().map(move |earlier| (earlier, own)))
        };
        let mut correlations = Vec::with_capacity(row_start(group.len()));
        let mut steps = Vec::with_capacity(row_start(group.len()));
        pairs().for_each(|(a, b)| {
            correlations.push(squared_distance(a.at, b.at));
            steps.push(f64::from(a.step.abs_diff(b.step)));
        });
        correlate_all(&self.prior.kernel, &mut correlations, &steps);
        let mut covariances =
            correlations.into_iter().map(|correlation| self.prior.kernel.signal_variance * correlation);
        let mut factor = Factor::default();
        let mut scale = 1.0;
        for (place, sample) in group.iter().enumerate() {
            scale = factor
                .extend(&self.prior, &Sample { noise: self.noise, ..*sample }, covariances.by_ref().take(place))
                .1;
        }
        (factor.whitened[group.len() - 1] / scale, 1.0 / (scale * scale))
    }
}

/// Whether an agent whose samples cover `own` stays where it is, give or take a GPS receiver's wander.
pub fn is_station(own: Domain, all: Domain) -> bool {
    own.span() <= 0.01 * all.span()
}

/// Puts samples in order of step. Those of one step and one agent, such as a field's points, are in order of place.
pub fn sort(samples: &mut [Sample]) {
    samples.sort_by(|a, b| {
        (a.rank().cmp(&b.rank()))
            .then(a.at[0].total_cmp(&b.at[0]))
            .then(a.at[1].total_cmp(&b.at[1]))
            .then(a.value.total_cmp(&b.value))
    });
}

fn spread_over(total: usize, most: usize) -> Vec<usize> {
    let count = total.min(most);
    (0..count).map(|part| spread(part, count, total)).collect()
}

/// Samples in the order that [`sort`] gives. There is at least one.
pub struct Neighbourhoods<'a> {
    pub samples: &'a [Sample],
    pub extent: Domain,
    /// What each agent's samples cover, by its number.
    pub ranges: Vec<Domain>,
    /// How many samples each agent has.
    pub counts: Vec<usize>,
    /// The extent over the record's length.
    speed: f64,
    /// The candidates from the whole record.
    far: Vec<usize>,
}

impl<'a> Neighbourhoods<'a> {
    pub fn new(samples: &'a [Sample]) -> Self {
        let extent = Domain::around(samples.iter().map(|sample| sample.at));
        let agents = samples.iter().map(|sample| sample.agent as usize + 1).max().unwrap_or(0);
        let mut places = vec![Vec::new(); agents];
        samples.iter().for_each(|sample| places[sample.agent as usize].push(sample.at));
        let counts = places.iter().map(Vec::len).collect();
        let ranges = places.into_iter().map(Domain::around).collect();
        let duration = samples[samples.len() - 1].step - samples[0].step;
        Self {
            samples,
            extent,
            ranges,
            counts,
            speed: extent.span() / f64::from(duration.max(1)),
            far: spread_over(samples.len(), 2 * CANDIDATES),
        }
    }

    pub fn is_station(&self, agent: u32) -> bool {
        is_station(self.ranges[agent as usize], self.extent)
    }

    /// At most `most` places, from all through the record.
    pub fn spread(&self, most: usize) -> Vec<usize> {
        spread_over(self.samples.len(), most)
    }

    /// The places of the `allowed` samples around `target`, roughly the nearest first.
    pub fn around(&self, target: usize, allowed: impl Fn(usize) -> bool) -> Vec<usize> {
        let samples = self.samples;
        let own = samples[target];
        let recent = target.saturating_sub(CANDIDATES)..samples.len().min(target + CANDIDATES);
        let others = self.far.iter().copied().filter(|index| !recent.contains(index));
        let costs = |index: usize| {
            (distance(own.at, samples[index].at), self.speed * f64::from(own.step.abs_diff(samples[index].step)), index)
        };
        let mut candidates: Vec<(f64, f64, usize)> =
            others.chain(recent.clone()).filter(|&index| index != target && allowed(index)).map(costs).collect();
        let mut chosen: Vec<usize> = Vec::new();
        for rate in RATES.into_iter().cycle().take(GIVEN) {
            if candidates.is_empty() {
                break;
            }
            let costs = candidates.iter().map(|&(apart, ago, _)| apart + rate * ago).enumerate();
            let nearest = costs.fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best }).0;
            let (apart, _, index) = candidates.swap_remove(nearest);
            chosen.push(index);
            if chosen.iter().filter(|&&other| samples[other].at == samples[index].at).count() == AT_ONE_PLACE {
                candidates.retain(|other| other.0 != apart || samples[other.2].at != samples[index].at);
            }
        }
        chosen
    }
}
