//! The grid in squares of 8×8 test points, so that a step can work on the few that it changes.

use crate::world::grid::Grid;
use std::ops::Range;

pub const TILE: usize = 8;

/// A number for each test point of a tile, by row.
pub type Patch = [[f64; TILE]; TILE];

/// The places of the bits that are set.
#[inline]
pub fn bits(mut set: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let bit = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(bit)
    })
}

/// A bit for each row of a tile that has one of these test points.
#[inline]
pub fn rows_of(set: u64) -> u8 {
    set.to_le_bytes().iter().rfold(0, |rows, &row| rows << 1 | u8::from(row != 0))
}

/// Tiles are numbered as test points are. Those on the upper and right edges may be cut short.
impl Grid {
    /// The number of tiles across and up.
    pub fn tiles(&self) -> [usize; 2] {
        [self.nx().div_ceil(TILE), self.ny().div_ceil(TILE)]
    }

    pub fn tile_count(&self) -> usize {
        self.tiles()[0] * self.tiles()[1]
    }

    /// A test point's tile, and its column and row within that.
    pub fn tile_of(&self, point: usize) -> (usize, [usize; 2]) {
        let column = point % self.nx();
        let row = point / self.nx();
        (row / TILE * self.tiles()[0] + column / TILE, [column % TILE, row % TILE])
    }

    /// The columns and rows of the tile that is so many across and up.
    #[inline]
    pub fn tile_span(&self, [across, up]: [usize; 2]) -> [Range<usize>; 2] {
        [across * TILE..self.nx().min((across + 1) * TILE), up * TILE..self.ny().min((up + 1) * TILE)]
    }
}
