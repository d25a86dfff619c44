//! The sums of squared error and of variance over a map, or a stretch of one.

use multiversion::multiversion;
use std::array::from_fn;

/// The sums over the test points at which `truth` is a number. Unless it is `masked`, it is one everywhere.
#[multiversion(targets("x86_64+avx2"))]
pub fn score_sums(mean: &[f64], variance: &[f64], truth: &[f64], masked: bool) -> [f64; 2] {
    if masked {
        sums(mean, variance, truth, |term, truth| if truth.is_nan() { 0.0 } else { term })
    } else {
        sums(mean, variance, truth, |term, _| term)
    }
}

/// `mask` is given each term with the true value there.
#[inline(always)]
fn sums(mean: &[f64], variance: &[f64], truth: &[f64], mask: impl Fn(f64, f64) -> f64) -> [f64; 2] {
    let errors = lane_sum(mean, truth, |mean, truth| mask((mean - truth) * (mean - truth), truth));
    [errors, lane_sum(variance, truth, &mask)]
}

/// Eight running sums, which the compiler keeps in SIMD registers without changing the result.
#[inline(always)]
fn lane_sum(map: &[f64], truth: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let ((map8, map1), (truth8, truth1)) = (map.as_chunks::<8>(), truth.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (values, truth) in map8.iter().zip(truth8) {
        sums = from_fn(|lane| sums[lane] + term(values[lane], truth[lane]));
    }
    let rest: f64 = map1.iter().zip(truth1).map(|(&value, &truth)| term(value, truth)).sum();
    // The loop is vectorised well only when the compiler cannot see what becomes of the sums.
    std::hint::black_box(sums).iter().map(|sum| sum + rest / 8.0).sum()
}

/// The total of the sums over several stretches.
pub fn total(parts: impl Iterator<Item = [f64; 2]>) -> [f64; 2] {
    parts.fold([0.0; 2], |[errors, variances], part| [errors + part[0], variances + part[1]])
}
