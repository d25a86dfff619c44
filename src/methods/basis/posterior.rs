//! The map that follows from P = I + nG and nh.
//!
//! A feature is a sine across times a sine up. So φᵀP⁻¹φ needs work in proportion to P once for each row of the grid,
//! and not once for each test point.

use super::features::Features;
use crate::util::linalg::{dot, forward_substitute, row_start, subtract_rows};

/// Rows of the grid that are worked on together.
const BAND: usize = 8;

pub struct Posterior {
    /// By feature, that column of L⁻¹, where L Lᵀ = P.
    inverse: Vec<Vec<f64>>,
    /// P⁻¹ n h
    pub coefficients: Vec<f64>,
}

fn slices(vectors: &mut [Vec<f64>]) -> Vec<&mut [f64]> {
    vectors.iter_mut().map(|vector| &mut vector[..]).collect()
}

/// Turns the lower triangle of P into L, with 1/Lᵢᵢ on the diagonal.
fn factorise(packed: &mut [f64], size: usize) {
    for first in (0..size).step_by(8) {
        let block = first..size.min(first + 8);
        let (known, mut rest) = packed.split_at_mut(row_start(first));
        let mut rows: Vec<&mut [f64]> = block.clone().filter_map(|index| rest.split_off_mut(..index + 1)).collect();
        forward_substitute(known, 0, first, &mut rows);
        for index in block {
            let (known, rest) = packed.split_at_mut(row_start(index));
            let (row, diagonal) = rest.split_at_mut(index);
            forward_substitute(known, first, index, &mut [&mut *row]);
            // P is at least I, so no pivot is below 1, whatever rounding says.
            diagonal[0] = 1.0 / (diagonal[0] - dot(row, row)).max(1.0).sqrt();
        }
    }
}

impl Posterior {
    /// `states` is the lower triangle of G by rows, and then h. `scale` is n.
    pub fn new(states: &[f64], size: usize, scale: f64) -> Self {
        let mut packed: Vec<f64> = states.iter().map(|state| scale * state).collect();
        let mut whitened = packed.split_off(row_start(size));
        (0..size).for_each(|index| packed[row_start(index) + index] += 1.0);
        factorise(&mut packed, size);
        forward_substitute(&packed, 0, size, &mut [&mut whitened]);
        let mut inverse = vec![vec![0.0; size]; size];
        inverse.iter_mut().enumerate().for_each(|(index, column)| column[index] = 1.0);
        for (block, columns) in inverse.chunks_mut(4).enumerate() {
            forward_substitute(&packed, 4 * block, size, &mut slices(columns));
        }
        Self { coefficients: inverse.iter().map(|column| dot(column, &whitened)).collect(), inverse }
    }

    /// φᵀP⁻¹nh and φᵀP⁻¹φ at every test point.
    pub fn on_grid(&self, features: &Features, means: &mut [f64], variances: &mut [f64]) {
        let (side, nx) = (features.side, features.columns[0].len());
        let maps = means.chunks_mut(BAND * nx).zip(variances.chunks_mut(BAND * nx));
        for (rows, (means, variances)) in features.rows.chunks(BAND).zip(maps) {
            // By j₁ and then by row: the features without their sine across.
            let partial =
                |j: usize, row: &[f64]| features.scales[j * side..].iter().zip(row).map(|(a, b)| a * b).collect();
            let partials: Vec<Vec<Vec<f64>>> =
                (0..side).map(|j| rows.iter().map(|row| partial(j, row)).collect()).collect();
            let whitened: Vec<Vec<Vec<f64>>> =
                partials.iter().enumerate().map(|(j, rows)| self.whiten(j * side, rows)).collect();
            let linear =
                |row: usize| (0..side).map(|j| dot(&partials[j][row], &self.coefficients[j * side..])).collect();
            expand(means, (0..rows.len()).map(linear).collect(), &features.columns);
            let quadratic = |row: usize| {
                let product = |(j, k): (usize, usize)| {
                    (if j == k { 1.0 } else { 2.0 }) * dot(&whitened[j][row], &whitened[k][row][(j - k) * side..])
                };
                (0..side).flat_map(|j| (0..=j).map(move |k| (j, k))).map(product).collect()
            };
            expand(variances, (0..rows.len()).map(quadratic).collect(), &features.column_products);
        }
    }

    /// −L⁻¹v for vectors v that are given from entry `first` on, and are 0 elsewhere. Each result starts there too.
    fn whiten(&self, first: usize, vectors: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let columns: Vec<&[f64]> =
            self.inverse[first..][..vectors[0].len()].iter().map(|column| &column[first..]).collect();
        let mut results = vec![vec![0.0; self.inverse.len() - first]; vectors.len()];
        subtract_rows(
            &mut slices(&mut results),
            &vectors.iter().map(|vector| &vector[..]).collect::<Vec<_>>(),
            &columns,
        );
        results
    }
}

/// Fills each row of `map` with the sum of `functions` of the column, under that row's weights.
fn expand(map: &mut [f64], mut weights: Vec<Vec<f64>>, functions: &[Vec<f64>]) {
    map.fill(0.0);
    weights.iter_mut().flatten().for_each(|weight| *weight = -*weight);
    let weights: Vec<&[f64]> = weights.iter().map(|row| &row[..]).collect();
    subtract_rows(&mut map.chunks_mut(functions[0].len()).collect::<Vec<_>>(), &weights, functions);
}
