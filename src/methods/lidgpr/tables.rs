//! Tables of the shared points and of the kernel, which all agents of a run share.

use crate::{gp::changes::Span, methods::config::TeamConfig, world::grid::Grid};
use std::{ops::Range, sync::Arc};

/// Test points are fused this many at a time, for SIMD.
pub const WIDTH: usize = 4;

#[derive(Debug)]
pub struct Tables {
    pub grid: Arc<Grid>,
    /// Z_agg, as rising indices of test points.
    pub shared: Vec<usize>,
    /// The column and row of each shared point.
    pub(super) cells: Vec<[u32; 2]>,
    /// For each column that has shared points, a slot that lists them by rising row.
    pub(super) slots: Vec<Vec<u32>>,
    /// By shared point, the place of its column in `slots`.
    pub(super) slot_of: Vec<u32>,
    /// The squared distance between rows over that between columns, unless the cells are square.
    pub(super) aspect: Option<f64>,
    /// For each row that has shared points, by column and for its end: how many shared points come before. The other
    /// rows share one line of zeros. Then where each row's line starts.
    shared_before: Vec<u32>,
    lines: Vec<u32>,
    /// By shared point: where `correlations` has ρ from it to test point 0.
    pub(super) origins: Vec<u32>,
    /// ρ between two test points, by their offset in rows from 1 − ny, and then in columns from 1 − nx.
    pub correlations: Vec<f64>,
}

impl Tables {
    pub fn new(config: &TeamConfig) -> Self {
        let grid = config.grid.clone();
        let shared = config.shared.clone();
        let prior = config.prior;
        let nx = grid.nx();
        let [px, py] = grid.pitch();
        let cells: Vec<[u32; 2]> = shared.iter().map(|index| [(index % nx) as u32, (index / nx) as u32]).collect();
        let mut slots = vec![Vec::new(); nx];
        cells.iter().enumerate().for_each(|(k, cell)| slots[cell[0] as usize].push(k as u32));
        slots.retain(|members| !members.is_empty());
        let mut slot_of = vec![0; shared.len()];
        for (members, slot) in slots.iter().zip(0..) {
            members.iter().for_each(|&k| slot_of[k as usize] = slot);
        }
        let aspect = (px != py).then_some((py / px) * (py / px));
        let mut shared_before = vec![0; nx + 1];
        let mut lines = vec![0; grid.ny()];
        let mut k = 0;
        for in_row in cells.chunk_by(|a, b| a[1] == b[1]) {
            let first = shared_before.len();
            lines[in_row[0][1] as usize] = first as u32;
            for [column, _] in in_row {
                shared_before.resize(first + *column as usize + 1, k);
                k += 1;
            }
            shared_before.resize(first + nx + 1, k);
        }
        let ny = grid.ny();
        let width = 2 * nx - 1;
        // The last test points are read at full width too.
        let mut correlations = vec![0.0; (2 * ny - 1) * width + WIDTH];
        for rows in 0..ny {
            let above = (ny - 1 + rows) * width;
            let dy = rows as f64 * py;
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
        Self { grid, shared, cells, slots, slot_of, aspect, shared_before, lines, origins, correlations }
    }

    /// The distance between rows in `correlations`.
    #[inline]
    pub fn correlations_width(&self) -> usize {
        2 * self.grid.nx() - 1
    }

    /// Where `correlations` has ρ from a shared point to the test point in this column and row.
    #[inline]
    pub fn correlation_at(&self, shared: usize, [column, row]: [usize; 2]) -> usize {
        self.origins[shared] as usize + row * self.correlations_width() + column
    }

    /// The places in `shared` of the shared points in a span.
    #[inline]
    pub(super) fn shared_in(&self, span: &Span) -> Range<usize> {
        let line = &self.shared_before[self.lines[span.row] as usize..];
        line[span.columns.start] as usize..line[span.columns.end] as usize
    }

    /// The first row that is nearer to the upper of two shared points of one slot. Either may be missing.
    #[inline]
    pub(super) fn row_between(&self, lower: Option<u32>, upper: Option<u32>) -> usize {
        let row = |k: u32| self.cells[k as usize][1] as usize;
        match (lower, upper) {
            (_, None) => self.grid.ny(),
            (None, _) => 0,
            (Some(lower), Some(upper)) => (row(lower) + row(upper)) / 2 + 1,
        }
    }
}
