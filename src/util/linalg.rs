//! The two kernels in which dense linear algebra spends its time: dot products, and sums of weighted rows.
//!
//! Natively they use AVX2 where the processor has it; in the browser they use SIMD128. Every number is added up in one
//! fixed order and without fused multiply-add, so neither the instructions nor the blocking change a bit of a result.

use multiversion::multiversion;
use std::{
    array::from_fn,
    ops::{Deref, Range},
};

/// From this many targets, [`subtract_rows`] copies the rows into blocks: [`GROUPS`] groups of four by [`PANEL`] columns.
const MANY_TARGETS: usize = 8;
const GROUPS: usize = 16;
const PANEL: usize = 48;
/// The columns of one target that stay in registers.
const LANES: usize = if cfg!(target_arch = "wasm32") { 4 } else { 8 };

/// Four running sums, which the compiler may keep in SIMD lanes without changing the result.
#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let whole = a.len() / 4 * 4;
    finish_dot(running_sums([&a[..whole]], [b])[0][0], &a[whole..], &b[whole..])
}

/// The running sums of each row with each vector. The rows are equally long, and a multiple of four. Several at once
/// share their loads and hide the adder's latency.
#[inline(always)]
fn running_sums<const R: usize, const N: usize>(rows: [&[f64]; R], vectors: [&[f64]; N]) -> [[[f64; 4]; N]; R] {
    let first = rows[0].as_chunks::<4>().0;
    let (mut left, mut right, mut sums) = ([first; R], [first; N], [[[0.0; 4]; N]; R]);
    for r in 0..R {
        left[r] = &rows[r].as_chunks().0[..first.len()];
    }
    for n in 0..N {
        right[n] = &vectors[n].as_chunks().0[..first.len()];
    }
    for k in 0..first.len() {
        for r in 0..R {
            for n in 0..N {
                let (sum, a, b) = (sums[r][n], left[r][k], right[n][k]);
                sums[r][n] = [sum[0] + a[0] * b[0], sum[1] + a[1] * b[1], sum[2] + a[2] * b[2], sum[3] + a[3] * b[3]];
            }
        }
    }
    // Code that pairs the lanes up afterwards must not tempt the compiler to shuffle them inside the loop.
    std::hint::black_box(sums)
}

#[inline(always)]
fn finish_dot(sums: [f64; 4], a_rest: &[f64], b_rest: &[f64]) -> f64 {
    a_rest.iter().zip(b_rest).fold((sums[0] + sums[2]) + (sums[1] + sums[3]), |sum, (a, b)| sum + a * b)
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
    let (pairs, odd) = vectors.as_chunks_mut::<2>();
    // A band of L stays in the cache while every vector takes its turn.
    for band in (from / 16 * 16..to).step_by(16) {
        let rows = band.max(from)..to.min(band + 16);
        for pair in &mut *pairs {
            substitute_band(packed, rows.clone(), pair);
        }
        for one in odd.as_chunks_mut::<1>().0 {
            substitute_band(packed, rows.clone(), one);
        }
    }
}

#[inline(always)]
fn substitute_band<const N: usize>(packed: &[f64], mut rows: Range<usize>, vectors: &mut [&mut [f64]; N]) {
    while !rows.is_empty() {
        if rows.start.is_multiple_of(4) && rows.len() >= 4 {
            rows.start += substitute_rows::<4, N>(packed, rows.start, vectors);
        } else {
            rows.start += substitute_rows::<1, N>(packed, rows.start, vectors);
        }
    }
}

/// Solves `R` entries from `first`, all of which lie in one group of four, and returns `R`.
#[inline(always)]
fn substitute_rows<const R: usize, const N: usize>(
    packed: &[f64],
    first: usize,
    vectors: &mut [&mut [f64]; N],
) -> usize {
    let whole = first / 4 * 4;
    let sums: [[[f64; 4]; N]; R] =
        running_sums(from_fn(|r| &packed[row_start(first + r)..][..whole]), from_fn(|n| &*vectors[n]));
    for (i, sums) in (first..).zip(sums) {
        let row = &packed[row_start(i)..][..=i];
        for (vector, sums) in vectors.iter_mut().zip(sums) {
            vector[i] = (vector[i] - finish_dot(sums, &row[whole..i], &vector[whole..i])) * row[i];
        }
    }
    R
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
    let blocked = if targets.len() >= MANY_TARGETS { width / LANES * LANES } else { 0 };
    // Copies that lie side by side are read in one sweep, and do not compete for lines of the cache as whole rows would.
    let mut packed = vec![[[[0.0; LANES]; 4]; GROUPS]; PANEL.min(blocked) / LANES];
    for first in (0..blocked).step_by(PANEL) {
        let columns = first..blocked.min(first + PANEL);
        for (start, groups) in (0..).step_by(GROUPS).zip(fours.chunks(GROUPS)) {
            for (place, row) in groups.as_flattened().iter().enumerate() {
                for (strip, entries) in packed.iter_mut().zip(row[columns.clone()].as_chunks().0) {
                    strip[place / 4][place % 4] = *entries;
                }
            }
            let (pairs, odd) = targets.as_chunks_mut::<2>();
            let weights = |target: usize| &weights[target].as_chunks().0[start..start + groups.len()];
            for (pair, [upper, lower]) in pairs.iter_mut().enumerate() {
                let [upper, lower] = [upper, lower].map(|target| target[columns.clone()].as_chunks_mut().0);
                for ((upper, lower), strip) in upper.iter_mut().zip(lower).zip(&packed) {
                    subtract_strip([upper, lower], [weights(2 * pair), weights(2 * pair + 1)], strip);
                }
            }
            if let [last] = odd {
                for (last, strip) in last[columns.clone()].as_chunks_mut().0.iter_mut().zip(&packed) {
                    subtract_strip([last], [weights(2 * pairs.len())], strip);
                }
            }
        }
    }
    // With few targets, reading the rows from memory is the limit, and each is read once.
    for first in (blocked..width).step_by(4 * PANEL) {
        let columns = first..width.min(first + 4 * PANEL);
        for (index, four) in fours.iter().enumerate() {
            let rows = [&four[0][first..], &four[1][first..], &four[2][first..], &four[3][first..]];
            let (pairs, odd) = targets.as_chunks_mut::<2>();
            for (pair, [upper, lower]) in pairs.iter_mut().enumerate() {
                let both = [group(2 * pair, index), group(2 * pair + 1, index)];
                subtract_four_twice(&mut upper[columns.clone()], &mut lower[columns.clone()], both, &rows);
            }
            if let [last] = odd {
                subtract_four(&mut last[columns.clone()], group(2 * pairs.len(), index), &rows);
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

/// The targets stay in registers while every group of a block is taken from them.
#[inline(always)]
fn subtract_strip<const N: usize>(
    targets: [&mut [f64; LANES]; N],
    weights: [&[[f64; 4]]; N],
    strip: &[[[f64; LANES]; 4]],
) {
    let mut sums: [[f64; LANES]; N] = from_fn(|n| *targets[n]);
    let count = weights[0].len().min(weights[N - 1].len());
    for (group, [a, b, c, d]) in strip[..count].iter().enumerate() {
        for n in 0..N {
            let w = weights[n][group];
            for k in 0..LANES {
                sums[n][k] -= weighted(w, [a[k], b[k], c[k], d[k]]);
            }
        }
    }
    targets.into_iter().zip(sums).for_each(|(target, sums)| *target = sums);
}

#[inline(always)]
fn subtract_four(target: &mut [f64], weights: [f64; 4], rows: &[&[f64]; 4]) {
    let count = target.len();
    let (a, b, c, d) = (&rows[0][..count], &rows[1][..count], &rows[2][..count], &rows[3][..count]);
    for k in 0..target.len() {
        target[k] -= weighted(weights, [a[k], b[k], c[k], d[k]]);
    }
}

/// Two targets share each load from the rows.
#[inline(always)]
fn subtract_four_twice(upper: &mut [f64], lower: &mut [f64], weights: [[f64; 4]; 2], rows: &[&[f64]; 4]) {
    let count = upper.len();
    let (a, b, c, d, lower) =
        (&rows[0][..count], &rows[1][..count], &rows[2][..count], &rows[3][..count], &mut lower[..count]);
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
        for (targets, count, width) in [(1, 9, 7), (2, 4, 5 * PANEL), (9, 70, 2 * PANEL + 11), (8, 5, 3), (3, 2, 1)] {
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
