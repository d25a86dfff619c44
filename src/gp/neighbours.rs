//! Exact regression on the M samples nearest to each test point, for a static field.

use super::{
    Prediction, Prior, Sample, anywhere,
    batch::MOST_NEIGHBOURS,
    footprint::Footprint,
    solver::{NeighbourTable, Solver},
};
use crate::{
    gp::{
        changes::Span,
        frontier::{Claim, Frontier, Limits},
    },
    world::{Point, grid::Grid},
};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Neighbours {
    grid: Arc<Grid>,
    prior: Prior,
    count: usize,
    frontier: Frontier,
    /// Only samples that were once a neighbour of some test point.
    samples: Vec<Sample>,
    /// `stride` slots for each test point: an index into `samples`, the squared distance and ρ. The first
    /// `min(count, samples)` are in use. They are in order of arrival when there are too many for a batch.
    members: Vec<u32>,
    distances: Vec<f64>,
    correlations: Vec<f64>,
    stride: usize,
    /// Test points are solved when asked for, since consensus needs only the shared ones.
    stale: Vec<bool>,
    prediction: Prediction,
    footprint: Footprint,
    solver: Solver,
    /// Scratch: the test points being solved.
    queue: Vec<usize>,
}

impl Neighbours {
    pub fn new(grid: Arc<Grid>, prior: Prior, count: usize) -> Self {
        let (samples, members, distances, correlations, footprint, solver, queue) = Default::default();
        let frontier = Frontier::new(&grid);
        let stale = vec![false; grid.len()];
        let prediction = Prediction::prior(&prior, grid.len());
        let stride = 0;
        Self {
            grid,
            prior,
            count,
            frontier,
            samples,
            members,
            distances,
            correlations,
            stride,
            stale,
            prediction,
            footprint,
            solver,
            queue,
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
        fn widened<T: Copy + Default>(slots: &[T], points: usize, [old, new]: [usize; 2]) -> Vec<T> {
            let mut wider = vec![T::default(); new * points];
            wider.chunks_mut(new).zip(slots.chunks(old.max(1))).for_each(|(to, from)| to[..old].copy_from_slice(from));
            wider
        }
        let strides = [self.stride, (2 * self.stride).max(8).min(self.count)];
        self.members = widened(&self.members, self.len(), strides);
        self.distances = widened(&self.distances, self.len(), strides);
        self.correlations = widened(&self.correlations, self.len(), strides);
        self.stride = strides[1];
    }

    /// Returns the spans outside which the neighbours are as they were.
    pub fn learn(&mut self, sample: Sample) -> &[Span] {
        let used = self.in_use();
        let count = self.count;
        if used == self.stride && used < count {
            self.widen();
        }
        let id = self.samples.len() as u32;
        let kernel = self.prior.kernel;
        self.footprint.place(&kernel, &self.grid, sample.at, [0..self.grid.nx(), 0..self.grid.ny()]);
        let mut matters = false;
        let admit = |claim: Claim, limit: f64| {
            let first = claim.index * self.stride;
            let away = claim.squared_distance;
            let mut place = used;
            let mut next_limit = f64::INFINITY;
            if used + 1 >= count {
                let distances = &self.distances[first..first + used];
                // The usual count gets its own unrolled copy.
                let (farthest, ties, rest) =
                    if used == 8 { survey(&distances[..8], limit) } else { survey(distances, limit) };
                next_limit = if rest > away { rest } else { away };
                if used == count {
                    place = farthest;
                }
                if used == count && (ties > 1 || away == limit) {
                    let rank = |place: usize| self.samples[self.members[first + place] as usize].rank();
                    let tied = (0..count).filter(|place| self.distances[first + place] == limit);
                    place = tied.max_by_key(|&place| rank(place)).unwrap_or(place);
                    next_limit = limit;
                    if away == limit && sample.rank() > rank(place) {
                        return limit;
                    }
                }
            }
            if count > MOST_NEIGHBOURS && used == count {
                let later = first + place + 1..first + count;
                self.members.copy_within(later.clone(), first + place);
                self.distances.copy_within(later.clone(), first + place);
                self.correlations.copy_within(later, first + place);
                place = count - 1;
            }
            self.members[first + place] = id;
            self.distances[first + place] = away;
            self.correlations[first + place] = self.footprint.at(&kernel, claim.cell);
            self.stale[claim.index] = true;
            matters = true;
            next_limit
        };
        self.frontier.scan(&self.grid, sample.at, Limits::Farthest, admit);
        if matters {
            self.samples.push(sample);
        }
        self.frontier.reached()
    }

    pub fn retune(&mut self, signal_variance: f64) {
        self.prior.kernel.signal_variance = signal_variance;
        self.stale.fill(true);
        self.solver.forget();
    }

    pub fn refresh(&mut self, points: impl Iterator<Item = usize>) {
        let mut queue = std::mem::take(&mut self.queue);
        queue.extend(points.filter(|&point| std::mem::take(&mut self.stale[point])));
        let members = &self.members[..];
        let correlations = &self.correlations[..];
        let table =
            NeighbourTable { members, correlations, stride: self.stride, used: self.in_use(), count: self.count };
        self.solver.solve(&self.prior, &self.samples, &table, &mut queue, &mut self.prediction);
        queue.clear();
        self.queue = queue;
    }

    pub fn prediction(&self) -> &Prediction {
        &self.prediction
    }

    pub fn estimate_at(&self, at: Point) -> (f64, f64) {
        anywhere::estimate(&self.prior, self.samples.clone(), self.count, at, 0)
    }

    pub fn evidence(&self, point: usize) -> Vec<Sample> {
        self.members[point * self.stride..][..self.in_use()].iter().map(|&m| self.samples[m as usize]).collect()
    }
}

/// A place whose distance is `limit`, how many there are, and the largest other distance. It has no branch to mispredict.
#[inline(always)]
fn survey(distances: &[f64], limit: f64) -> (usize, usize, f64) {
    // Squared distances are never negative, so their bits have the same order.
    let mut place = 0;
    let mut ties = 0;
    let mut rest = 0;
    for (k, distance) in distances.iter().enumerate() {
        let tied = distance.to_bits() == limit.to_bits();
        place = std::hint::select_unpredictable(tied, k, place);
        ties += usize::from(tied);
        rest = rest.max(std::hint::select_unpredictable(tied, 0, distance.to_bits()));
    }
    (place, ties, f64::from_bits(rest))
}
