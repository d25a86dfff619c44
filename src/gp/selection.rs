//! Finds the most relevant samples for the test points of one tile, looking closely at only a few candidates.

use super::{
    Sample,
    kernel::{Kernel, KernelKind},
};
use crate::world::{Point, grid::Grid, tiles::TILE};
use std::array::from_fn;

/// Orders samples as their correlation with a test point does, more cheaply where it can.
#[derive(Clone, Copy, Debug)]
pub struct Relevance {
    kernel: Kernel,
    /// Where relevance is linear in the squared distance, its slope.
    slope: Option<f64>,
}

impl Relevance {
    pub fn new(kernel: Kernel) -> Self {
        let slope = match (kernel.time_scale, kernel.kind) {
            (None, _) => Some(-1.0),
            (_, KernelKind::SquaredExponential) => Some(-0.5 / (kernel.length_scale * kernel.length_scale)),
            _ => None,
        };
        Self { kernel, slope }
    }

    pub fn place(&self, sample: &Sample) -> Place {
        Place { at: sample.at, recency: self.kernel.in_time_scales(sample.step) }
    }

    #[inline(always)]
    fn of(&self, squared_distance: f64, recency: f64) -> f64 {
        recency + self.slope.map_or_else(|| self.kernel.log_correlation(squared_distance), |k| k * squared_distance)
    }

    /// A little less than `relevance`, so that rounding never rules out a sample that it should not.
    fn with_margin(&self, relevance: f64) -> f64 {
        relevance - 1e-12 * (relevance.abs() + if self.slope.is_some() { 0.0 } else { 1.0 })
    }
}

/// All that decides how relevant a sample is: its position, and its step in time scales.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    at: Point,
    recency: f64,
}

#[derive(Clone, Debug)]
pub struct Tile {
    /// The coordinates of its columns and rows. Beyond the grid's edge, the last one is repeated.
    axes: [[f64; TILE]; 2],
    /// A bit for each of its test points, by row.
    pub points: u64,
    /// Those whose neighbours may have changed.
    pub stale: u64,
    /// Every sample that can be a neighbour here, by rank. Only a first guess unless `bar` is known.
    candidates: Vec<u32>,
    /// No neighbour of any of its test points is less relevant than this.
    bar: Option<f64>,
}

impl Tile {
    pub fn new(grid: &Grid, index: usize) -> Self {
        let [columns, rows] = grid.tile_span([index % grid.tiles()[0], index / grid.tiles()[0]]);
        let points = (0..rows.len()).fold(0, |bits, row| bits | ((1 << columns.len()) - 1) << (row * TILE));
        let axes = [(&grid.xs, columns), (&grid.ys, rows)]
            .map(|(axis, span)| from_fn(|k| axis[(span.start + k).min(span.end - 1)]));
        Self { axes, points, stale: points, candidates: Vec::new(), bar: None }
    }

    pub fn expire(&mut self) {
        (self.stale, self.bar) = (self.points, None);
    }

    /// Expires if a sample that comes to one of these places, or leaves it, can matter here.
    pub fn notice(&mut self, relevance: &Relevance, places: &[Place]) {
        if self.bar.is_some_and(|bar| places.iter().any(|place| self.at_best(relevance, place) >= bar)) {
            self.expire();
        }
    }

    #[inline(always)]
    fn at_best(&self, relevance: &Relevance, place: &Place) -> f64 {
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        let [dx, dy]: [f64; 2] =
            from_fn(|k| larger(larger(self.axes[k][0] - place.at[k], place.at[k] - self.axes[k][TILE - 1]), 0.0));
        relevance.of(dx * dx + dy * dy, place.recency)
    }

    #[inline(always)]
    fn at_worst(&self, relevance: &Relevance, place: &Place) -> f64 {
        let [dx, dy]: [f64; 2] = from_fn(|k| (place.at[k] - self.axes[k][0]).max(self.axes[k][TILE - 1] - place.at[k]));
        relevance.of(dx * dx + dy * dy, place.recency)
    }

    /// A bar that `count` of the candidates reach at every test point.
    fn bar_from_candidates(&self, relevance: &Relevance, places: &[Place], count: usize) -> f64 {
        let worst = self.candidates.iter().map(|&index| self.at_worst(relevance, &places[index as usize]));
        let bar = if count == 1 {
            worst.fold(f64::NEG_INFINITY, f64::max)
        } else if count > self.candidates.len() {
            f64::NEG_INFINITY
        } else {
            *worst.collect::<Vec<f64>>().select_nth_unstable_by(count - 1, |a, b| b.total_cmp(a)).1
        };
        relevance.with_margin(bar)
    }

    /// The old candidates give a first bar, which rules out most samples in one pass.
    fn list_candidates(&mut self, relevance: &Relevance, samples: &[Sample], places: &[Place], count: usize) {
        let (first_bar, mut listed) = (self.bar_from_candidates(relevance, places, count), Vec::new());
        for (index, place) in places.iter().enumerate() {
            if first_bar == f64::NEG_INFINITY || self.at_best(relevance, place) >= first_bar {
                listed.push(index as u32);
            }
        }
        self.candidates = listed;
        let (bar, mut listed) =
            (self.bar_from_candidates(relevance, places, count), std::mem::take(&mut self.candidates));
        listed.retain(|&index| self.at_best(relevance, &places[index as usize]) >= bar);
        listed.sort_by_key(|&index| samples[index as usize].rank());
        (self.candidates, self.bar) = (listed, Some(bar));
    }

    /// Gives `found` the `count` most relevant samples of each test point in `wanted`, by its bit. On a tie the lower
    /// rank wins. There must be at least `count` samples.
    pub fn select(
        &mut self,
        relevance: &Relevance,
        (samples, places): (&[Sample], &[Place]),
        count: usize,
        wanted: u64,
        mut found: impl FnMut(usize, &mut [u32]),
    ) {
        if self.bar.is_none() {
            self.list_candidates(relevance, samples, places, count);
        }
        let mut least = f64::INFINITY;
        if count == 1 && wanted.count_ones() > 4 {
            let (best, mut owners) = self.most_relevant(relevance, places);
            bits(wanted).for_each(|bit| found(bit, &mut owners[bit..=bit]));
            least = best.into_iter().fold(least, f64::min);
        } else {
            let (mut best, mut members) = (vec![0.0; count], vec![0; count]);
            for bit in bits(wanted) {
                self.top(relevance, places, bit, &mut best, &mut members);
                least = least.min(best[count - 1]);
                found(bit, &mut members);
            }
        }
        self.stale &= !wanted;
        // With all its test points known the bar is exact, and fewer samples disturb the tile.
        if wanted == self.points && count < samples.len() {
            self.bar = Some(relevance.with_margin(least));
        }
    }

    /// The best relevance and its sample at all test points side by side, which suits SIMD.
    fn most_relevant(&self, relevance: &Relevance, places: &[Place]) -> ([f64; TILE * TILE], [u32; TILE * TILE]) {
        // Indices are as wide as the numbers here, so that both fill the same lanes.
        let (mut best, mut owners) = ([[f64::NEG_INFINITY; TILE]; TILE], [[0_u64; TILE]; TILE]);
        for &index in &self.candidates {
            let Place { at, recency } = places[index as usize];
            let [dx2, dy2]: [[f64; TILE]; 2] = from_fn(|k| self.axes[k].map(|place| (place - at[k]) * (place - at[k])));
            for ((best, owners), dy2) in best.iter_mut().zip(&mut owners).zip(dy2) {
                let row: [f64; TILE] = match relevance.slope {
                    Some(slope) => from_fn(|k| recency + slope * (dx2[k] + dy2)),
                    None => from_fn(|k| relevance.of(dx2[k] + dy2, recency)),
                };
                *owners = from_fn(|k| if row[k] > best[k] { u64::from(index) } else { owners[k] });
                *best = from_fn(|k| if row[k] > best[k] { row[k] } else { best[k] });
            }
        }
        (from_fn(|bit| best.as_flattened()[bit]), from_fn(|bit| owners.as_flattened()[bit] as u32))
    }

    /// Fills `best` and `members` for one test point, the most relevant first.
    fn top(&self, relevance: &Relevance, places: &[Place], bit: usize, best: &mut [f64], members: &mut [u32]) {
        let (x, y, last) = (self.axes[0][bit % TILE], self.axes[1][bit / TILE], best.len() - 1);
        best.fill(f64::NEG_INFINITY);
        for &index in &self.candidates {
            let Place { at, recency } = places[index as usize];
            let value = relevance.of((x - at[0]) * (x - at[0]) + (y - at[1]) * (y - at[1]), recency);
            if value > best[last] {
                let mut slot = last;
                while slot > 0 && value > best[slot - 1] {
                    (best[slot], members[slot]) = (best[slot - 1], members[slot - 1]);
                    slot -= 1;
                }
                (best[slot], members[slot]) = (value, index);
            }
        }
    }
}

/// The places of the bits that are set.
pub fn bits(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(bit)
    })
}
