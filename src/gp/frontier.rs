//! Finds the test points that a new position can win, without visiting the rest.

use super::{
    changes::Span,
    tiles::{Patch, TILE},
};
use crate::world::{Point, grid::Grid};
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
    /// Scratch: the tiles that the newcomer may reach, and the rows of tiles that it does.
    shortlisted: Vec<usize>,
    reached: Vec<Span>,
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
    pub squared_distance: f64,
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
    let low = excess(ends[0]);
    let high = excess(ends[1]);
    if low < high { low } else { high }
}

impl Frontier {
    pub fn new(grid: &Grid) -> Self {
        let [across, up] = grid.tiles();
        let open = |tile: usize| {
            let [columns, rows] = grid.tile_span([tile % across, tile / across]);
            from_fn(|row| from_fn(|k| if row < rows.len() && k < columns.len() { f64::INFINITY } else { CLOSED }))
        };
        Self {
            limits: (0..across * up).map(open).collect(),
            bounds: vec![Bound { largest: f64::INFINITY, witness: [f64::INFINITY; 2] }; across * up],
            dx2: vec![[0.0; TILE]; across],
            dy2: vec![[0.0; TILE]; up],
            least_dx2: vec![0.0; across],
            shortlisted: Vec::new(),
            reached: Vec::new(),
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

    /// Spans that hold every claim of the last [`Self::scan`].
    pub fn reached(&self) -> &[Span] {
        &self.reached
    }

    /// Calls `claim` for each test point that is within its limit of `at`. It receives that limit and returns the new one.
    pub fn scan(&mut self, grid: &Grid, at: Point, kind: Limits, mut claim: impl FnMut(Claim, f64) -> f64) {
        for (squares, axis, origin) in [(&mut self.dx2, &grid.xs, at[0]), (&mut self.dy2, &grid.ys, at[1])] {
            let squares = squares.as_flattened_mut();
            squares[axis.len()..].fill(f64::INFINITY);
            squares.iter_mut().zip(axis).for_each(|(square, place)| *square = (place - origin) * (place - origin));
        }
        self.least_dx2.iter_mut().zip(&self.dx2).for_each(|(tile, columns)| *tile = least(columns));
        self.shortlist(grid, at);
        let nx = grid.nx();
        let width = self.dx2.len();
        self.reached.clear();
        for &tile in &self.shortlisted {
            let across = tile % width;
            let up = tile / width;
            let [columns, rows] = grid.tile_span([across, up]);
            let dx2 = &self.dx2[across];
            let dy2 = &self.dy2[up];
            let bound = &mut self.bounds[tile];
            let patch = &mut self.limits[tile];
            let mut any = false;
            let middle = [columns.len() / 2, rows.len() / 2];
            if kind == Limits::Nearest && dx2[middle[0]] + dy2[middle[1]] < patch[middle[1]][middle[0]] {
                bound.witness = at;
            }
            for ((limits, &dy2), row) in patch.iter_mut().zip(dy2).zip(rows) {
                if (0..TILE).fold(false, |any, k| any | (dx2[k] + dy2 <= limits[k])) {
                    for (column, (limit, &dx2)) in columns.clone().zip(limits.iter_mut().zip(dx2)) {
                        let index = row * nx + column;
                        let squared_distance = dx2 + dy2;
                        if squared_distance <= *limit {
                            *limit = claim(Claim { index, cell: [column, row], squared_distance }, *limit);
                        }
                    }
                    self.reached.push(Span { row, columns: columns.clone() });
                    any = true;
                }
            }
            if any || bound.largest == f64::INFINITY {
                bound.largest = largest(patch);
            }
        }
    }

    /// Fills `shortlisted` with the tiles that their bounds do not rule out.
    #[inline(never)]
    fn shortlist(&mut self, grid: &Grid, at: Point) {
        let width = self.dx2.len();
        self.shortlisted.clear();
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
                    self.shortlisted.push(up * width + across);
                }
            }
        }
    }

    /// Lowers each limit to the squared distance from `at`, which makes the limits a distance map.
    pub fn cover(&mut self, grid: &Grid, at: Point) {
        self.scan(grid, at, Limits::Nearest, |claim, _| claim.squared_distance);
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
