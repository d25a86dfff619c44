//! The sums of squared error and of variance over a map, or a stretch of one.

use crate::numerics::lanes::LANES;
use multiversion::multiversion;
use std::array::from_fn;

/// The sums over the test points at which `truth` is a number. Unless it is `masked`, it is one everywhere.
#[multiversion(targets("x86_64+avx2"))]
pub fn score_sums(mean: &[f64], variance: &[f64], truth: &[f64], masked: bool) -> [f64; 2] {
    score_sums_from([mean, variance], truth, masked, |[mean, variance]| (mean, variance))
}

/// The same for a map that is never made: `estimate` gives a test point's mean and variance from its `inputs`.
#[inline(always)]
pub fn score_sums_from<const N: usize>(
    inputs: [&[f64]; N],
    truth: &[f64],
    masked: bool,
    estimate: impl Fn([f64; N]) -> (f64, f64),
) -> [f64; 2] {
    if masked { sums::<N, true>(inputs, truth, estimate) } else { sums::<N, false>(inputs, truth, estimate) }
}

/// Eight running sums of each kind, which the compiler keeps in SIMD registers without changing the result.
#[inline(always)]
fn sums<const N: usize, const MASKED: bool>(
    inputs: [&[f64]; N],
    truth: &[f64],
    estimate: impl Fn([f64; N]) -> (f64, f64),
) -> [f64; 2] {
    let blocks = truth.as_chunks::<LANES>().0;
    let mut sums = [[0.0; LANES]; 2];
    let mut given = [blocks; N];
    for n in 0..N {
        given[n] = &inputs[n].as_chunks().0[..blocks.len()];
    }
    for k in 0..blocks.len() {
        for lane in 0..LANES {
            let [error, variance] = terms::<MASKED>(estimate(from_fn(|n| given[n][k][lane])), blocks[k][lane]);
            sums[0][lane] += error;
            sums[1][lane] += variance;
        }
    }
    // The loop is vectorised well only when the compiler cannot see what becomes of the sums.
    let [errors, variances] = std::hint::black_box(sums);
    let rest =
        (blocks.len() * LANES..truth.len()).map(|k| terms::<MASKED>(estimate(from_fn(|n| inputs[n][k])), truth[k]));
    total(errors.into_iter().zip(variances).map(<[f64; 2]>::from).chain(rest))
}

#[inline(always)]
fn terms<const MASKED: bool>((mean, variance): (f64, f64), truth: f64) -> [f64; 2] {
    if MASKED && truth.is_nan() { [0.0; 2] } else { [(mean - truth) * (mean - truth), variance] }
}

/// The total of the sums over several stretches.
#[inline]
pub fn total(parts: impl Iterator<Item = [f64; 2]>) -> [f64; 2] {
    parts.fold([0.0; 2], |[errors, variances], part| [errors + part[0], variances + part[1]])
}
