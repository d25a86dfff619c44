//! The noise variance that makes a few samples most likely (the paper's appendix B).

use super::{Prior, Sample};
use nalgebra::{DMatrix, DVector};

/// Candidates from 1e-6 σ_f² to 100 σ_f², 40 to a decade.
const CANDIDATES: i32 = 320;

/// Maximises the marginal likelihood over the noise variance, with the kernel as given. `None` below two samples.
///
/// With K = Q Λ Qᵀ and p = Qᵀ(y − μ₀), −2 ln L = Σ ln(λ + σ²) + p²/(λ + σ²) + const, so one decomposition serves
/// every candidate.
pub fn most_likely_noise(prior: &Prior, samples: &[Sample]) -> Option<f64> {
    let n = samples.len();
    if n < 2 {
        return None;
    }
    let gram = DMatrix::from_fn(n, n, |i, j| prior.kernel.covariance(samples[i].at, samples[j].at));
    let eigen = gram.try_symmetric_eigen(f64::EPSILON, 100_000)?;
    let projected = eigen.eigenvectors.tr_mul(&DVector::from_fn(n, |i, _| samples[i].value - prior.mean));
    let misfit = |noise: f64| -> f64 {
        let variances = eigen.eigenvalues.iter().map(|value| value.max(0.0) + noise);
        variances.zip(&projected).map(|(variance, p)| libm::log(variance) + p * p / variance).sum()
    };
    (0..=CANDIDATES)
        .map(|k| prior.kernel.signal_variance * libm::pow(10.0, f64::from(k) / 40.0 - 6.0))
        .map(|noise| (noise, misfit(noise)))
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(noise, _)| noise)
}
