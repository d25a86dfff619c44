//! Finds the test points that a new position can win, without visiting the rest.

use super::{Point, grid::Grid};
use std::ops::Range;

pub const TILE: usize = 8;
const CLOSED: f64 = -1.0;

/// For each test point, the squared distance that a newcomer must match; for each tile, the largest of those.
#[derive(Clone, Debug)]
pub struct Frontier {
    limits: Vec<f64>,
    tile_limits: Vec<f64>,
    /// Scratch: squared offsets to each column and row, and the least of them in each column of tiles.
    dx2: Vec<f64>,
    dy2: Vec<f64>,
    tile_dx2: Vec<f64>,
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
    pub dy2: f64,
    dx2: &'a [f64],
    limits: &'a mut [f64],
}

impl<'a> Strip<'a> {
    /// If the newcomer beats every limit of a strip of full width, lowers them and returns the squared offsets along x.
    #[inline]
    pub fn take_whole(&mut self) -> Option<&'a [f64; TILE]> {
        let (dx2, limits) = (self.dx2.first_chunk::<TILE>()?, self.limits.first_chunk_mut::<TILE>()?);
        let distances = dx2.map(|dx2| dx2 + self.dy2);
        (0..TILE).fold(true, |all, k| all & (distances[k] < limits[k])).then(|| {
            *limits = distances;
            dx2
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

/// A strip's values at full width, which is what lets the compiler use SIMD.
#[inline]
fn padded(values: &[f64], filler: f64) -> [f64; TILE] {
    match values.first_chunk() {
        Some(whole) => *whole,
        None => std::array::from_fn(|k| values.get(k).copied().unwrap_or(filler)),
    }
}

impl Frontier {
    pub fn new(grid: &Grid) -> Self {
        let tiles = [grid.nx().div_ceil(TILE), grid.ny().div_ceil(TILE)];
        Self {
            limits: vec![f64::INFINITY; grid.len()],
            tile_limits: vec![f64::INFINITY; tiles[0] * tiles[1]],
            dx2: vec![0.0; grid.nx()],
            dy2: vec![0.0; grid.ny()],
            tile_dx2: vec![0.0; tiles[0]],
        }
    }

    /// A copy that is of no use until [`Self::restore_limits`] has given it the same limits again.
    pub fn without_limits(&self) -> Self {
        let (dx2, dy2, tile_dx2) = (self.dx2.clone(), self.dy2.clone(), self.tile_dx2.clone());
        Self { limits: Vec::new(), tile_limits: self.tile_limits.clone(), dx2, dy2, tile_dx2 }
    }

    pub fn restore_limits(&mut self, limits: Vec<f64>) {
        self.limits = limits;
    }

    pub fn limits(&self) -> &[f64] {
        &self.limits
    }

    /// Takes a test point out of the contest for good.
    pub fn close(&mut self, index: usize) {
        self.limits[index] = CLOSED;
    }

    /// [`Strip::claims`] for every test point within its limit of `at`.
    pub fn offer(&mut self, grid: &Grid, at: Point, mut claim: impl FnMut(Claim, f64) -> f64) -> Range<usize> {
        self.scan(grid, at, |strip| strip.claims(&mut claim))
    }

    /// Visits each strip that `at` reaches, and returns a range of test points that covers them all.
    pub fn scan(&mut self, grid: &Grid, at: Point, mut visit: impl FnMut(&mut Strip)) -> Range<usize> {
        let (nx, mut low, mut high) = (grid.nx(), usize::MAX, 0);
        let least = |values: &[f64]| values.iter().fold(f64::INFINITY, |a, &b| if b < a { b } else { a });
        for (squares, axis, origin) in [(&mut self.dx2, &grid.xs, at[0]), (&mut self.dy2, &grid.ys, at[1])] {
            squares.iter_mut().zip(axis).for_each(|(square, place)| *square = (place - origin) * (place - origin));
        }
        self.tile_dx2.iter_mut().zip(self.dx2.chunks(TILE)).for_each(|(tile, columns)| *tile = least(columns));
        let tile_rows = self.tile_limits.chunks_mut(self.tile_dx2.len()).zip(self.dy2.chunks(TILE));
        for (tile_row, (tile_limits, dy2)) in tile_rows.enumerate() {
            let tile_dy2 = least(dy2);
            for (tile_column, (tile_limit, tile_dx2)) in tile_limits.iter_mut().zip(&self.tile_dx2).enumerate() {
                if tile_dx2 + tile_dy2 > *tile_limit {
                    continue;
                }
                let first = tile_column * TILE;
                let dx2 = &self.dx2[first..(first + TILE).min(nx)];
                let (wide_dx2, mut largest) = (padded(dx2, 0.0), [CLOSED; TILE]);
                for (row, &dy2) in (tile_row * TILE..).zip(dy2) {
                    let index = row * nx + first;
                    let limits = &mut self.limits[index..index + dx2.len()];
                    let mut wide = padded(limits, CLOSED);
                    if (0..TILE).fold(false, |any, k| any | (wide_dx2[k] + dy2 <= wide[k])) {
                        visit(&mut Strip { index, cell: [first, row], dy2, dx2, limits });
                        (wide, low, high) = (padded(limits, CLOSED), low.min(index), high.max(index + dx2.len()));
                    }
                    largest = std::array::from_fn(|k| if wide[k] > largest[k] { wide[k] } else { largest[k] });
                }
                *tile_limit = largest.into_iter().fold(CLOSED, |a, b| if b > a { b } else { a });
            }
        }
        low.min(high)..high
    }

    /// Lowers each limit to the squared distance from `at`, which makes the limits a distance map.
    pub fn cover(&mut self, grid: &Grid, at: Point) {
        self.offer(grid, at, |claim, _| claim.squared_distance);
    }

    /// The test point with the largest limit, and that limit's root.
    pub fn farthest(&self, grid: &Grid) -> (usize, f64) {
        let larger = |best: (usize, f64), next: (usize, f64)| if next.1 > best.1 { next } else { best };
        let none = (0, f64::NEG_INFINITY);
        let (tile, _) = self.tile_limits.iter().copied().enumerate().fold(none, larger);
        let (column, row) = (tile % self.tile_dx2.len() * TILE, tile / self.tile_dx2.len() * TILE);
        let (index, limit) = (row..(row + TILE).min(grid.ny()))
            .flat_map(|row| (column..(column + TILE).min(grid.nx())).map(move |column| row * grid.nx() + column))
            .map(|index| (index, self.limits[index]))
            .fold(none, larger);
        (index, limit.max(0.0).sqrt())
    }
}
