//! The grid in squares of 8×8 test points, so that a step can work on the few that it changes.

use super::grid::Grid;
use std::ops::Range;

pub const TILE: usize = 8;

/// A number for each test point of a tile, by row.
pub type Patch = [[f64; TILE]; TILE];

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
        let (column, row) = (point % self.nx(), point / self.nx());
        (row / TILE * self.tiles()[0] + column / TILE, [column % TILE, row % TILE])
    }

    /// The columns and rows of the tile that is so many across and up.
    #[inline]
    pub fn tile_span(&self, [across, up]: [usize; 2]) -> [Range<usize>; 2] {
        [across * TILE..self.nx().min((across + 1) * TILE), up * TILE..self.ny().min((up + 1) * TILE)]
    }
}

/// When each tile of a map last changed. Each reader keeps the [`Moment`] at which it last looked.
#[derive(Clone, Debug)]
pub struct Changes {
    now: Moment,
    tiles: Vec<Moment>,
}

/// The default comes before every change, the making of the map included.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Moment(u64);

impl Moment {
    /// When the map was made.
    pub const START: Self = Self(1);
}

impl Changes {
    pub fn new(grid: &Grid) -> Self {
        Self { now: Moment::START, tiles: vec![Moment::START; grid.tile_count()] }
    }

    pub fn now(&self) -> Moment {
        self.now
    }

    /// `None` stands for all tiles.
    pub fn note(&mut self, tiles: Option<&[usize]>) {
        self.now.0 += 1;
        match tiles {
            Some(tiles) => tiles.iter().for_each(|&tile| self.tiles[tile] = self.now),
            None => self.tiles.fill(self.now),
        }
    }

    #[inline]
    pub fn has_changed(&self, tile: usize, since: Moment) -> bool {
        self.tiles[tile] > since
    }

    /// Visits the test points of the tiles that have changed, in stretches of a row that are as long as they can be.
    pub fn stretches(&self, grid: &Grid, since: Moment, mut visit: impl FnMut(Range<usize>)) {
        for (up, tiles) in self.tiles.chunks(grid.tiles()[0]).enumerate() {
            let mut across = 0;
            for alike in tiles.chunk_by(|a, b| (*a > since) == (*b > since)) {
                let ([first, rows], [last, _]) =
                    (grid.tile_span([across, up]), grid.tile_span([across + alike.len() - 1, up]));
                if alike[0] > since {
                    rows.for_each(|row| visit(row * grid.nx() + first.start..row * grid.nx() + last.end));
                }
                across += alike.len();
            }
        }
    }

    pub fn since(&self, moment: Moment) -> impl Iterator<Item = usize> + Clone {
        self.tiles.iter().enumerate().filter(move |(_, changed)| **changed > moment).map(|(tile, _)| tile)
    }
}
