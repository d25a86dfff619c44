//! Finds the test points that a new position can win, without visiting the rest.

use super::{Point, grid::Grid};

const TILE: usize = 8;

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

    pub fn limits(&self) -> &[f64] {
        &self.limits
    }

    /// Takes a test point out of the contest for good.
    pub fn close(&mut self, index: usize) {
        self.limits[index] = -1.0;
    }

    /// Calls `claim` for each test point within its limit of `at`. It receives that limit and returns the new one.
    pub fn offer(&mut self, grid: &Grid, at: Point, mut claim: impl FnMut(Claim, f64) -> f64) {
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
                let dx2 = &self.dx2[first..(first + TILE).min(grid.nx())];
                let mut largest = -1.0;
                for (row, dy2) in (tile_row * TILE..).zip(dy2) {
                    let start = row * grid.nx() + first;
                    for (k, (limit, dx2)) in self.limits[start..start + dx2.len()].iter_mut().zip(dx2).enumerate() {
                        let squared_distance = dx2 + dy2;
                        if squared_distance <= *limit {
                            let (cell, squares) = ([first + k, row], [*dx2, *dy2]);
                            *limit = claim(Claim { index: start + k, cell, squares, squared_distance }, *limit);
                        }
                        largest = if *limit > largest { *limit } else { largest };
                    }
                }
                *tile_limit = largest;
            }
        }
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
