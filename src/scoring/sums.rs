//! The sums of squared error and of variance over a map, or a stretch of one.

use multiversion::multiversion;
use wide::f64x8;

/// The sums over the test points at which `truth` is a number. Unless it is `masked`, it is one everywhere.
#[multiversion(targets("x86_64+avx2"))]
pub fn score_sums(mean: &[f64], variance: &[f64], truth: &[f64], masked: bool) -> [f64; 2] {
    let (truths, truth_rest) = truth.as_chunks::<8>();
    let (means, mean_rest) = mean[..truth.len()].as_chunks::<8>();
    let (variances, variance_rest) = variance[..truth.len()].as_chunks::<8>();
    let mut error_sums = f64x8::ZERO;
    let mut variance_sums = f64x8::ZERO;
    for ((&mean, &variance), &truth) in means.iter().zip(variances).zip(truths) {
        let truth = f64x8::from_array(truth);
        let scored = |values: f64x8| if masked { truth.is_nan().select(f64x8::ZERO, values) } else { values };
        let miss = scored(f64x8::from_array(mean) - truth);
        error_sums += miss * miss;
        variance_sums += scored(f64x8::from_array(variance));
    }
    let lanes = error_sums.to_array().into_iter().zip(variance_sums.to_array()).map(<[f64; 2]>::from);
    let rest = mean_rest.iter().zip(variance_rest).zip(truth_rest).filter(|(_, truth)| !truth.is_nan());
    total(lanes.chain(rest.map(|((mean, &variance), truth)| [(mean - truth) * (mean - truth), variance])))
}

/// The total of the sums over several stretches.
#[inline]
pub fn total(parts: impl Iterator<Item = [f64; 2]>) -> [f64; 2] {
    parts.fold([0.0; 2], |[errors, variances], part| [errors + part[0], variances + part[1]])
}
