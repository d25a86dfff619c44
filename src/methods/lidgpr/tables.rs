//! Tables of the shared points and of the kernel, which all agents of a run share.

use crate::{
    methods::config::TeamConfig,
    world::{
        grid::Grid,
        tiles::{Changes, Moment},
    },
};
use std::sync::Arc;

/// Test points are fused this many at a time, for SIMD.
pub const WIDTH: usize = 4;

#[derive(Debug)]
pub struct Tables {
    pub grid: Arc<Grid>,
    /// Z_agg, as rising indices of test points.
    pub shared: Vec<usize>,
    /// The column and row of each shared point.
    pub(super) cells: Vec<[u32; 2]>,
    /// The shared points of each column that has some, by rising row.
    pub(super) columns: Vec<Vec<u32>>,
    /// By shared point, the place of its column in `columns`.
    pub(super) column_places: Vec<u32>,
    /// The shared points, tile by tile: their places in `shared` and their test points. Then where each tile's end.
    by_tile: Vec<[u32; 2]>,
    tile_ends: Vec<u32>,
    /// By shared point: where `correlations` has ρ from it to test point 0.
    pub(super) origins: Vec<u32>,
    /// ρ between two test points, by their offset in rows from 1 − ny, and then in columns from 1 − nx.
    pub(super) correlations: Vec<f64>,
}

impl Tables {
    pub fn new(config: &TeamConfig) -> Self {
        let (grid, shared, prior) = (config.grid.clone(), config.shared.clone(), config.prior);
        let (nx, [px, py]) = (grid.nx(), grid.pitch());
        let cells: Vec<[u32; 2]> = shared.iter().map(|index| [(index % nx) as u32, (index / nx) as u32]).collect();
        let mut columns = vec![Vec::new(); nx];
        cells.iter().enumerate().for_each(|(k, cell)| columns[cell[0] as usize].push(k as u32));
        columns.retain(|members| !members.is_empty());
        let mut column_places = vec![0; shared.len()];
        for (members, place) in columns.iter().zip(0..) {
            members.iter().for_each(|&k| column_places[k as usize] = place);
        }
        let mut in_tile = vec![Vec::new(); grid.tile_count()];
        shared.iter().enumerate().for_each(|(k, &point)| in_tile[grid.tile_of(point).0].push([k as u32, point as u32]));
        let (mut by_tile, mut tile_ends) = (Vec::with_capacity(shared.len()), vec![0]);
        for members in in_tile {
            by_tile.extend(members);
            tile_ends.push(by_tile.len() as u32);
        }
        let (ny, width) = (grid.ny(), 2 * nx - 1);
        // The last run may read past its end.
        let mut correlations = vec![0.0; (2 * ny - 1) * width + WIDTH];
        for rows in 0..ny {
            let (above, dy) = ((ny - 1 + rows) * width, rows as f64 * py);
            for columns in 0..nx {
                let dx = columns as f64 * px;
                let correlation = prior.kernel.correlation(dx * dx + dy * dy);
                correlations[above + nx - 1 + columns] = correlation;
                correlations[above + nx - 1 - columns] = correlation;
            }
            correlations.copy_within(above..above + width, (ny - 1 - rows) * width);
        }
        let origins = cells
            .iter()
            .map(|[column, row]| ((ny - 1) * width + nx - 1) as u32 - row * width as u32 - column)
            .collect();
        Self { grid, shared, cells, columns, column_places, by_tile, tile_ends, origins, correlations }
    }

    /// The distance between rows in `correlations`.
    #[inline]
    pub(super) fn correlations_width(&self) -> usize {
        2 * self.grid.nx() - 1
    }

    /// Where `correlations` has ρ from a shared point to the test point in this column and row.
    #[inline]
    pub(super) fn correlation_at(&self, shared: usize, [column, row]: [usize; 2]) -> usize {
        self.origins[shared] as usize + row * self.correlations_width() + column
    }

    /// The shared points of the tiles that have changed: their places in `shared`, and their test points.
    pub(super) fn shared_in(&self, changes: &Changes, since: Moment) -> impl Iterator<Item = [usize; 2]> + Clone {
        let members = |tile: usize| &self.by_tile[self.tile_ends[tile] as usize..self.tile_ends[tile + 1] as usize];
        changes.since(since).flat_map(members).map(|pair| pair.map(|index| index as usize))
    }
}
