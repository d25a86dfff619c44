//! The domain and its test points, Z*.

use super::Point;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The most test points along one side.
pub const GRID_SIDE: usize = 512;

/// A rectangle, as the least and greatest x and y.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with x and y")]
pub struct Domain {
    pub x: [f64; 2],
    pub y: [f64; 2],
}

impl Domain {
    pub fn width(&self) -> f64 {
        self.x[1] - self.x[0]
    }

    pub fn height(&self) -> f64 {
        self.y[1] - self.y[0]
    }

    /// The longer side.
    pub fn span(&self) -> f64 {
        self.width().max(self.height())
    }

    /// The point at shares `[u, v]` of the width and height.
    pub fn at(&self, [u, v]: Point) -> Point {
        [self.x[0] + u * self.width(), self.y[0] + v * self.height()]
    }

    /// The inverse of [`Self::at`].
    pub fn shares(&self, [x, y]: Point) -> Point {
        [(x - self.x[0]) / self.width(), (y - self.y[0]) / self.height()]
    }

    pub fn clamp(&self, [x, y]: Point) -> Point {
        [x.clamp(self.x[0], self.x[1]), y.clamp(self.y[0], self.y[1])]
    }

    /// The smallest rectangle around `points`. It may have no extent.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let empty = [f64::INFINITY, f64::NEG_INFINITY];
        points.into_iter().fold(Self { x: empty, y: empty }, |d, [x, y]| Self {
            x: [d.x[0].min(x), d.x[1].max(x)],
            y: [d.y[0].min(y), d.y[1].max(y)],
        })
    }
}

/// Test points that include the domain's edges. Index = row · nx + column, with row 0 at the lowest y.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub domain: Domain,
    pub xs: Vec<f64>,
    pub ys: Vec<f64>,
}

impl Grid {
    /// Both sizes must be at least 2.
    pub fn new(domain: Domain, [nx, ny]: [usize; 2]) -> Self {
        let axis = |[low, high]: [f64; 2], n: usize| -> Vec<f64> {
            let pitch = (high - low) / (n - 1) as f64;
            (0..n).map(|i| if i == n - 1 { high } else { low + i as f64 * pitch }).collect()
        };
        Self { domain, xs: axis(domain.x, nx), ys: axis(domain.y, ny) }
    }

    pub fn nx(&self) -> usize {
        self.xs.len()
    }

    pub fn ny(&self) -> usize {
        self.ys.len()
    }

    pub fn len(&self) -> usize {
        self.nx() * self.ny()
    }

    /// The distance between neighbouring columns, and between neighbouring rows.
    pub fn pitch(&self) -> [f64; 2] {
        [self.domain.width() / (self.nx() - 1) as f64, self.domain.height() / (self.ny() - 1) as f64]
    }

    pub fn point(&self, index: usize) -> Point {
        [self.xs[index % self.nx()], self.ys[index / self.nx()]]
    }

    pub fn points(&self) -> impl Iterator<Item = Point> + '_ {
        self.ys.iter().flat_map(|&y| self.xs.iter().map(move |&x| [x, y]))
    }

    /// The index of the test point nearest to `at`.
    pub fn nearest(&self, at: Point) -> usize {
        let [u, v] = self.domain.shares(self.domain.clamp(at));
        (v * (self.ny() - 1) as f64).round() as usize * self.nx() + (u * (self.nx() - 1) as f64).round() as usize
    }

    /// The columns and the rows whose squared offset from `at` is at most `reach`.
    pub fn around(&self, at: Point, reach: f64) -> [Range<usize>; 2] {
        [(&self.xs, at[0]), (&self.ys, at[1])].map(|(axis, from)| {
            let near = |place: f64| (place - from) * (place - from) <= reach;
            axis.partition_point(|&place| place < from && !near(place))
                ..axis.partition_point(|&place| place < from || near(place))
        })
    }

    /// A map's value between test points. Outside the domain it is the value at the edge.
    pub fn interpolate(&self, map: &[f64], at: Point) -> f64 {
        let corners = corners([self.nx(), self.ny()], self.domain.shares(at));
        corners.iter().filter(|(_, weight)| *weight > 0.0).map(|&(index, weight)| weight * map[index]).sum()
    }
}

/// The four nodes of a lattice around the point at shares `[u, v]`, with their bilinear weights.
pub fn corners([nx, ny]: [usize; 2], [u, v]: Point) -> [(usize, f64); 4] {
    let split = |share: f64, n: usize| {
        let place = share.clamp(0.0, 1.0) * (n - 1) as f64;
        let low = place as usize;
        (low, (low + 1).min(n - 1), place - low as f64)
    };
    let (left, right, s) = split(u, nx);
    let (below, above, t) = split(v, ny);
    [
        (below * nx + left, (1.0 - s) * (1.0 - t)),
        (below * nx + right, s * (1.0 - t)),
        (above * nx + left, (1.0 - s) * t),
        (above * nx + right, s * t),
    ]
}
