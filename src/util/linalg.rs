//! The two kernels in which dense linear algebra spends its time: dot products, and sums of weighted rows.
//!
//! Natively they use AVX2 where the processor has it; in the browser they use SIMD128. Every number is added up in one
//! fixed order and without fused multiply-add, so neither the instructions nor the blocking change a bit of a result.

use multiversion::multiversion;
use std::{array::from_fn, ops::Deref};

/// Columns that [`subtract_rows`] works on at a time, so that its targets stay in the fastest cache.
const PANEL: usize = 96;

/// Four running sums, which the compiler may keep in SIMD lanes without changing the result.
#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    dots(a, [b])[0]
}

/// The [`dot`] of `a` with each of `others`, which must be at least as long. Several at once hide the adder's latency.
#[inline(always)]
fn dots<const N: usize>(a: &[f64], others: [&[f64]; N]) -> [f64; N] {
    let (a4, a_rest) = a.as_chunks::<4>();
    let others = others.map(|other| other[..a.len()].as_chunks::<4>());
    let fours = others.map(|other| &other.0[..a4.len()]);
    let mut sums = [[0.0; 4]; N];
    for (k, a) in a4.iter().enumerate() {
        for (sum, other) in sums.iter_mut().zip(&fours) {
            *sum = from_fn(|lane| sum[lane] + a[lane] * other[k][lane]);
        }
    }
    from_fn(|n| {
        let start = (sums[n][0] + sums[n][2]) + (sums[n][1] + sums[n][3]);
        a_rest.iter().zip(others[n].1).fold(start, |sum, (a, b)| sum + a * b)
    })
}

/// Where row `row` of a packed lower triangle starts.
#[inline]
pub fn row_start(row: usize) -> usize {
    row * (row + 1) / 2
}

/// Forward substitution: overwrites entries `from..to` of each vector with those of L⁻¹ times it. The entries before
/// `from` must have been solved already. `packed` holds L by rows, with 1/Lᵢᵢ in place of the diagonal.
#[multiversion(targets("x86_64+avx2"))]
pub fn forward_substitute(packed: &[f64], from: usize, to: usize, vectors: &mut [&mut [f64]]) {
    #[inline(always)]
    fn solve<const N: usize>(packed: &[f64], from: usize, to: usize, vectors: &mut [&mut [f64]; N]) {
        for i in from..to {
            let row = &packed[row_start(i)..][..=i];
            let known: [f64; N] = dots(&row[..i], from_fn(|n| &*vectors[n]));
            vectors.iter_mut().zip(known).for_each(|(vector, known)| vector[i] = (vector[i] - known) * row[i]);
        }
    }
    let (fours, rest) = vectors.as_chunks_mut::<4>();
    // A band of L stays in the cache while every vector takes its turn.
    for first in (from..to).step_by(16) {
        let last = to.min(first + 16);
        for four in &mut *fours {
            solve(packed, first, last, four);
        }
        for one in rest.as_chunks_mut::<1>().0 {
            solve(packed, first, last, one);
        }
    }
}

/// Takes from each target the rows times that target's weights: `targets[t] −= Σⱼ weights[t][j] · rows[j]`.
///
/// Rows go in groups of four from the first, and those left over go singly. So a sum can be split between two calls at
/// any multiple of four without changing its result.
pub fn subtract_rows<R: Deref<Target = [f64]>>(targets: &mut [&mut [f64]], weights: &[&[f64]], rows: &[R]) {
    let rows: Vec<&[f64]> = rows.iter().map(|row| &**row).collect();
    if !rows.is_empty() && !targets.is_empty() {
        subtract_slices(targets, weights, &rows);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn subtract_slices(targets: &mut [&mut [f64]], weights: &[&[f64]], rows: &[&[f64]]) {
    let ((fours, singles), width) = (rows.as_chunks::<4>(), targets[0].len());
    let group = |target: usize, four: usize| weights[target].as_chunks::<4>().0[four];
    if let [target] = targets {
        for (index, four) in fours.iter().enumerate() {
            subtract_four(target, group(0, index), four);
        }
    } else {
        // Copies that lie side by side do not compete for the same lines of the cache, as whole rows would.
        let mut panel = vec![[0.0; PANEL]; targets.len()];
        for first in (0..width).step_by(PANEL) {
            let count = PANEL.min(width - first);
            for (copy, target) in panel.iter_mut().zip(&*targets) {
                copy[..count].copy_from_slice(&target[first..first + count]);
            }
            let (pairs, odd) = panel.as_chunks_mut::<2>();
            for (index, four) in fours.iter().enumerate() {
                let four = four.map(|row| &row[first..first + count]);
                for (pair, [upper, lower]) in pairs.iter_mut().enumerate() {
                    let both = [group(2 * pair, index), group(2 * pair + 1, index)];
                    subtract_four_twice(&mut upper[..count], &mut lower[..count], both, &four);
                }
                if let [last] = odd {
                    subtract_four(&mut last[..count], group(2 * pairs.len(), index), &four);
                }
            }
            for (copy, target) in panel.iter().zip(&mut *targets) {
                target[first..first + count].copy_from_slice(&copy[..count]);
            }
        }
    }
    for (target, weights) in targets.iter_mut().zip(weights) {
        for (row, weight) in singles.iter().zip(&weights[4 * fours.len()..]) {
            for (value, entry) in target.iter_mut().zip(*row) {
                *value -= weight * entry;
            }
        }
    }
}

#[inline(always)]
fn weighted(w: [f64; 4], [a, b, c, d]: [f64; 4]) -> f64 {
    (w[0] * a + w[1] * b) + (w[2] * c + w[3] * d)
}

#[inline(always)]
fn subtract_four(target: &mut [f64], weights: [f64; 4], rows: &[&[f64]; 4]) {
    let [a, b, c, d] = rows.map(|row| &row[..target.len()]);
    for k in 0..target.len() {
        target[k] -= weighted(weights, [a[k], b[k], c[k], d[k]]);
    }
}

/// Two targets share each load from the rows.
#[inline(always)]
fn subtract_four_twice(upper: &mut [f64], lower: &mut [f64], weights: [[f64; 4]; 2], rows: &[&[f64]; 4]) {
    let ([a, b, c, d], lower) = (rows.map(|row| &row[..upper.len()]), &mut lower[..upper.len()]);
    for k in 0..upper.len() {
        let entries = [a[k], b[k], c[k], d[k]];
        upper[k] -= weighted(weights[0], entries);
        lower[k] -= weighted(weights[1], entries);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(seed: usize, count: usize) -> Vec<f64> {
        (0..count).map(|k| libm::sin((seed * 1009 + k * k) as f64)).collect()
    }

    fn borrowed(vectors: &mut [Vec<f64>]) -> Vec<&mut [f64]> {
        vectors.iter_mut().map(|vector| &mut vector[..]).collect()
    }

    #[test]
    fn subtracting_rows_equals_a_plain_sum_and_does_not_depend_on_the_batch() {
        for (targets, count, width) in [(1, 9, 7), (2, 4, PANEL), (5, 14, 2 * PANEL + 3), (3, 2, 1)] {
            let rows: Vec<Vec<f64>> = (0..count).map(|row| numbers(row, width)).collect();
            let weights: Vec<Vec<f64>> = (0..targets).map(|target| numbers(50 + target, count)).collect();
            let weights: Vec<&[f64]> = weights.iter().map(|weights| &weights[..]).collect();
            let mut together = vec![numbers(99, width); targets];
            subtract_rows(&mut borrowed(&mut together), &weights, &rows);
            for (result, weights) in together.iter().zip(weights) {
                let mut alone = numbers(99, width);
                for (k, start) in alone.iter().enumerate() {
                    let plain = start - (0..count).map(|row| weights[row] * rows[row][k]).sum::<f64>();
                    assert!((result[k] - plain).abs() < 1e-13);
                }
                subtract_rows(&mut [&mut alone], &[weights], &rows);
                assert_eq!(&alone, result);
            }
        }
    }

    #[test]
    fn forward_substitution_undoes_a_product_with_the_triangle() {
        let size = 37;
        let mut packed: Vec<f64> = numbers(1, row_start(size)).iter().map(|entry| entry / 8.0).collect();
        (0..size).for_each(|i| packed[row_start(i) + i] = 0.5);
        let mut solved: Vec<Vec<f64>> = (0..6).map(|seed| numbers(seed, size)).collect();
        forward_substitute(&packed, 0, 20, &mut borrowed(&mut solved));
        forward_substitute(&packed, 20, size, &mut borrowed(&mut solved));
        for (seed, vector) in solved.iter().enumerate() {
            for (i, given) in numbers(seed, size).into_iter().enumerate() {
                let product = (0..i).map(|j| packed[row_start(i) + j] * vector[j]).sum::<f64>() + 2.0 * vector[i];
                assert!((product - given).abs() < 1e-13);
            }
        }
    }
}
