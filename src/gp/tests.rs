//! Each model against regression written out plainly.

use super::{
    Local, Model, Prior, Sample,
    full::Full,
    kernel::{Kernel, KernelKind, correlate_all},
    likelihood::most_likely_noise,
    tiled::Tiled,
};
use crate::{
    scenario::arbitrary::{Dice, assert_near},
    world::{
        Point,
        grid::{Domain, Grid},
        squared_distance,
    },
};
use nalgebra::{Cholesky, DMatrix, DVector, Dyn};
use std::sync::Arc;

/// Three agents' samples, shuffled as relay may deliver them.
fn case(dice: &mut Dice, count: usize) -> (Arc<Grid>, Prior, Vec<Sample>) {
    let grid = Arc::new(Grid::new(Domain { x: [0.0, 4.0], y: [0.0, 4.0] }, dice.grid()));
    let prior = Prior { kernel: serde_json::from_value(dice.kernel()).unwrap(), mean: dice.between(-1.0, 1.0) };
    let mut samples = Vec::new();
    for k in 0..count {
        let at = dice.point();
        let value = dice.between(-3.0, 3.0);
        let noise = [0.01, 0.1, 0.5][k % 3];
        samples.insert(dice.below(k + 1), Sample { at, value, noise, step: 1 + k as u32 / 3, agent: k as u32 % 3 });
    }
    (grid, prior, samples)
}

fn covariance(prior: &Prior, sample: &Sample, at: Point, step: u32) -> f64 {
    let age = f64::from(sample.step.abs_diff(step)) / prior.kernel.time_scale.unwrap_or(f64::INFINITY);
    prior.kernel.covariance(sample.at, at) * (-age).exp()
}

fn factorised(prior: &Prior, samples: &[Sample]) -> (Cholesky<f64, Dyn>, DVector<f64>) {
    let entry = |i: usize, j: usize| {
        covariance(prior, &samples[i], samples[j].at, samples[j].step) + if i == j { samples[i].noise } else { 0.0 }
    };
    let factor = DMatrix::from_fn(samples.len(), samples.len(), entry).cholesky().unwrap();
    (factor, DVector::from_fn(samples.len(), |i, _| samples[i].value - prior.mean))
}

fn plainly(local: Local, prior: &Prior, samples: &[Sample], at: Point, now: u32) -> (f64, f64) {
    let mut used = samples.to_vec();
    used.sort_by_key(|sample| (squared_distance(at, sample.at).to_bits(), sample.rank()));
    if prior.kernel.time_scale.is_some() {
        let relevance = |sample: &Sample| prior.kernel.relevance(squared_distance(at, sample.at), sample.step);
        used.sort_by(|a, b| relevance(b).total_cmp(&relevance(a)).then(a.rank().cmp(&b.rank())));
    }
    match local {
        Local::Nearest {} if prior.kernel.time_scale.is_some() => used.truncate(1),
        Local::Nearest {} => {
            let first = used[0];
            used.retain(|sample| sample.agent == first.agent && sample.at == first.at);
            used = vec![Sample { value: used.iter().map(|s| s.value).sum::<f64>() / used.len() as f64, ..first }];
        }
        Local::Neighbours { count } => used.truncate(count),
        Local::Full {} => {}
    }
    let (factor, values) = factorised(prior, &used);
    let near = DVector::from_fn(used.len(), |i, _| covariance(prior, &used[i], at, now));
    let weights = factor.solve(&near);
    (prior.mean + weights.dot(&values), prior.kernel.signal_variance - weights.dot(&near))
}

/// Learns sample by sample, with changes of σ_f² and trips through a checkpoint on the way.
fn agrees_with_plain_regression(local: Local, seeds: u64, count: usize) {
    for seed in 0..seeds + seeds.div_ceil(3) {
        let mut dice = Dice::new(seed);
        let (grid, mut prior, samples) = case(&mut dice, count);
        prior.kernel.time_scale = (seed >= seeds).then(|| dice.pick(&[0.37, 4.1, 290.0]));
        let mut model = Model::new(local, &grid, prior);
        let mut now = 0;
        for (k, &sample) in samples.iter().enumerate() {
            now = sample.step.max(now + u32::from(dice.chance(0.2)));
            model.set_step(now);
            let before = model.predict().clone();
            if dice.chance(0.1) {
                model = model.packed();
                model.unpack();
                assert_eq!(model.predict(), &before, "seed {seed}");
            }
            let reached = model.learn(sample).map(Vec::from);
            let after = model.predict();
            let untouched = |point: &usize| {
                reached.as_ref().is_some_and(|spans| !spans.iter().any(|span| span.points(&grid).contains(point)))
            };
            for point in (0..grid.len()).filter(untouched) {
                assert_eq!((before.mean[point], before.variance[point]), (after.mean[point], after.variance[point]));
            }
            if dice.chance(0.05) {
                prior.kernel.signal_variance = dice.between(0.2, 3.0);
                model.retune(prior.kernel.signal_variance);
            }
            if k % (count / 6) == 0 || k == count - 1 {
                for (point, at) in grid.points().enumerate() {
                    let (mean, variance) = plainly(local, &prior, &samples[..=k], at, now);
                    assert_near(model.predict_at([point].into_iter()).mean[point], mean, 1e-10);
                    assert_near(model.predict().variance[point], variance, 1e-10);
                }
            }
        }
    }
}

/// On the small grids there are samples enough for the model to forget beaten ones.
#[test]
fn nearest_equals_plain_regression() {
    agrees_with_plain_regression(Local::Nearest {}, 60, 200);
}

#[test]
fn neighbours_equal_plain_regression() {
    for count in [1, 2, 4, 5, 6, 7, 8, 9, 16, 17, 30, 1000] {
        agrees_with_plain_regression(Local::Neighbours { count }, 5, 36);
    }
    // More samples than the table of pairs has seats.
    agrees_with_plain_regression(Local::Neighbours { count: 8 }, 5, 400);
}

#[test]
fn full_equals_plain_regression() {
    agrees_with_plain_regression(Local::Full {}, 10, 24);
}

/// With many samples, the squared exponential takes a way of its own. A sample without noise tries its accuracy most.
#[test]
fn full_with_a_separable_kernel_equals_plain_regression() {
    for seed in 0..8 {
        let mut dice = Dice::new(seed);
        let (grid, mut prior, mut samples) = case(&mut dice, 280);
        let kind = KernelKind::SquaredExponential;
        let time_scale = (seed % 2 == 0).then_some(40.0);
        prior.kernel =
            Kernel { kind, length_scale: [0.1, 0.3, 0.8, 5.0][seed as usize / 2], time_scale, ..prior.kernel };
        for sample in samples.iter_mut().step_by(7) {
            sample.value = 0.2 * sample.at[0];
            sample.noise = 1e-8 * prior.kernel.signal_variance;
        }
        let [mut eager, mut lazy] = [Full::new, Full::recalling].map(|new| new(grid.clone(), prior));
        for &sample in &samples {
            eager.learn(sample);
            lazy.learn(sample);
            _ = dice.chance(0.4).then(|| eager.predict());
        }
        for count in [280, 270, 70, 3] {
            let [eager, lazy] = [&mut eager, &mut lazy].map(|model| {
                model.truncate(count);
                model.set_step(100);
                model.predict()
            });
            assert_eq!(eager, lazy, "seed {seed}");
            let (factor, values) = factorised(&prior, &samples[..count]);
            for (point, at) in grid.points().enumerate() {
                let near = DVector::from_fn(count, |i, _| covariance(&prior, &samples[i], at, 100));
                let weights = factor.solve(&near);
                assert_near(eager.mean[point], prior.mean + weights.dot(&values), 1e-8);
                assert_near(eager.variance[point], prior.kernel.signal_variance - weights.dot(&near), 1e-10);
            }
        }
    }
}

#[test]
fn full_recalls_each_earlier_step() {
    for time_scale in [None, Some(3.0)] {
        let (grid, mut prior, mut samples) = case(&mut Dice::new(1), 90);
        prior.kernel.kind = KernelKind::SquaredExponential;
        prior.kernel.time_scale = time_scale;
        samples.sort_by_key(Sample::rank);
        let mut model = Full::recalling(grid, prior);
        let mut past = vec![model.predict().clone()];
        for step in samples.chunks(3) {
            step.iter().for_each(|&sample| model.learn(sample));
            model.set_step(step[0].step);
            past.push(model.predict().clone());
        }
        past.iter().enumerate().for_each(|(step, then)| assert_eq!(&model.prediction_after(step), then));
    }
}

#[test]
fn a_prediction_does_not_depend_on_when_earlier_ones_were_asked_for() {
    for seed in 0..18 {
        let mut dice = Dice::new(seed);
        let (grid, mut prior, samples) = case(&mut dice, 150);
        prior.kernel.time_scale = (seed % 2 == 0).then_some(9.0);
        let local = [Local::Nearest {}, Local::Neighbours { count: 5 }, Local::Full {}][seed as usize % 3];
        let [mut eager, mut lazy] = [(); 2].map(|()| Model::new(local, &grid, prior));
        for model in [&mut eager, &mut lazy] {
            model.set_step(60);
        }
        for &sample in &samples {
            _ = eager.learn(sample);
            _ = lazy.learn(sample);
            eager.predict();
        }
        assert_eq!(eager.predict(), lazy.predict(), "seed {seed}");
    }
}

#[test]
fn replaced_samples_give_the_same_map_as_a_fresh_start() {
    for seed in 0..24 {
        let mut dice = Dice::new(seed);
        let (grid, mut prior, samples) = case(&mut dice, 120);
        prior.kernel.time_scale = (seed % 2 == 0).then_some(9.0);
        let fresh = |samples: &[Sample]| {
            let mut model = Tiled::new(grid.clone(), prior, [1, 6, 18][seed as usize % 3]);
            model.set_step(40);
            samples.iter().for_each(|&sample| _ = model.push(sample));
            model
        };
        let mut kept = samples[..40].to_vec();
        let mut model = fresh(&samples[..40]);
        for &sample in &samples[40..] {
            let index = dice.below(40);
            kept[index] = sample;
            model.replace(index, sample);
            if dice.chance(0.3) {
                model.refresh(std::iter::once(dice.below(grid.len())));
            } else if dice.chance(0.4) {
                assert_eq!(model.predict(), fresh(&kept).predict(), "seed {seed}");
            }
        }
    }
}

#[test]
fn kernels_follow_their_formulas() {
    let s = 1.5_f64;
    let root3 = 3.0_f64.sqrt();
    let root5 = 5.0_f64.sqrt();
    for (kind, expected) in [
        (KernelKind::SquaredExponential, (-s * s / 2.0).exp()),
        (KernelKind::Exponential, (-s).exp()),
        (KernelKind::Matern32, (1.0 + root3 * s) * (-root3 * s).exp()),
        (KernelKind::Matern52, (1.0 + root5 * s + 5.0 * s * s / 3.0) * (-root5 * s).exp()),
    ] {
        let kernel = Kernel { kind, signal_variance: 7.0, length_scale: 2.0, time_scale: None };
        assert_near(kernel.covariance([1.0, 1.0], [1.0, 4.0]), 7.0 * expected, 1e-14);
        assert_near(kernel.log_correlation(9.0), expected.ln(), 1e-14);
        assert!(kernel.correlation(1e9) == 0.0 && kernel.log_correlation(1e9) > kernel.log_correlation(2e9));
    }
}

#[test]
fn a_kernel_has_died_away_at_its_reach() {
    for seed in 0..40 {
        let kernel: Kernel = serde_json::from_value(Dice::new(seed).kernel()).unwrap();
        assert!((1e-18..1e-17).contains(&kernel.correlation(kernel.squared_reach())), "{kernel:?}");
    }
}

#[test]
fn correlations_side_by_side_equal_those_one_by_one() {
    for seed in 0..40 {
        let mut dice = Dice::new(seed);
        let kernel: Kernel = serde_json::from_value(dice.kernel()).unwrap();
        let kernel = Kernel { time_scale: dice.chance(0.5).then_some(7.0), ..kernel };
        let mut squares: Vec<f64> = (0..60).map(|_| libm::exp(dice.between(-30.0, 12.0))).collect();
        squares.extend([0.0, 1e300, f64::INFINITY]);
        let steps: Vec<f64> = squares.iter().map(|_| dice.below(50) as f64).collect();
        let mut correlations = squares.clone();
        correlate_all(&kernel, &mut correlations, &steps);
        for ((quick, square), steps) in correlations.into_iter().zip(squares).zip(steps) {
            let plain = kernel.correlation_apart(square, steps as u32);
            assert!((quick - plain).abs() <= 4.0 * f64::EPSILON * plain, "{kernel:?} at {square}");
        }
    }
}

#[test]
fn the_most_likely_noise_is_likelier_than_others() {
    for seed in 0..10 {
        let (_, prior, samples) = case(&mut Dice::new(seed), 20);
        let misfit = |noise: f64| {
            let (factor, values) =
                factorised(&prior, &samples.iter().map(|&s| Sample { noise, ..s }).collect::<Vec<_>>());
            factor.ln_determinant() + values.dot(&factor.solve(&values))
        };
        let best = most_likely_noise(&prior, &samples).unwrap();
        assert!([0.01, 0.5, 0.85, 1.15, 2.0].iter().all(|factor| misfit(best) < misfit(best * factor)), "seed {seed}");
        assert_eq!(most_likely_noise(&prior, &samples[..1]), None);
    }
}
