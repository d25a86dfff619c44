//! A grid's own coordinates along one axis, as evenly spaced nodes.

use super::lattice::{Lattice, check_cells, spacing};
use crate::{error::Result, files::import::report::refusal};

pub struct Nodes {
    first: f64,
    pitch: f64,
    /// The grid's own index for each.
    sources: Vec<usize>,
}

impl Nodes {
    pub fn even(first: f64, pitch: f64, count: usize) -> Self {
        Self { first, pitch, sources: (0..count).collect() }
    }

    /// `values` is not empty.
    pub fn at(mut values: Vec<f64>, name: &str, is_longitude: bool, warnings: &mut Vec<String>) -> Result<Self> {
        let count = values.len();
        if is_longitude && spacing(&values).is_none() {
            (1..count).for_each(|i| values[i] -= 360.0 * ((values[i] - values[i - 1]) / 360.0).round());
        }
        if let Some([first, pitch]) = spacing(&values).or((count == 1).then(|| [values[0], 1.0])) {
            return Ok(Self::even(first, pitch, count));
        }
        // A cut across Greenwich from a grid that runs from 0° to 360° has its eastern part first.
        let west = (0..count).min_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or(0);
        let sources: Vec<usize> = (west..count).chain(0..west).collect();
        let turned = spacing(&Vec::from_iter(sources.iter().map(|&source| values[source])));
        if let Some([first, pitch]) = turned.filter(|_| is_longitude) {
            return Ok(Self { first, pitch, sources });
        }
        let span = values[count - 1] - values[0];
        let shares: Vec<f64> = values.iter().map(|value| (value - values[0]) / span).collect();
        if !shares.windows(2).all(|pair| pair[0] < pair[1]) {
            return refusal(format!("The coordinates along `{name}` must all rise or all fall."));
        }
        warnings.push(format!("`{name}` is not evenly spaced, so each cell of an even grid takes the nearest value."));
        let finest = shares.windows(2).map(|pair| pair[1] - pair[0]).fold(1.0, f64::min);
        let gaps = ((1.0 / finest).round() as usize).clamp(count - 1, 4 * count);
        let nearest = |node: usize| {
            let share = node as f64 / gaps as f64;
            let above = shares.partition_point(|&other| other < share).clamp(1, count - 1);
            above - usize::from(share - shares[above - 1] < shares[above] - share)
        };
        Ok(Self { first: values[0], pitch: span / gaps as f64, sources: (0..=gaps).map(nearest).collect() })
    }

    pub fn lattice([xs, ys]: &[Self; 2]) -> Result<Lattice> {
        let size = [xs.sources.len(), ys.sources.len()];
        check_cells(size)?;
        Ok(Lattice { size, first: [xs.first, ys.first], pitch: [xs.pitch, ys.pitch] })
    }

    /// The lattice's cells, row by row. `strides` lead from one column to the next in `values`, and from row to row.
    pub fn cells([xs, ys]: &[Self; 2], values: &[f64], strides: [usize; 2]) -> Vec<f64> {
        let row = |row: usize| xs.sources.iter().map(move |column| values[column * strides[0] + row * strides[1]]);
        ys.sources.iter().copied().flat_map(row).collect()
    }
}
