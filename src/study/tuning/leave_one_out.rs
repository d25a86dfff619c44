//! The error of a local model at each of an agent's samples, when that sample is left out.

use crate::{
    gp::{Local, Prior, Sample},
    study::numbers::mean,
    world::squared_distance,
};
use nalgebra::DMatrix;

/// The mean squared error for each candidate σ_f². NaN below two samples.
pub fn errors(local: Local, prior: &Prior, samples: &[Sample], candidates: &[f64]) -> Vec<f64> {
    let n = samples.len();
    let count = match local {
        _ if n < 2 => return vec![f64::NAN; candidates.len()],
        Local::Nearest {} => 1,
        Local::Neighbours { count } if count < n - 1 => count,
        _ => return leading(prior, samples, n, candidates),
    };
    let each: Vec<Vec<f64>> = (0..n)
        .map(|out| {
            let mut others: Vec<Sample> = (0..n).filter(|&k| k != out).map(|k| samples[k]).collect();
            let away = |sample: &Sample| squared_distance(sample.at, samples[out].at);
            others.sort_by(|a, b| away(a).total_cmp(&away(b)));
            if local == (Local::Nearest {}) {
                others[0].value = mean(others.iter().filter(|other| other.at == others[0].at).map(|other| other.value));
            }
            leading(prior, &[&[samples[out]], &others[..count]].concat(), 1, candidates)
        })
        .collect();
    (0..candidates.len()).map(|candidate| mean(each.iter().map(|errors| errors[candidate]))).collect()
}

/// Leaves out each of the first `count` samples in turn, and predicts it from all the others.
///
/// The residual is [K⁻¹y]ᵢ/[K⁻¹]ᵢᵢ. With correlations Q Λ Qᵀ, K⁻¹ = Q (σ_f² Λ + σᵢ²)⁻¹ Qᵀ, so one decomposition
/// serves every candidate.
fn leading(prior: &Prior, samples: &[Sample], count: usize, candidates: &[f64]) -> Vec<f64> {
    let n = samples.len();
    let gram = DMatrix::from_fn(n, n, |i, j| prior.kernel.correlation(squared_distance(samples[i].at, samples[j].at)));
    let Some(eigen) = gram.try_symmetric_eigen(f64::EPSILON, 100_000) else { return vec![f64::NAN; candidates.len()] };
    let q = &eigen.eigenvectors;
    let lambda = &eigen.eigenvalues;
    let projected: Vec<f64> =
        (0..n).map(|k| (0..n).map(|i| q[(i, k)] * (samples[i].value - prior.mean)).sum()).collect();
    let error = |&signal: &f64| {
        let mut prior = *prior;
        prior.kernel.signal_variance = signal;
        let noise = prior.floored(samples[0].noise);
        mean((0..count).map(|i| {
            let terms = (0..n).map(|k| (k, q[(i, k)] / (signal * lambda[k].max(0.0) + noise)));
            let (solved, diagonal) = terms.fold((0.0, 0.0), |(s, d), (k, t)| (s + t * projected[k], d + t * q[(i, k)]));
            (solved / diagonal) * (solved / diagonal)
        }))
    };
    candidates.iter().map(error).collect()
}

#[test]
fn it_agrees_with_refitting_each_model() {
    use crate::{gp::Model, scenario::Scenario, simulation::context::RunContext};
    let context = RunContext::new(&Scenario::preset("paper").unwrap());
    let points = [0, 1, 41, 83, 1, 125, 44, 162];
    let sample = |(k, &point): (usize, &usize)| Sample {
        at: context.grid().point(point),
        value: (k * k % 5) as f64,
        noise: 0.1,
        step: k as u32,
        agent: 0,
    };
    let samples: Vec<Sample> = points.iter().enumerate().map(sample).collect();
    let mut prior = Prior { mean: 0.5, ..context.config.prior };
    for local in [Local::Nearest {}, Local::Neighbours { count: 3 }, Local::Full {}] {
        let quick = errors(local, &prior, &samples, &[2.5])[0];
        prior.kernel.signal_variance = 2.5;
        let slow = mean((0..points.len()).map(|out| {
            let mut model = Model::new(local, context.grid(), prior);
            samples.iter().filter(|sample| sample.step as usize != out).for_each(|&sample| _ = model.learn(sample));
            (model.predict().mean[points[out]] - samples[out].value).powi(2)
        }));
        assert!((quick - slow).abs() < 1e-9, "{local:?}: {quick} against {slow}");
    }
}
