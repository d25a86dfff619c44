//! The two kernels in which dense linear algebra spends its time: dot products, and sums of weighted rows.
//!
//! Natively they use AVX2 where the processor has it; in the browser they use SIMD128. Every number is added up in one
//! fixed order and without fused multiply-add, so neither the instructions nor the blocking change a bit of a result.

use crate::parallel;
use multiversion::multiversion;
use std::{
    array::from_fn,
    ops::{Deref, Range},
};

/// From this many targets, [`subtract_rows`] copies the rows into blocks of [`DEPTH`] rows by [`PANEL`] columns.
const MANY_TARGETS: usize = 8;
/// With 64, the strips of a block would lie 4 kB apart and compete for the same lines of the cache.
const DEPTH: usize = 60;
const PANEL: usize = 400;
/// With fewer targets, [`inverse_rows`] takes this many rows at a time.
const SHALLOW: usize = 16;
/// With fewer targets, [`subtract_rows`] takes this many columns at a time, so that the targets stay in the cache.
const WIDE_PANEL: usize = 2048;
/// From this many products, a sum is worth sharing with an idle core.
const SHARED_PRODUCTS: usize = 1 << 21;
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
    let mut left = [first; R];
    let mut right = [first; N];
    let mut sums = [[[0.0; 4]; N]; R];
    for r in 0..R {
        left[r] = &rows[r].as_chunks().0[..first.len()];
    }
    for n in 0..N {
        right[n] = &vectors[n].as_chunks().0[..first.len()];
    }
    for k in 0..first.len() {
        for r in 0..R {
            for n in 0..N {
                let sum = sums[r][n];
                let a = left[r][k];
                let b = right[n][k];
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

/// Rows `rows` of L⁻¹, each up to its diagonal, by back substitution. `packed` is as for [`forward_substitute`].
pub fn inverse_rows(packed: &[f64], rows: Range<usize>) -> Vec<Vec<f64>> {
    let unit = |row: usize| (0..rows.end).map(|k| f64::from(k == row)).collect();
    let mut vectors: Vec<Vec<f64>> = rows.clone().map(unit).collect();
    let depth = if rows.len() >= MANY_TARGETS { DEPTH } else { SHALLOW };
    let mut weights = vec![0.0; depth * rows.len()];
    for start in (0..rows.end).step_by(depth).rev() {
        let band = start..rows.end.min(start + depth);
        let vectors = &mut vectors[start.saturating_sub(rows.start)..];
        for (vector, weights) in vectors.iter_mut().zip(weights.chunks_mut(depth)) {
            back_substitute_band(packed, band.clone(), vector, weights);
        }
        let mut targets: Vec<&mut [f64]> = vectors.iter_mut().map(|vector| &mut vector[..start]).collect();
        let parts: Vec<&[f64]> = weights.chunks(depth).map(|weights| &weights[..band.len()]).collect();
        let lines: Vec<&[f64]> = band.rev().map(|i| &packed[row_start(i)..][..start]).collect();
        subtract_rows(&mut targets, &parts, &lines);
    }
    vectors.iter_mut().zip(rows).for_each(|(vector, row)| vector.truncate(row + 1));
    vectors
}

/// Solves the entries in `band` from the last to the first, and lists them in that order in `solved`.
#[multiversion(targets("x86_64+avx2"))]
fn back_substitute_band(packed: &[f64], band: Range<usize>, vector: &mut [f64], solved: &mut [f64]) {
    for (i, solved) in band.clone().rev().zip(solved) {
        let row = &packed[row_start(i)..][..=i];
        vector[i] *= row[i];
        *solved = vector[i];
        vector[band.start..i].iter_mut().zip(&row[band.start..]).for_each(|(value, entry)| *value -= *solved * entry);
    }
}

/// Takes from each target the rows times that target's weights: `targets[t] −= Σⱼ weights[t][j] · rows[j]`.
///
/// The rows are taken one after another, so a sum can be split between two calls without changing its result.
pub fn subtract_rows<R: Deref<Target = [f64]>>(targets: &mut [&mut [f64]], weights: &[&[f64]], rows: &[R]) {
    let rows: Vec<&[f64]> = rows.iter().map(|row| &**row).collect();
    if rows.is_empty() || targets.is_empty() {
        return;
    }
    let width = targets[0].len();
    let panel = if targets.len() >= MANY_TARGETS { PANEL } else { WIDE_PANEL };
    if width <= panel {
        return subtract_panel(targets, weights, &rows, 0);
    }
    let shared = targets.len() * rows.len() * width >= SHARED_PRODUCTS && parallel::is_under_way();
    let mut cuts: Vec<_> = targets.iter_mut().map(|target| target.chunks_mut(panel)).collect();
    let panels = (0..width).step_by(panel).map(|first| (first, cuts.iter_mut().filter_map(Iterator::next).collect()));
    parallel::for_each(shared, panels, |(first, mut parts): (usize, Vec<&mut [f64]>)| {
        subtract_panel(&mut parts, weights, &rows, first);
    });
}

/// The targets begin at column `first` of the rows.
#[multiversion(targets("x86_64+avx2"))]
fn subtract_panel(targets: &mut [&mut [f64]], weights: &[&[f64]], rows: &[&[f64]], first: usize) {
    let blocked = if targets.len() >= MANY_TARGETS { targets[0].len() / LANES * LANES } else { 0 };
    if blocked > 0 {
        subtract_in_blocks(targets, weights, rows, first..first + blocked);
    }
    if blocked == targets[0].len() {
        return;
    }
    let (fours, singles) = rows.as_chunks::<4>();
    // With few targets, reading the rows from memory is the limit, and each is read once.
    for (index, four) in fours.iter().enumerate() {
        let rows = four.map(|row| &row[first + blocked..]);
        let (pairs, odd) = targets.as_chunks_mut::<2>();
        let group = |target: usize| weights[target].as_chunks::<4>().0[index];
        for (pair, [upper, lower]) in pairs.iter_mut().enumerate() {
            let both = [group(2 * pair), group(2 * pair + 1)];
            subtract_four_twice(&mut upper[blocked..], &mut lower[blocked..], both, &rows);
        }
        if let [last] = odd {
            subtract_four(&mut last[blocked..], group(2 * pairs.len()), &rows);
        }
    }
    for (target, weights) in targets.iter_mut().zip(weights) {
        for (row, weight) in singles.iter().zip(&weights[4 * fours.len()..]) {
            for (value, entry) in target[blocked..].iter_mut().zip(&row[first + blocked..]) {
                *value -= weight * entry;
            }
        }
    }
}

/// Copies that lie side by side are read in one sweep, and do not compete for lines of the cache as whole rows would.
#[inline(always)]
fn subtract_in_blocks(targets: &mut [&mut [f64]], weights: &[&[f64]], rows: &[&[f64]], columns: Range<usize>) {
    let mut strips = vec![[[0.0; LANES]; DEPTH]; columns.len() / LANES];
    for (start, rows) in (0..).step_by(DEPTH).zip(rows.chunks(DEPTH)) {
        for (place, row) in rows.iter().enumerate() {
            for (strip, entries) in strips.iter_mut().zip(row[columns.clone()].as_chunks().0) {
                strip[place] = *entries;
            }
        }
        let (fours, rest) = targets.as_chunks_mut::<4>();
        let weights = |target: usize| &weights[target][start..start + rows.len()];
        for (index, four) in fours.iter_mut().enumerate() {
            subtract_strips(four, from_fn(|k| weights(4 * index + k)), &strips);
        }
        for (index, one) in rest.as_chunks_mut::<1>().0.iter_mut().enumerate() {
            subtract_strips(one, [weights(4 * fours.len() + index)], &strips);
        }
    }
}

/// [`LANES`] columns of each target stay in registers while a whole strip is taken from them.
#[inline(always)]
fn subtract_strips<const N: usize>(
    targets: &mut [&mut [f64]; N],
    mut weights: [&[f64]; N],
    strips: &[[[f64; LANES]; DEPTH]],
) {
    let depth = weights[0].len();
    weights.iter_mut().for_each(|weights| *weights = &weights[..depth]);
    for (place, strip) in strips.iter().enumerate() {
        let mut sums: [[f64; LANES]; N] = from_fn(|n| targets[n].as_chunks().0[place]);
        for (row, entries) in strip[..depth].iter().enumerate() {
            for n in 0..N {
                for k in 0..LANES {
                    sums[n][k] -= weights[n][row] * entries[k];
                }
            }
        }
        targets.iter_mut().zip(sums).for_each(|(target, sums)| target.as_chunks_mut().0[place] = sums);
    }
}

#[inline(always)]
fn less_four(value: f64, w: [f64; 4], [a, b, c, d]: [f64; 4]) -> f64 {
    value - w[0] * a - w[1] * b - w[2] * c - w[3] * d
}

#[inline(always)]
fn subtract_four(target: &mut [f64], weights: [f64; 4], rows: &[&[f64]; 4]) {
    let count = target.len();
    let a = &rows[0][..count];
    let b = &rows[1][..count];
    let c = &rows[2][..count];
    let d = &rows[3][..count];
    for k in 0..target.len() {
        target[k] = less_four(target[k], weights, [a[k], b[k], c[k], d[k]]);
    }
}

/// Two targets share each load from the rows.
#[inline(always)]
fn subtract_four_twice(upper: &mut [f64], lower: &mut [f64], weights: [[f64; 4]; 2], rows: &[&[f64]; 4]) {
    let count = upper.len();
    let a = &rows[0][..count];
    let b = &rows[1][..count];
    let c = &rows[2][..count];
    let d = &rows[3][..count];
    let lower = &mut lower[..count];
    for k in 0..upper.len() {
        let entries = [a[k], b[k], c[k], d[k]];
        upper[k] = less_four(upper[k], weights[0], entries);
        lower[k] = less_four(lower[k], weights[1], entries);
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
        for (targets, count, width) in
            [(1, 9, 7), (2, 5, WIDE_PANEL + 9), (9, 70, 2 * PANEL + 11), (8, 5, 3), (3, 2, 1)]
        {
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
    fn sharing_a_sum_between_cores_changes_no_bit() {
        let targets = 21;
        let width = 3 * PANEL + 5;
        let rows: Vec<Vec<f64>> = (0..=SHARED_PRODUCTS / (targets * width)).map(|row| numbers(row, width)).collect();
        let weights = numbers(7, rows.len() + targets);
        let subtract = |()| {
            let mut results = vec![numbers(99, width); targets];
            subtract_rows(&mut borrowed(&mut results), &weights.windows(rows.len()).collect::<Vec<_>>(), &rows);
            results
        };
        assert!(parallel::map([(); 2], subtract) == vec![subtract(()); 2]);
    }

    #[test]
    fn rows_of_the_inverse_times_the_triangle_are_rows_of_the_identity() {
        let size = 2 * DEPTH + 7;
        let mut packed: Vec<f64> = numbers(1, row_start(size)).iter().map(|entry| entry / 8.0).collect();
        (0..size).for_each(|i| packed[row_start(i) + i] = 0.5);
        for (i, inverse) in inverse_rows(&packed, 0..size).iter().enumerate() {
            assert_eq!(*inverse, inverse_rows(&packed, i..i + 1)[0]);
            for k in 0..=i {
                let product =
                    (k + 1..=i).map(|j| inverse[j] * packed[row_start(j) + k]).sum::<f64>() + 2.0 * inverse[k];
                assert!((product - f64::from(k == i)).abs() < 1e-13);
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
