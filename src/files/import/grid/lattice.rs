//! Where the cells of a file lie, and how they are averaged down to a size that a scenario holds.

use crate::{
    error::Result,
    files::import::{report::refusal, table::limits::CELLS},
    words::grouped,
    world::{Point, VALUES},
};

/// Rows of cells from the lowest y up. `None` is masked.
pub type Frame = Vec<Vec<Option<f64>>>;

#[derive(Clone, Copy)]
pub struct Lattice {
    /// Columns and rows.
    pub size: [usize; 2],
    /// The centre of the file's first cell.
    pub first: Point,
    /// From one column to the next, and from one row to the next.
    pub pitch: Point,
}

/// Refuses a size before anything is allocated for it.
pub fn check_cells(size: [usize; 2]) -> Result<()> {
    check_cells_within(size, CELLS)
}

pub fn check_cells_within([columns, rows]: [usize; 2], most: usize) -> Result<()> {
    if (1..=most).contains(&columns.saturating_mul(rows)) {
        return Ok(());
    }
    refusal(format!("The file has {columns} × {rows} cells, and must have 1 to {}.", grouped(most as u64)))
}

/// The first of evenly spaced values and their spacing. Printed coordinates are rounded, so a little play is allowed.
pub fn spacing(values: &[f64]) -> Option<[f64; 2]> {
    let first = *values.first()?;
    let last = *values.last()?;
    let pitch = (last - first) / (values.len() - 1) as f64;
    let even = |(place, value): (usize, &f64)| (value - first - place as f64 * pitch).abs() < 0.05 * pitch.abs();
    values.iter().enumerate().all(even).then_some([first, pitch])
}

impl Lattice {
    /// Cells of size 1 with the first row at the top, as it looks on a screen.
    pub fn plain(size: [usize; 2]) -> Self {
        Self { size, first: [0.0, size[1] as f64 - 1.0], pitch: [1.0, -1.0] }
    }

    fn shrunk(&self, block: usize) -> [usize; 2] {
        self.size.map(|side| side.div_ceil(block))
    }

    /// The side of the square blocks that leave at most `most` cells.
    pub fn block(&self, most: usize) -> usize {
        (1..).find(|&block| self.shrunk(block).iter().product::<usize>() <= most.max(1)).unwrap_or(1)
    }

    /// The mean of each block, and how many cells hold a value. `cells` come row by row, with NaN where masked.
    pub fn averaged(&self, block: usize, cells: impl Iterator<Item = f64>) -> (Frame, usize) {
        let [nx, ny] = self.shrunk(block);
        let [columns, rows] = self.size;
        let mut means = vec![(0.0, 0usize); nx * ny];
        for (index, value) in cells.take(columns * rows).enumerate().filter(|(_, value)| value.abs() <= VALUES[1]) {
            let (mean, count) = &mut means[index / columns / block * nx + index % columns / block];
            *count += 1;
            *mean += (value - *mean) / *count as f64;
        }
        let row = |row: &[(f64, usize)]| row.iter().map(|&(mean, count)| (count > 0).then_some(mean)).collect();
        let mut rows: Frame = means.chunks(nx).map(row).collect();
        if self.pitch[0] < 0.0 {
            rows.iter_mut().for_each(|row| row.reverse());
        }
        if self.pitch[1] < 0.0 {
            rows.reverse();
        }
        (rows, means.iter().map(|mean| mean.1).sum())
    }

    /// The least and greatest x and y of the blocks' centres.
    pub fn extent(&self, block: usize) -> [[f64; 2]; 2] {
        [0, 1].map(|axis| {
            let middle = (block - 1) as f64 / 2.0;
            let nodes = self.shrunk(block)[axis];
            // A single row or column is given the breadth of its cells.
            let ends = if nodes == 1 {
                [-0.5, self.size[axis] as f64 - 0.5]
            } else {
                [middle, middle + (block * (nodes - 1)) as f64]
            };
            let [a, b] = ends.map(|place| self.first[axis] + place * self.pitch[axis]);
            [a.min(b), a.max(b)]
        })
    }
}
