//! Finds the test points that a new position can win, without visiting the rest.

use super::{
    Point,
    grid::Grid,
    tiles::{Patch, TILE},
};
use crate::util::prefetch::Prefetcher;
use std::array::from_fn;

const CLOSED: f64 = -1.0;
/// Far more than the rounding in a squared distance.
const SURELY: f64 = 1.0 - 1e-9;

/// For each test point, the squared distance that a newcomer must match.
#[derive(Clone, Debug)]
pub struct Frontier {
    /// By tile, so that a visit reads one stretch of memory. Places beyond the grid are closed.
    limits: Vec<Patch>,
    bounds: Vec<Bound>,
    /// Scratch: squared offsets to each column and row, by tile, and the least of them in each column of tiles.
    dx2: Vec<[f64; TILE]>,
    dy2: Vec<[f64; TILE]>,
    least_dx2: Vec<f64>,
    /// The tiles that the last newcomer reached.
    reached: Vec<usize>,
}

/// What rules a tile out without a look at its limits.
#[derive(Clone, Copy, Debug)]
struct Bound {
    largest: f64,
    /// No limit exceeds the squared distance to this position.
    witness: Point,
}

/// What a limit is the distance to.
#[derive(Clone, Copy, PartialEq)]
pub enum Limits {
    Nearest,
    /// The farthest of several neighbours, which a newcomer may leave farther away than itself.
    Farthest,
}

/// A test point that is no farther from the newcomer than its limit.
#[derive(Clone, Copy)]
pub struct Claim {
    pub index: usize,
    /// Column and row.
    pub cell: [usize; 2],
    /// The squared offsets along x and y.
    pub squares: [f64; 2],
    pub squared_distance: f64,
}

/// One row of one tile, in which some test point is within its limit of the newcomer.
pub struct Strip<'a> {
    /// The index, and the column and row, of its first test point.
    pub index: usize,
    pub cell: [usize; 2],
    pub tile: usize,
    /// The squared distance from the newcomer to the nearest of its test points.
    pub least_distance: f64,
    pub dy2: f64,
    dx2: &'a [f64; TILE],
    limits: &'a mut [f64; TILE],
}

impl<'a> Strip<'a> {
    /// If the newcomer beats every limit of a strip of full width, lowers them and returns the squared offsets along x.
    #[inline]
    pub fn take_whole(&mut self) -> Option<&'a [f64; TILE]> {
        let distances: [f64; TILE] = from_fn(|k| self.dx2[k] + self.dy2);
        (0..TILE).fold(true, |all, k| all & (distances[k] < self.limits[k])).then(|| {
            *self.limits = distances;
            self.dx2
        })
    }

    /// Calls `claim` for each test point within its limit. It receives that limit and returns the new one.
    #[inline]
    pub fn claims(&mut self, claim: &mut impl FnMut(Claim, f64) -> f64) {
        for (k, (limit, dx2)) in self.limits.iter_mut().zip(self.dx2).enumerate() {
            let squared_distance = dx2 + self.dy2;
            if squared_distance <= *limit {
                let (cell, squares) = ([self.cell[0] + k, self.cell[1]], [*dx2, self.dy2]);
                *limit = claim(Claim { index: self.index + k, cell, squares, squared_distance }, *limit);
            }
        }
    }
}

#[inline]
fn least(values: &[f64; TILE]) -> f64 {
    values.iter().fold(f64::INFINITY, |a, &b| if b < a { b } else { a })
}

#[inline]
fn largest(patch: &Patch) -> f64 {
    let larger = |a: f64, b: f64| if b > a { b } else { a };
    patch.iter().fold([CLOSED; TILE], |most, row| from_fn(|k| larger(most[k], row[k]))).into_iter().fold(CLOSED, larger)
}

/// Along one axis of a tile, the least by which the square of the offset from `at` exceeds that from `witness`.
/// That excess is concave, so the least lies at an end.
#[inline]
fn least_excess(ends: [f64; 2], at: f64, witness: f64) -> f64 {
    let excess = |end: f64| SURELY * (end - at) * (end - at) - (end - witness) * (end - witness);
    let (low, high) = (excess(ends[0]), excess(ends[1]));
    if low < high { low } else { high }
}

impl Frontier {
    pub fn new(grid: &Grid) -> Self {
        let [across, up] = grid.tiles();
        let mut frontier = Self {
            limits: Vec::new(),
            bounds: vec![Bound { largest: f64::INFINITY, witness: [f64::INFINITY; 2] }; across * up],
            dx2: vec![[0.0; TILE]; across],
            dy2: vec![[0.0; TILE]; up],
            least_dx2: vec![0.0; across],
            reached: Vec::new(),
        };
        frontier.restore_limits(grid, |_| f64::INFINITY);
        frontier
    }

    /// A copy that is of no use until [`Self::restore_limits`] has given it the same limits again.
    pub fn without_limits(&self) -> Self {
        let (dx2, dy2, least_dx2) = (self.dx2.clone(), self.dy2.clone(), self.least_dx2.clone());
        Self { limits: Vec::new(), bounds: self.bounds.clone(), dx2, dy2, least_dx2, reached: Vec::new() }
    }

    /// `limit` is given a test point's column and row.
    pub fn restore_limits(&mut self, grid: &Grid, limit: impl Fn([usize; 2]) -> f64) {
        let across = grid.tiles()[0];
        self.limits = vec![[[CLOSED; TILE]; TILE]; self.bounds.len()];
        for (tile, patch) in self.limits.iter_mut().enumerate() {
            let [columns, rows] = grid.tile_span([tile % across, tile / across]);
            for (limits, row) in patch.iter_mut().zip(rows) {
                limits.iter_mut().zip(columns.clone()).for_each(|(slot, column)| *slot = limit([column, row]));
            }
        }
    }

    pub fn limit(&self, grid: &Grid, point: usize) -> f64 {
        let (tile, [column, row]) = grid.tile_of(point);
        self.limits[tile][row][column]
    }

    /// Takes a test point out of the contest for good.
    pub fn close(&mut self, grid: &Grid, point: usize) {
        let (tile, [column, row]) = grid.tile_of(point);
        self.limits[tile][row][column] = CLOSED;
    }

    /// The tiles in which the last [`Self::scan`] visited a strip.
    pub fn reached(&self) -> &[usize] {
        &self.reached
    }

    /// Visits each strip that `at` reaches.
    pub fn scan(&mut self, grid: &Grid, at: Point, kind: Limits, mut visit: impl FnMut(&mut Strip)) {
        for (squares, axis, origin) in [(&mut self.dx2, &grid.xs, at[0]), (&mut self.dy2, &grid.ys, at[1])] {
            let squares = squares.as_flattened_mut();
            squares[axis.len()..].fill(f64::INFINITY);
            squares.iter_mut().zip(axis).for_each(|(square, place)| *square = (place - origin) * (place - origin));
        }
        self.least_dx2.iter_mut().zip(&self.dx2).for_each(|(tile, columns)| *tile = least(columns));
        self.shortlist(grid, at);
        let (nx, width) = (grid.nx(), self.dx2.len());
        self.reached.retain(|&tile| {
            let (across, up) = (tile % width, tile / width);
            let ([columns, rows], dx2, dy2) = (grid.tile_span([across, up]), &self.dx2[across], &self.dy2[up]);
            let (bound, patch, mut any) = (&mut self.bounds[tile], &mut self.limits[tile], false);
            let middle = [columns.len() / 2, rows.len() / 2];
            if kind == Limits::Nearest && dx2[middle[0]] + dy2[middle[1]] < patch[middle[1]][middle[0]] {
                bound.witness = at;
            }
            for ((limits, &dy2), row) in patch.iter_mut().zip(dy2).zip(rows) {
                if (0..TILE).fold(false, |any, k| any | (dx2[k] + dy2 <= limits[k])) {
                    let (index, cell) = (row * nx + columns.start, [columns.start, row]);
                    let least_distance = self.least_dx2[across] + dy2;
                    visit(&mut Strip { index, cell, tile, least_distance, dy2, dx2, limits });
                    any = true;
                }
            }
            if any || bound.largest == f64::INFINITY {
                bound.largest = largest(patch);
            }
            any
        });
    }

    /// Fills `reached` with the tiles that their bounds do not rule out.
    #[inline(never)]
    fn shortlist(&mut self, grid: &Grid, at: Point) {
        let (width, mut prefetcher) = (self.dx2.len(), Prefetcher::default());
        prefetcher.read(&self.bounds, |bound| bound.largest.to_bits());
        self.reached.clear();
        for (up, (bounds, dy2)) in self.bounds.chunks(width).zip(&self.dy2).enumerate() {
            let least_dy2 = least(dy2);
            for (across, (bound, least_dx2)) in bounds.iter().zip(&self.least_dx2).enumerate() {
                if least_dx2 + least_dy2 > bound.largest {
                    continue;
                }
                let [columns, rows] = grid.tile_span([across, up]);
                let along_x = least_excess([grid.xs[columns.start], grid.xs[columns.end - 1]], at[0], bound.witness[0]);
                let along_y = least_excess([grid.ys[rows.start], grid.ys[rows.end - 1]], at[1], bound.witness[1]);
                if along_x + along_y <= 0.0 {
                    self.reached.push(up * width + across);
                }
            }
        }
        self.reached.iter().for_each(|&tile| prefetcher.numbers(self.limits[tile].as_flattened()));
    }

    /// Lowers each limit to the squared distance from `at`, which makes the limits a distance map.
    pub fn cover(&mut self, grid: &Grid, at: Point) {
        self.scan(grid, at, Limits::Nearest, |strip| strip.claims(&mut |claim, _| claim.squared_distance));
    }

    /// The test point with the largest limit, and that limit's root.
    pub fn farthest(&self, grid: &Grid) -> (usize, f64) {
        let larger = |best: (usize, f64), next: (usize, f64)| if next.1 > best.1 { next } else { best };
        let none = (0, f64::NEG_INFINITY);
        let (tile, _) = self.bounds.iter().map(|bound| bound.largest).enumerate().fold(none, larger);
        let (place, limit) = self.limits[tile].as_flattened().iter().copied().enumerate().fold(none, larger);
        let [columns, rows] = grid.tile_span([tile % self.dx2.len(), tile / self.dx2.len()]);
        ((rows.start + place / TILE) * grid.nx() + columns.start + place % TILE, limit.max(0.0).sqrt())
    }
}
