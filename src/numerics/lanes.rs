//! Small triangular matrices, worked on with one vector in each SIMD lane. No sum runs across lanes, so none is short.
//!
//! As in [`super::linalg`], a triangle is packed by rows, and a Cholesky factor has 1/Lᵢᵢ in place of its diagonal.

use super::linalg::row_start;
use multiversion::multiversion;
use std::{array::from_fn, ops::Range};

pub const LANES: usize = 8;
pub type Lanes = [f64; LANES];

/// Rows that are solved together, to share their loads. WebAssembly's registers are half as wide.
const ROWS: usize = if cfg!(target_arch = "wasm32") { 2 } else { 4 };

#[inline(always)]
pub fn add_product(sum: Lanes, a: Lanes, b: Lanes) -> Lanes {
    from_fn(|lane| sum[lane] + a[lane] * b[lane])
}

#[inline(always)]
pub fn weighted_sum(weights: &[f64], terms: &[Lanes]) -> Lanes {
    weights.iter().zip(terms).fold([0.0; LANES], |sum, (&weight, &term)| add_product(sum, [weight; LANES], term))
}

/// For `R` rows of L from `first`: the sums of their entries in `columns`, each times that entry of the vectors.
#[inline(always)]
fn row_sums<const R: usize>(factor: &[f64], first: usize, columns: Range<usize>, vectors: &[Lanes]) -> [Lanes; R] {
    let vectors = &vectors[columns.clone()];
    let mut rows = [factor; R];
    let mut sums = [[0.0; LANES]; R];
    for r in 0..R {
        rows[r] = &factor[row_start(first + r) + columns.start..][..vectors.len()];
    }
    for (k, &entries) in vectors.iter().enumerate() {
        for r in 0..R {
            sums[r] = add_product(sums[r], [rows[r][k]; LANES], entries);
        }
    }
    sums
}

/// Overwrites the entries in `rows` with those of L⁻¹ times the vectors, which are zero before them.
#[inline(always)]
fn forward_substitute(factor: &[f64], rows: Range<usize>, vectors: &mut [Lanes]) {
    for first in rows.clone().step_by(ROWS) {
        let known = rows.start..first;
        let end = rows.end.min(first + ROWS);
        let mut sums = [[0.0; LANES]; ROWS];
        if end == first + ROWS {
            sums = row_sums(factor, first, known, vectors);
        } else {
            (first..end).for_each(|i| [sums[i - first]] = row_sums(factor, i, known.clone(), vectors));
        }
        for (i, mut sum) in (first..end).zip(sums) {
            let row = &factor[row_start(i)..][..=i];
            for k in first..i {
                sum = add_product(sum, [row[k]; LANES], vectors[k]);
            }
            vectors[i] = from_fn(|lane| (vectors[i][lane] - sum[lane]) * row[i]);
        }
    }
}

/// Turns the lower triangle of a matrix into its Cholesky factor. No pivot is taken to be below `least_pivot`.
/// Returns the least that any really was.
#[multiversion(targets("x86_64+avx2"))]
pub fn factorise(packed: &mut [f64], size: usize, least_pivot: f64) -> f64 {
    let mut least_met = f64::INFINITY;
    // A band of rows, one in each lane.
    let mut band = vec![[0.0; LANES]; size];
    for first in (0..size).step_by(LANES) {
        let rows = first..size.min(first + LANES);
        band.fill([0.0; LANES]);
        for (lane, i) in rows.clone().enumerate() {
            band.iter_mut().zip(&packed[row_start(i)..][..=i]).for_each(|(lanes, entry)| lanes[lane] = *entry);
        }
        forward_substitute(packed, 0..first, &mut band);
        for (lane, i) in rows.enumerate() {
            packed[row_start(i)..][..i].iter_mut().zip(&band).for_each(|(entry, lanes)| *entry = lanes[lane]);
            let [sums] = row_sums(packed, i, 0..i, &band);
            let pivot = band[i][lane] - sums[lane];
            least_met = least_met.min(pivot);
            let scale = 1.0 / pivot.max(least_pivot).sqrt();
            band[i] = from_fn(|lane| (band[i][lane] - sums[lane]) * scale);
            packed[row_start(i) + i] = scale;
        }
    }
    least_met
}

/// L⁻¹, with its true diagonal.
#[multiversion(targets("x86_64+avx2"))]
pub fn invert(factor: &[f64], size: usize) -> Vec<f64> {
    let mut inverse = vec![0.0; row_start(size)];
    let mut columns = vec![[0.0; LANES]; size];
    for first in (0..size).step_by(LANES) {
        columns.fill([0.0; LANES]);
        columns[first..].iter_mut().take(LANES).enumerate().for_each(|(lane, lanes)| lanes[lane] = 1.0);
        forward_substitute(factor, first..size, &mut columns);
        for (i, lanes) in columns.iter().enumerate().skip(first) {
            inverse[row_start(i)..][first..=i].iter_mut().zip(lanes).for_each(|(entry, value)| *entry = *value);
        }
    }
    inverse
}

#[cfg(test)]
mod tests {
    use super::*;
    use nalgebra::DMatrix;

    #[test]
    fn the_factor_and_its_inverse_equal_plain_ones() {
        for size in [1, 3, 8, 9, 16, 30] {
            let roots = DMatrix::from_fn(size, size, |i, j| libm::sin((7 * i + j * j) as f64));
            let matrix = &roots * roots.transpose() + DMatrix::identity(size, size);
            let entries = || (0..size).flat_map(|i| (0..=i).map(move |j| (i, j)));
            let mut packed: Vec<f64> = entries().map(|at| matrix[at]).collect();
            factorise(&mut packed, size, 1.0 - 1e-9);
            let plain = matrix.cholesky().unwrap().l();
            let plain_inverse = plain.clone().try_inverse().unwrap();
            for ((at, factor), inverse) in entries().zip(&packed).zip(invert(&packed, size)) {
                assert!((factor - if at.0 == at.1 { 1.0 / plain[at] } else { plain[at] }).abs() < 1e-12);
                assert!((inverse - plain_inverse[at]).abs() < 1e-12);
            }
        }
    }
}
