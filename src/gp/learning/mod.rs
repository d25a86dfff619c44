//! Learns ℓ, σ_f², μ₀ and the roughness, by Fisher scoring on a [chain](super::chain) of samples.
//!
//! Samples that the learner does not hold, whether they are other agents' or its own old ones, count through their
//! [`Evidence`].

mod evidence;
#[cfg(test)]
mod tests;

use super::{
    Prior, Sample,
    chain::{Account, Group},
};
use crate::world::{VALUES, grid::Domain};
pub use evidence::Evidence;
use evidence::{LENGTH, MEAN, NOISE, Parameters, SIGNAL};
use libm::{exp, log};
use nalgebra::Matrix4;

/// The most times that one fit goes through the samples.
const PASSES: usize = 8;
/// A fit ends when a further stride would raise the log likelihood by less than this.
const SETTLED: f64 = 1.0;
/// The most that one stride changes each of the three logarithms.
const STRIDES: [f64; 3] = [0.6, 1.5, 2.0];
/// How far off the starting values are taken to be: the three logarithms, and μ₀ in the field's deviations. The tails
/// are those of Student's t with two degrees of freedom, so that the samples soon overrule a start that is far worse.
const DOUBTS: [f64; 4] = [1.0, 1.5, 0.7, 2.0];
/// Maps allow for roughness only if that raises the log likelihood by this much.
const ROUGH: f64 = 3.0;

#[derive(Clone, Debug)]
pub struct Learner {
    start: Prior,
    origin: Parameters,
    bounds: [Parameters; 2],
    estimate: Parameters,
}

/// One pass through the samples.
#[derive(Clone, Copy)]
struct Pass {
    at: Parameters,
    /// The negative logarithm of the posterior, with all evidence counted.
    misfit: f64,
    own: Evidence,
}

impl Learner {
    /// `noise` is the sensors' usual stated noise variance, and `span` the domain's longer side.
    pub fn new(start: Prior, noise: f64, span: f64) -> Self {
        let length = start.kernel.length_scale;
        let signal = start.kernel.signal_variance;
        let origin = Parameters::new(log(length), log(signal), log(start.floored(noise)), start.mean);
        let least_signal = log((1e-12 * signal).max(1e-30));
        let lowest = Parameters::new(log(length.min(1e-4 * span).max(1e-12)), least_signal, origin[NOISE], VALUES[0]);
        let highest = Parameters::new(log(length.max(4.0 * span).min(1e12)), log(1e30), log(1e30), VALUES[1]);
        Self { start, origin, bounds: [lowest, highest], estimate: origin }
    }

    /// The likeliest account so far.
    pub fn account(&self) -> Account {
        self.account_at(&self.estimate)
    }

    fn account_at(&self, at: &Parameters) -> Account {
        if *at == self.origin {
            return Account { prior: self.start, roughness: 0.0 };
        }
        let mut prior = Prior { mean: at[MEAN], ..self.start };
        prior.kernel.length_scale = exp(at[LENGTH]);
        prior.kernel.signal_variance = exp(at[SIGNAL]);
        Account { prior, roughness: (exp(at[NOISE]) - exp(self.origin[NOISE])).max(0.0) }
    }

    /// Improves the estimate, and returns what the groups' samples say there. With `afresh` it also tries a guess from
    /// the samples' own spread, since a start that is far too short or too sure gives no slope to follow.
    pub fn fit(&mut self, samples: &[Sample], groups: &[Group], others: &Evidence, afresh: bool) -> Evidence {
        let pass = |at: Parameters| {
            let (misfit, own) = Evidence::of(samples, groups, &self.account_at(&at), &at);
            Pass { at, misfit: misfit + others.rise(&self.estimate, &at) + self.surprise(&at), own }
        };
        let mut best = pass(self.estimate);
        if let Some(guess) = afresh.then(|| self.guess(samples, groups)).flatten().map(pass)
            && guess.misfit < best.misfit
        {
            best = guess;
        }
        let mut share = 1.0;
        let mut estimate = best.at;
        for _ in 1..PASSES {
            let all = self.with_start(&best.own.plus(1.0, others), &best.at);
            let next = best.at + (self.stride(&all, &best.at, None) - best.at) * share;
            if all.rise(&next, &best.at) < SETTLED {
                estimate = next;
                break;
            }
            let tried = pass(next);
            (best, share) = if tried.misfit < best.misfit { (tried, 1.0) } else { (best, share / 3.0) };
            estimate = best.at;
        }
        self.estimate = estimate;
        best.own
    }

    /// The account to make maps with. Agents that hold the same evidence get nearly the same one.
    pub fn conclusion(&self, evidence: &Evidence) -> Account {
        let all = self.with_start(evidence, &self.estimate);
        let rough = self.stride(&all, &self.estimate, None);
        let smooth = self.origin[NOISE];
        let is_rough = all.lowest(Some(smooth)).is_some_and(|lowest| all.rise(&rough, &lowest) > ROUGH);
        // Far from the estimate, the parabola no longer says what leaving the roughness out would do.
        if is_rough || rough[NOISE] > smooth + STRIDES[NOISE] {
            return self.account_at(&rough);
        }
        Account { roughness: 0.0, ..self.account_at(&self.stride(&all, &self.estimate, Some(smooth))) }
    }

    /// Goes towards the lowest place of a parabola, as far as that can be trusted.
    fn stride(&self, evidence: &Evidence, from: &Parameters, noise: Option<f64>) -> Parameters {
        let least = self.origin[NOISE];
        let free = evidence.lowest(noise).filter(|lowest| lowest[NOISE] >= least);
        let change = free.or_else(|| evidence.lowest(Some(least))).unwrap_or(*from) - from;
        let excess = STRIDES.iter().zip(&change).map(|(most, change)| change.abs() / most).fold(1.0, f64::max);
        self.bounded(from + change / excess)
    }

    fn bounded(&self, at: Parameters) -> Parameters {
        at.zip_zip_map(&self.bounds[0], &self.bounds[1], |value, lowest, highest| value.max(lowest).min(highest))
    }

    /// Twice the square of each doubt.
    fn widths(&self) -> Parameters {
        let mut widths = Parameters::from(DOUBTS.map(|doubt| 2.0 * doubt * doubt));
        widths[MEAN] *= self.start.kernel.signal_variance.max(exp(self.estimate[SIGNAL]));
        widths
    }

    /// How unlikely some parameters are, given the start, as a negative logarithm.
    fn surprise(&self, at: &Parameters) -> f64 {
        (at - self.origin).zip_map(&self.widths(), |away, width| 1.5 * libm::log1p(away * away / width)).sum()
    }

    /// With a parabola added that has the slope of [`Self::surprise`] `at` one place.
    fn with_start(&self, evidence: &Evidence, at: &Parameters) -> Evidence {
        let stiffness = (at - self.origin).zip_map(&self.widths(), |away, width| 3.0 / (width + away * away));
        evidence.plus(1.0, &Evidence::new(&self.origin, &Parameters::zeros(), &Matrix4::from_diagonal(&stiffness)))
    }

    /// From the mean, the variance and the spacing of the groups' targets.
    fn guess(&self, samples: &[Sample], groups: &[Group]) -> Option<Parameters> {
        let targets = || groups.iter().map(|group| samples[group.target()]);
        let count = groups.len() as f64;
        let mean = targets().map(|sample| sample.value).sum::<f64>() / count;
        let variance = targets().map(|sample| (sample.value - mean) * (sample.value - mean)).sum::<f64>() / count;
        let span = Domain::around(targets().map(|sample| sample.at)).span();
        let guess = Parameters::new(log(1.5 * span / count.sqrt()), log(variance), log(0.05 * variance), mean);
        guess.iter().all(|value| value.is_finite()).then(|| self.bounded(guess))
    }
}
