//! The chain's likelihood and its slope, against the plain formula.

use super::{Evidence, Learner, Parameters};
use crate::{
    gp::{
        Prior, Sample,
        chain::{Account, groups},
        kernel::{Kernel, KernelKind},
    },
    scenario::arbitrary::assert_near,
    world::random::{Purpose, Stream},
};
use nalgebra::{DMatrix, DVector};

/// ½ (y − μ₀)ᵀ K⁻¹ (y − μ₀) + ½ ln |K|
fn plain_misfit(samples: &[Sample], Account { prior, roughness }: Account) -> f64 {
    let covariance = |i: usize, j: usize| {
        let noise = if i == j { samples[i].noise + roughness } else { 0.0 };
        prior.kernel.signal_variance * samples[i].correlation(&samples[j], &prior.kernel) + noise
    };
    let factor = DMatrix::from_fn(samples.len(), samples.len(), covariance).cholesky().unwrap();
    let deviations = DVector::from_fn(samples.len(), |i, _| samples[i].value - prior.mean);
    0.5 * (deviations.dot(&factor.solve(&deviations)) + libm::log(factor.determinant()))
}

#[test]
fn a_chain_that_leaves_nothing_out_has_the_exact_likelihood_and_slope() {
    for (kind, time_scale) in [(KernelKind::SquaredExponential, None), (KernelKind::Matern32, Some(5.0))] {
        let mut random = Stream::new(1, Purpose::Study, [0, 0]);
        let sample = |k: u32| {
            let at = [2.0 * random.uniform(), 2.0 * random.uniform()];
            Sample { at, value: random.normal(), noise: 0.05 + 0.1 * random.uniform(), step: 1 + k / 3, agent: k % 3 }
        };
        let samples: Vec<Sample> = (0..11).map(sample).collect();
        let start = Prior { kernel: Kernel { kind, signal_variance: 1.0, length_scale: 1.0, time_scale }, mean: 0.0 };
        let learner = Learner::new(start, 0.1, 10.0);
        let at = Parameters::new(-0.3, 0.4, -1.5, 0.2);
        let plain = |at: Parameters| plain_misfit(&samples, learner.account_at(&at));
        let (misfit, evidence) =
            Evidence::of(&samples, &groups(&samples, 0..11, &start), &learner.account_at(&at), &at);
        assert_near(misfit, plain(at), 1e-10);
        for nudge in (0..4).map(|axis| Parameters::ith(axis, 1e-4)) {
            let rises = [evidence.rise(&(at - nudge), &(at + nudge)), plain(at + nudge) - plain(at - nudge)];
            assert_near(rises[0] / 2e-4, rises[1] / 2e-4, 1e-3);
        }
    }
}
