//! What some samples say about the kernel, as a few numbers that add up over agents.

use crate::{
    gp::{
        Sample,
        chain::{Account, GROUP, Group, Solved, inner},
    },
    numerics::{linalg::row_start, logarithm::ln},
};
use nalgebra::{Matrix4, Vector4};
use serde::{Deserialize, Serialize};

/// ln ℓ, ln σ_f², the logarithm of the stated noise plus the roughness, and μ₀.
pub type Parameters = Vector4<f64>;
pub const LENGTH: usize = 0;
pub const SIGNAL: usize = 1;
pub const NOISE: usize = 2;
pub const MEAN: usize = 3;

/// The change in ln ℓ over which the kernel's slope is taken.
const NUDGE: f64 = 1e-5;
/// The entries of the curvature that can differ from 0, up to its symmetry.
const ENTRIES: [(usize, usize); 7] = [(0, 0), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2), (MEAN, MEAN)];

/// A parabola that stands for a negative log likelihood: ½ θᵀ H θ − bᵀ θ. H is the Fisher information.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Evidence {
    information: [f64; 7],
    pull: [f64; 4],
}

impl Evidence {
    pub const NUMBERS: usize = 11;

    /// The parabola with this slope and curvature `at` one place.
    pub fn new(at: &Parameters, slope: &Parameters, curvature: &Matrix4<f64>) -> Self {
        Self { information: ENTRIES.map(|entry| curvature[entry]), pull: (curvature * at - slope).into() }
    }

    /// The negative log likelihood of the groups' targets and its parabola, `at` the parameters that give `account`.
    pub fn of(samples: &[Sample], groups: &[Group], account: &Account, at: &Parameters) -> (f64, Self) {
        let noise = libm::exp(at[NOISE]);
        let mut misfit = 0.0;
        let mut squares = 0.0;
        let mut slope = Parameters::zeros();
        let mut curvature = Matrix4::zeros();
        for group in groups {
            let (solved, pushes) = pushes(samples, group, account, noise);
            let given = group.given().len();
            let score = solved.score();
            squares += score * score;
            misfit += 0.5 * score * score + ln(solved.deviation());
            // How each parameter changes the logarithm of the target's variance, and the weights of the given samples.
            let widenings = pushes.map(|push| inner(&solved.weights, &push));
            let turns = pushes.map(|push| solved.whiten(push));
            for row in 0..MEAN {
                let turn = &turns[row][..given];
                slope[row] += 0.5 * widenings[row] * (1.0 - score * score) - score * inner(turn, &solved.whitened);
                for column in 0..=row {
                    curvature[(row, column)] += 0.5 * widenings[row] * widenings[column] + inner(turn, &turns[column]);
                }
            }
            let share_of_mean: f64 = solved.weights.iter().sum();
            slope[MEAN] -= score * share_of_mean;
            curvature[(MEAN, MEAN)] += share_of_mean * share_of_mean;
        }
        curvature.fill_upper_triangle_with_lower_triangle();
        curvature.fixed_view_mut::<MEAN, MEAN>(0, 0).scale_mut(stiffening(squares / groups.len() as f64));
        (misfit, Self::new(at, &slope, &curvature))
    }

    pub fn numbers(&self) -> impl Iterator<Item = f64> {
        self.information.into_iter().chain(self.pull)
    }

    /// With `weight` times another added.
    pub fn plus(mut self, weight: f64, other: &Self) -> Self {
        let own = self.information.iter_mut().chain(&mut self.pull);
        own.zip(other.numbers()).for_each(|(own, other)| *own += weight * other);
        self
    }

    fn curvature(&self) -> Matrix4<f64> {
        let mut curvature = Matrix4::zeros();
        ENTRIES.into_iter().zip(self.information).for_each(|(entry, value)| curvature[entry] = value);
        curvature.fill_upper_triangle_with_lower_triangle();
        curvature
    }

    /// How much higher it is at `to` than at `from`.
    pub fn rise(&self, from: &Parameters, to: &Parameters) -> f64 {
        (self.curvature() * (from + to) * 0.5 - Parameters::from(self.pull)).dot(&(to - from))
    }

    /// Its lowest place, where the noise may be held at a given value. `None` if it has none.
    pub fn lowest(&self, noise: Option<f64>) -> Option<Parameters> {
        let mut curvature = self.curvature();
        let mut pull = Parameters::from(self.pull);
        if let Some(noise) = noise {
            pull -= curvature.column(NOISE) * noise;
            pull[NOISE] = noise;
            curvature.fill_row(NOISE, 0.0);
            curvature.fill_column(NOISE, 0.0);
            curvature[(NOISE, NOISE)] = 1.0;
        }
        Some(curvature.cholesky()?.solve(&pull)).filter(|lowest| lowest.iter().all(|value| value.is_finite()))
    }
}

/// Where the mean squared score is ρ, variances should grow by ρ, but Fisher's parabola asks for e to the ρ − 1. This
/// factor on its curvature sets that right.
fn stiffening(mean_square: f64) -> f64 {
    if mean_square > 1.001 { (mean_square - 1.0) / ln(mean_square) } else { 1.0 }
}

/// A group's regression, and its weights times the slope of its covariances by each of the first three parameters.
fn pushes(samples: &[Sample], group: &Group, account: &Account, noise: f64) -> (Solved, [[f64; GROUP]; 3]) {
    let separations = group.separations(samples);
    let correlations = group.correlations(&account.prior, &separations);
    let solved = Solved::new(group, samples, account, &correlations);
    let mut longer = account.prior;
    longer.kernel.length_scale *= 1.0 + NUDGE;
    let stretched = group.correlations(&longer, &separations);
    let signal = account.prior.kernel.signal_variance;
    let weights = &solved.weights;
    let mut by_length = [0.0; GROUP];
    let mut by_signal = [0.0; GROUP];
    for (row, place) in group.members().enumerate() {
        for column in 0..row {
            let pair = row_start(row) + column;
            let change = (stretched[pair] - correlations[pair]) * (signal / NUDGE);
            by_length[row] += change * weights[column];
            by_length[column] += change * weights[row];
        }
        by_signal[row] = -(samples[place].noise + account.roughness) * weights[row];
    }
    // K + noise times the weights is 0, except at the target.
    by_signal[group.given().len()] += solved.deviation();
    let by_noise = weights.map(|weight| noise * weight);
    (solved, [by_length, by_signal, by_noise])
}
