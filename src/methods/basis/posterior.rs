//! The map that follows from P = I + nG and nh.
//!
//! A feature is a sine across times a sine up. So φᵀP⁻¹φ needs work in proportion to P once for each row of the grid,
//! and not once for each test point.

use super::features::Features;
use crate::numerics::{
    lanes::{self, LANES, Lanes, add_product},
    linalg::{dot, forward_substitute, row_start, subtract_rows},
};
use multiversion::multiversion;
use std::array::from_fn;

pub struct Posterior {
    /// L⁻¹, packed by rows, where L Lᵀ = P.
    inverse: Vec<f64>,
    /// P⁻¹ n h
    pub coefficients: Vec<f64>,
    /// Whether P is so far below I that no samples could have given it.
    pub is_impossible: bool,
}

impl Posterior {
    /// `states` is the lower triangle of G by rows, and then h. `scale` is n.
    pub fn new(states: &[f64], size: usize, scale: f64) -> Self {
        let mut packed: Vec<f64> = states.iter().map(|state| scale * state).collect();
        let mut whitened = packed.split_off(row_start(size));
        (0..size).for_each(|index| packed[row_start(index) + index] += 1.0);
        // P is at least I, so no pivot is below 1, whatever rounding says.
        let least_pivot = lanes::factorise(&mut packed, size, 1.0);
        forward_substitute(&packed, 0, size, &mut [&mut whitened]);
        let inverse = lanes::invert(&packed, size);
        let mut coefficients = vec![0.0; size];
        for (row, weight) in whitened.iter().enumerate() {
            coefficients
                .iter_mut()
                .zip(&inverse[row_start(row)..][..=row])
                .for_each(|(sum, entry)| *sum += weight * entry);
        }
        Self { inverse, coefficients, is_impossible: least_pivot < 0.99 }
    }

    /// φᵀP⁻¹nh and φᵀP⁻¹φ for one φ.
    pub fn at(&self, phi: &[f64]) -> (f64, f64) {
        let whitened = (0..phi.len()).map(|row| dot(&self.inverse[row_start(row)..][..=row], &phi[..=row]));
        (dot(&self.coefficients, phi), whitened.map(|entry| entry * entry).sum())
    }

    /// φᵀP⁻¹nh at every test point.
    pub fn means_on_grid(&self, features: &Features) -> Vec<f64> {
        let mut means = vec![0.0; features.covered.len()];
        let bands = means.chunks_mut(LANES * features.columns[0].len());
        for (rows, means) in features.rows.chunks(LANES).zip(bands) {
            self.fill_means(features, &partials(features, rows), means);
        }
        means
    }

    /// φᵀP⁻¹nh and φᵀP⁻¹φ at every test point.
    pub fn on_grid(&self, features: &Features, means: &mut [f64], variances: &mut [f64]) {
        let nx = features.columns[0].len();
        let maps = means.chunks_mut(LANES * nx).zip(variances.chunks_mut(LANES * nx));
        for (rows, (means, variances)) in features.rows.chunks(LANES).zip(maps) {
            let partials = partials(features, rows);
            self.fill_means(features, &partials, means);
            expand(variances, &quadratic_terms(&self.inverse, &partials, features.side), &features.column_products);
        }
    }

    fn fill_means(&self, features: &Features, partials: &[Lanes], means: &mut [f64]) {
        let parts = self.coefficients.chunks(features.side).zip(partials.chunks(features.side));
        let linear: Vec<Lanes> =
            parts.map(|(coefficients, partials)| lanes::weighted_sum(coefficients, partials)).collect();
        expand(means, &linear, &features.columns);
    }
}

/// The features without their sine across, with a row of the grid in each lane.
fn partials(features: &Features, rows: &[Vec<f64>]) -> Vec<Lanes> {
    let sines: Vec<Lanes> =
        (0..features.side).map(|j| from_fn(|lane| rows.get(lane).map_or(0.0, |row| row[j]))).collect();
    features.scales.iter().zip(sines.iter().cycle()).map(|(scale, sines)| sines.map(|sine| scale * sine)).collect()
}

/// For each pair k₁ ≤ j₁, what multiplies the product of their sines across in φᵀP⁻¹φ = ‖L⁻¹φ‖².
#[multiversion(targets("x86_64+avx2"))]
fn quadratic_terms(inverse: &[f64], partials: &[Lanes], side: usize) -> Vec<Lanes> {
    let mut terms = vec![[0.0; LANES]; row_start(side)];
    let mut whitened = vec![[0.0; LANES]; side * side];
    // L⁻¹ is taken `side` rows at a time. By j₁ and then by row, `whitened` is that part of L⁻¹φ without the sine across.
    for last in 0..side {
        for row in 0..side {
            let entries = &inverse[row_start(last * side + row)..][..=last * side + row];
            for (j, (entries, partials)) in entries.chunks(side).zip(partials.chunks(side)).enumerate() {
                whitened[j * side + row] = lanes::weighted_sum(entries, partials);
            }
        }
        for (j, ours) in whitened.chunks(side).enumerate().take(last + 1) {
            for (term, theirs) in terms[row_start(j)..][..=j].iter_mut().zip(whitened.chunks(side)) {
                *term = ours.iter().zip(theirs).fold(*term, |sum, (&a, &b)| add_product(sum, a, b));
            }
        }
    }
    for j in 0..side {
        terms[row_start(j)..][..j].as_flattened_mut().iter_mut().for_each(|term| *term *= 2.0);
    }
    terms
}

/// Fills each row of `map` with the sum of `functions` of the column, under the weights in that row's lane.
fn expand(map: &mut [f64], weights: &[Lanes], functions: &[Vec<f64>]) {
    map.fill(0.0);
    let negated: [Vec<f64>; LANES] = from_fn(|lane| weights.iter().map(|weights| -weights[lane]).collect());
    let mut rows: Vec<&mut [f64]> = map.chunks_mut(functions[0].len()).collect();
    subtract_rows(&mut rows, &negated.each_ref().map(|row| &row[..]), functions);
}
