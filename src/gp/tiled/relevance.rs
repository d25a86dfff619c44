//! Ranks samples by their correlation with a test point, and bounds that over a rectangle of test points.

use crate::{
    gp::{
        Sample,
        kernel::{Kernel, KernelKind},
        tiles::{Patch, TILE, bits},
    },
    world::{Point, grid::Domain, squared_distance},
};
use wide::f64x8;

/// Samples that are looked at side by side, which suits SIMD.
const LANES: usize = 8;

/// The coordinates of a tile's columns and rows.
pub type Axes = [[f64; TILE]; 2];

/// All that decides how relevant a sample is: its position, and its step in time scales.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub at: Point,
    recency: f64,
}

/// The place of each sample, and a measure that orders samples as their correlation with a test point does.
#[derive(Clone, Debug)]
pub struct Relevance {
    kernel: Kernel,
    /// Where relevance is linear in the squared distance, its slope. That saves a logarithm.
    slope: Option<f64>,
    /// x, y and recency. The lanes after the last sample have a recency of minus infinity.
    places: Vec<[[f64; LANES]; 3]>,
}

#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The squared distance from a position to the nearest point of a rectangle.
#[inline(always)]
fn squared_gap(area: &Domain, [x, y]: Point) -> f64 {
    let [dx, dy] =
        [larger(larger(area.x[0] - x, x - area.x[1]), 0.0), larger(larger(area.y[0] - y, y - area.y[1]), 0.0)];
    dx * dx + dy * dy
}

impl Relevance {
    pub fn new(kernel: Kernel) -> Self {
        let slope = match (kernel.time_scale, kernel.kind) {
            (None, _) => Some(-1.0),
            (_, KernelKind::SquaredExponential) => Some(-0.5 / (kernel.length_scale * kernel.length_scale)),
            _ => None,
        };
        Self { kernel, slope, places: Vec::new() }
    }

    /// `index` is at most one past the last that was set.
    pub fn set(&mut self, index: usize, sample: &Sample) {
        self.set_place(index, Place { at: sample.at, recency: self.kernel.in_time_scales(sample.step) });
    }

    #[inline]
    fn set_place(&mut self, index: usize, Place { at, recency }: Place) {
        if index == LANES * self.places.len() {
            self.places.push([[0.0; LANES], [0.0; LANES], [f64::NEG_INFINITY; LANES]]);
        }
        let [xs, ys, recencies] = &mut self.places[index / LANES];
        let lane = index % LANES;
        xs[lane] = at[0];
        ys[lane] = at[1];
        recencies[lane] = recency;
    }

    #[inline(always)]
    pub fn place(&self, index: u32) -> Place {
        let [xs, ys, recencies] = &self.places[index as usize / LANES];
        let lane = index as usize % LANES;
        Place { at: [xs[lane], ys[lane]], recency: recencies[lane] }
    }

    #[inline(always)]
    pub fn at(&self, place: &Place, point: Point) -> f64 {
        self.of(squared_distance(point, place.at), place.recency)
    }

    #[inline(always)]
    fn of(&self, squared_distance: f64, recency: f64) -> f64 {
        match self.slope {
            Some(slope) => recency + slope * squared_distance,
            None => recency + self.kernel.log_correlation(squared_distance),
        }
    }

    /// [`Self::of`] for eight samples or test points side by side.
    #[inline(always)]
    fn of_eight(&self, squared_distances: f64x8, recencies: f64x8) -> f64x8 {
        match self.slope {
            Some(slope) => recencies + slope * squared_distances,
            None => recencies + self.log_correlations(squared_distances),
        }
    }

    #[inline(never)]
    fn log_correlations(&self, squared_distances: f64x8) -> f64x8 {
        squared_distances.to_array().map(|square| self.kernel.log_correlation(square)).into()
    }

    /// [`Self::at`] for a row of test points.
    #[inline(always)]
    fn along(&self, place: &Place, xs: f64x8, y: f64) -> f64x8 {
        let dx = xs - place.at[0];
        let dy = y - place.at[1];
        self.of_eight(dx * dx + dy * dy, f64x8::splat(place.recency))
    }

    /// A bit for each test point of a tile at which a sample in this place reaches its bar.
    #[inline(never)]
    pub fn reached(&self, &place: &Place, &[xs, ys]: &Axes, bars: &Patch) -> u64 {
        let mut set = 0;
        for row in 0..TILE {
            let values = self.along(&place, xs.into(), ys[row]);
            set |= u64::from(values.simd_ge(f64x8::from(bars[row])).to_bitmask()) << (row * TILE);
        }
        set
    }

    /// For a row of test points: the highest relevance among some samples, and the index of the first that has it.
    #[inline(never)]
    pub fn best_along(&self, indices: &[u32], xs: [f64; TILE], y: f64) -> [[f64; TILE]; 2] {
        // With the indices as floats, the comparison's mask fits them.
        let mut best = f64x8::splat(f64::NEG_INFINITY);
        let mut holders = f64x8::ZERO;
        for &index in indices {
            let values = self.along(&self.place(index), xs.into(), y);
            holders = values.simd_gt(best).select(f64x8::splat(index.into()), holders);
            best = best.fast_max(values);
        }
        [best.to_array(), holders.to_array()]
    }

    #[inline(always)]
    pub fn at_best(&self, place: &Place, area: &Domain) -> f64 {
        self.of(squared_gap(area, place.at), place.recency)
    }

    #[inline(always)]
    pub fn at_worst(&self, place: &Place, area: &Domain) -> f64 {
        let [x, y] = place.at;
        let [dx, dy] = [larger(x - area.x[0], area.x[1] - x), larger(y - area.y[0], area.y[1] - y)];
        self.of(dx * dx + dy * dy, place.recency)
    }

    /// A little less than `relevance`, so that the rounding of a bound never rules out a sample that it should not.
    #[inline]
    pub fn with_margin(&self, relevance: f64) -> f64 {
        if self.slope.is_some() || relevance.is_infinite() {
            relevance
        } else {
            relevance - 1e-12 * (relevance.abs() + 1.0)
        }
    }

    /// Lists the samples that may reach `bar` somewhere in `area`.
    fn reaching(&self, area: &Domain, bar: f64, found: &mut Vec<u32>) {
        found.clear();
        let bar = larger(bar, f64::MIN);
        let gaps = |places: [f64; LANES], [low, high]: [f64; 2]| {
            let places = f64x8::from(places);
            (low - places).fast_max(places - high).fast_max(f64x8::ZERO)
        };
        for (&[xs, ys, recencies], first) in self.places.iter().zip((0..).step_by(LANES)) {
            // No sample is more relevant than its recency, which saves the logarithms of old ones.
            if self.slope.is_some() || recencies.iter().any(|&recency| recency >= bar) {
                let dx = gaps(xs, area.x);
                let dy = gaps(ys, area.y);
                let reaching = self.of_eight(dx * dx + dy * dy, recencies.into()).simd_ge(bar).to_bitmask();
                bits(reaching.into()).for_each(|lane| found.push(first + lane as u32));
            }
        }
    }
}

/// The samples that can matter to a block of tiles, so that no tile has to look at all.
pub struct Shortlist {
    indices: Vec<u32>,
    places: Relevance,
}

impl Shortlist {
    pub fn new(kernel: Kernel) -> Self {
        Self { indices: Vec::new(), places: Relevance::new(kernel) }
    }

    /// Becomes the samples that may reach `bar` somewhere in `area`.
    pub fn draw_up(&mut self, all: &Relevance, area: &Domain, bar: f64) {
        all.reaching(area, bar, &mut self.indices);
        self.places.places.clear();
        self.indices.iter().enumerate().for_each(|(place, &index)| self.places.set_place(place, all.place(index)));
    }

    /// Lists those that may reach a `bar` that is no lower, in an `area` that lies within.
    pub fn reaching(&self, area: &Domain, bar: f64, found: &mut Vec<u32>) {
        self.places.reaching(area, bar, found);
        found.iter_mut().for_each(|place| *place = self.indices[*place as usize]);
    }
}
