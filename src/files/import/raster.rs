//! Values on a lattice, from a grid, a matrix or a picture.

use super::{Data, Preview, refusal, table::CELLS, tally::counted};
use crate::{
    scenario::{Labels, limits},
    util::error::Result,
    util::words::{grouped, rounded},
    world::{Point, VALUES, field::Field},
};
use std::sync::Arc;

/// A picture needs no more cells than the finest grid has test points.
const PICTURE_CELLS: usize = limits::GRID_SIDE * limits::GRID_SIDE;

/// Where the cells of a file lie.
#[derive(Clone, Copy)]
pub struct Lattice {
    /// Columns and rows.
    pub size: [usize; 2],
    /// The centre of the file's first cell.
    pub first: Point,
    /// From one column to the next, and from one row to the next.
    pub pitch: Point,
}

impl Lattice {
    /// Cells of size 1 with the first row at the top, as it looks on a screen.
    pub fn plain(size: [usize; 2]) -> Self {
        Self { size, first: [0.0, size[1] as f64 - 1.0], pitch: [1.0, -1.0] }
    }
}

pub struct Raster {
    extent: [[f64; 2]; 2],
    rows: Arc<[Vec<Option<f64>>]>,
    /// The file's columns and rows, and how many of its cells hold a value.
    size: [usize; 2],
    filled: usize,
    quantity: &'static str,
}

/// Refuses a size before anything is allocated for it.
pub fn check_cells([columns, rows]: [usize; 2]) -> Result<()> {
    if (1..=CELLS).contains(&columns.saturating_mul(rows)) {
        return Ok(());
    }
    refusal(format!("The file has {columns} × {rows} cells, and must have 1 to {}.", grouped(CELLS as u64)))
}

impl Raster {
    /// `cells` come row by row, with NaN where masked.
    pub fn new(lattice: Lattice, cells: impl Iterator<Item = f64>) -> Self {
        Self::within(limits::FIELD_POINTS, lattice, cells)
    }

    /// Averages square blocks of cells if there are more than `most`.
    fn within(most: usize, lattice: Lattice, cells: impl Iterator<Item = f64>) -> Self {
        let size = lattice.size;
        let shrunk = |block: usize| size.map(|side| side.div_ceil(block));
        let block = (1..).find(|&block| shrunk(block)[0] * shrunk(block)[1] <= most).unwrap_or(1);
        let [nx, ny] = shrunk(block);
        let mut means = vec![(0.0, 0usize); nx * ny];
        for (index, value) in cells.enumerate().filter(|(_, value)| value.abs() <= VALUES[1]) {
            let (mean, count) = &mut means[index / size[0] / block * nx + index % size[0] / block];
            *count += 1;
            *mean += (value - *mean) / *count as f64;
        }
        let row = |row: &[(f64, usize)]| row.iter().map(|&(mean, count)| (count > 0).then_some(mean)).collect();
        let mut rows: Vec<Vec<Option<f64>>> = means.chunks(nx).map(row).collect();
        if lattice.pitch[0] < 0.0 {
            rows.iter_mut().for_each(|row| row.reverse());
        }
        if lattice.pitch[1] < 0.0 {
            rows.reverse();
        }
        let extent = [0, 1].map(|axis| {
            let (middle, nodes) = ((block - 1) as f64 / 2.0, [nx, ny][axis]);
            // A single row or column is given the breadth of its cells.
            let ends = if nodes == 1 {
                [-0.5, size[axis] as f64 - 0.5]
            } else {
                [middle, middle + (block * (nodes - 1)) as f64]
            };
            let [a, b] = ends.map(|place| lattice.first[axis] + place * lattice.pitch[axis]);
            [a.min(b), a.max(b)]
        });
        Self { extent, rows: rows.into(), size, filled: means.iter().map(|mean| mean.1).sum(), quantity: "" }
    }

    /// Luma from 0 to 255, with the weights of Rec. 709.
    pub fn of_picture(size: [usize; 2], rgba: &[u8]) -> Result<Self> {
        check_cells(size)?;
        if rgba.len() != 4 * size[0] * size[1] {
            return refusal(format!("The picture's pixels do not fill its size of {} × {}.", size[0], size[1]));
        }
        let cells = rgba.as_chunks::<4>().0.iter().map(|pixel| {
            let [red, green, blue, alpha] = pixel.map(f64::from);
            if alpha < 128.0 { f64::NAN } else { (2126.0 * red + 7152.0 * green + 722.0 * blue) / 1e4 }
        });
        let raster = Self::within(PICTURE_CELLS, Lattice::plain(size), cells);
        let short = |row: &Vec<Option<f64>>| row.iter().map(|cell| cell.map(|value| rounded(value, 4))).collect();
        Ok(Self { rows: raster.rows.iter().map(short).collect(), quantity: "brightness", ..raster })
    }

    pub(super) fn data(&self, preview: &mut Preview) -> Result<Data> {
        let ([columns, rows], [x, y]) = (self.size, self.extent);
        if self.filled == 0 {
            return refusal("Every cell is transparent or marked as having no data.");
        }
        (preview.read, preview.skipped) = (self.filled, columns * rows - self.filled);
        preview.notes.push(format!("A field of {} by {}.", counted(columns, "column"), counted(rows, "row")));
        if preview.skipped > 0 {
            preview.notes.push(format!("Masked {} with no data.", counted(preview.skipped, "cell")));
        }
        let [nx, ny] = [self.rows[0].len(), self.rows.len()];
        if [nx, ny] != self.size {
            preview.notes.push(format!("It is resampled to {nx} by {ny}, by averaging blocks of cells."));
        }
        let labels = Labels { value: self.quantity.into(), ..Labels::default() };
        Ok(Data::Field(Field::Raster { x, y, rows: self.rows.clone() }, labels))
    }
}
