//! Regression at one position that need not be a test point.

use super::{Prior, Sample, factor::Factor};
use crate::world::{Point, squared_distance};

/// The mean and variance at `at` and `step`, from the `count` samples that are most correlated with the field there.
pub fn estimate(prior: &Prior, mut samples: Vec<Sample>, count: usize, at: Point, step: u32) -> (f64, f64) {
    let kernel = &prior.kernel;
    if samples.len() > count {
        let relevance = |sample: &Sample| kernel.relevance(squared_distance(at, sample.at), sample.step);
        samples
            .select_nth_unstable_by(count, |a, b| relevance(b).total_cmp(&relevance(a)).then(a.rank().cmp(&b.rank())));
        samples.truncate(count);
    }
    let spreads = vec![0.0; samples.len()];
    let mut factor = Factor::default();
    factor.extend_to(prior, &samples, &spreads);
    estimate_from(&factor, prior, &samples, &spreads, at, step)
}

/// The same from all of `samples`, which `factor` holds already. `spreads` are those of their patches.
pub fn estimate_from(
    factor: &Factor,
    prior: &Prior,
    samples: &[Sample],
    spreads: &[f64],
    at: Point,
    step: u32,
) -> (f64, f64) {
    let covariance = |(sample, &spread): (&Sample, &f64)| {
        let kernel = prior.kernel.blurred(spread);
        kernel.signal_variance * kernel.correlation_apart(squared_distance(at, sample.at), step.abs_diff(sample.step))
    };
    factor.predict(prior, &mut Vec::from_iter(samples.iter().zip(spreads).map(covariance)))
}
