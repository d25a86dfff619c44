//! Ranks samples by their correlation with a test point, and bounds that over a rectangle of test points.

use super::{
    Sample,
    kernel::{Kernel, KernelKind},
};
use crate::world::{Point, grid::Domain, tiles::TILE};
use std::array::from_fn;

/// Samples that are looked at side by side, which suits SIMD.
const LANES: usize = 8;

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
        if index == LANES * self.places.len() {
            self.places.push([[0.0; LANES], [0.0; LANES], [f64::NEG_INFINITY; LANES]]);
        }
        let values = [sample.at[0], sample.at[1], self.kernel.in_time_scales(sample.step)];
        self.places[index / LANES].iter_mut().zip(values).for_each(|(lanes, value)| lanes[index % LANES] = value);
    }

    #[inline(always)]
    pub fn place(&self, index: u32) -> Place {
        let ([xs, ys, recencies], lane) = (&self.places[index as usize / LANES], index as usize % LANES);
        Place { at: [xs[lane], ys[lane]], recency: recencies[lane] }
    }

    #[inline(always)]
    pub fn at(&self, place: &Place, [x, y]: Point) -> f64 {
        let (dx, dy) = (x - place.at[0], y - place.at[1]);
        self.of(dx * dx + dy * dy, place.recency)
    }

    #[inline(always)]
    fn of(&self, squared_distance: f64, recency: f64) -> f64 {
        match self.slope {
            Some(slope) => recency + slope * squared_distance,
            None => recency + self.kernel.log_correlation(squared_distance),
        }
    }

    /// [`Self::at`] for a row of test points.
    #[inline(always)]
    pub fn along(&self, place: &Place, xs: &[f64; TILE], y: f64) -> [f64; TILE] {
        let dy2 = (y - place.at[1]) * (y - place.at[1]);
        let square = |k: usize| (xs[k] - place.at[0]) * (xs[k] - place.at[0]) + dy2;
        match self.slope {
            Some(slope) => from_fn(|k| place.recency + slope * square(k)),
            None => from_fn(|k| self.of(square(k), place.recency)),
        }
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
    pub fn reaching(&self, area: &Domain, bar: f64, found: &mut Vec<u32>) {
        let bar = larger(bar, f64::MIN);
        for ([xs, ys, recencies], first) in self.places.iter().zip((0..).step_by(LANES)) {
            let gaps: [f64; LANES] = from_fn(|k| squared_gap(area, [xs[k], ys[k]]));
            let best: [f64; LANES] = match self.slope {
                Some(slope) => from_fn(|k| recencies[k] + slope * gaps[k]),
                None => {
                    from_fn(|k| if recencies[k] < bar { f64::NEG_INFINITY } else { self.of(gaps[k], recencies[k]) })
                }
            };
            if best.iter().fold(false, |any, &best| any | (best >= bar)) {
                found.extend((0..LANES).filter(|&k| best[k] >= bar).map(|k| first + k as u32));
            }
        }
    }
}
