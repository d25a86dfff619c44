//! Algorithm 4: each test point borrows from its nearest usable shared point.

use super::{
    anchors::{Anchors, Run, WIDTH},
    consensus::thirds,
    setting::{Setting, places_within},
};
use crate::gp::Prediction;
use std::ops::Range;

/// Keeps rounding from making points usable.
const MARGIN: f64 = 1.0 - 1e-9;

/// Whether a shared point is usable, and if not, the first test that it fails.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Usable,
    /// ξ is not positive, or the states have overflowed.
    NoPrecision,
    /// 1/ξ is not below the local variance.
    NoSurer,
    /// λ is not below the local variance.
    OthersKnowLess,
}

impl Verdict {
    pub fn of([theta, xi, lambda]: [f64; 3], local_variance: f64) -> Self {
        if !(xi > 0.0 && xi <= f64::MAX && theta.abs() <= f64::MAX) {
            Self::NoPrecision
        } else if 1.0 / xi >= MARGIN * local_variance {
            Self::NoSurer
        } else if lambda < MARGIN * local_variance {
            Self::Usable
        } else {
            Self::OthersKnowLess
        }
    }
}

/// What a usable shared point offers to the test points around it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Offer {
    /// gain / var(a)
    scale: f64,
    local_mean: f64,
    local_variance: f64,
    mean_gap: f64,
    variance: f64,
}

impl Offer {
    /// v = gain · ρ · min(var(z*), var(a)) / var(a)
    #[inline]
    pub fn weight(&self, correlation: f64, variance: f64) -> f64 {
        correlation * self.scale * self.capped(variance)
    }

    /// min(var(z*), var(a))
    #[inline]
    pub fn capped(&self, variance: f64) -> f64 {
        if variance < self.local_variance { variance } else { self.local_variance }
    }

    /// What it adds to the sums of squared error and of variance over the test points that borrow from it. With
    /// u = ρ · min(var(z*), var(a)), it takes the sums of u times the local error and of u².
    #[inline]
    pub fn changes(&self, [with_error, squares]: [f64; 2]) -> [f64; 2] {
        let (shift, drop) = (self.scale * self.mean_gap, self.variance - self.local_variance);
        [shift * (2.0 * with_error + shift * squares), self.scale * self.scale * squares * drop]
    }

    /// mean + v (distributed mean − mean(a)), and var + v² (distributed variance − var(a)).
    #[inline]
    fn fuse(&self, correlation: f64, mean: f64, variance: f64) -> (f64, f64) {
        let v = self.weight(correlation, variance);
        // The variance is at least v²/ξ in exact arithmetic. Holding it there keeps rounding from reaching zero.
        let (fused, least) = (variance + v * v * (self.variance - self.local_variance), v * v * self.variance);
        (mean + v * self.mean_gap, if fused > least { fused } else { least })
    }
}

/// Working memory, made on first use.
#[derive(Debug, Default)]
pub struct Fusion {
    pub usable: Vec<bool>,
    pub any_usable: bool,
    /// By shared point. Meaningless where that is not usable.
    pub offers: Vec<Offer>,
    pub anchors: Anchors,
}

impl Fusion {
    pub fn fuse(&mut self, setting: &Setting, gain: f64, local: &Prediction, states: &[f64], fused: &mut Prediction) {
        self.prepare(setting, gain, local, states, 0..local.mean.len());
        self.draw(setting, local, fused);
    }

    /// Finds the usable shared points, what they offer, and the test points that each serves. Outside
    /// `changed`, `local` and the gain must be as in the last call.
    pub fn prepare(&mut self, setting: &Setting, gain: f64, local: &Prediction, states: &[f64], changed: Range<usize>) {
        let changed = if self.offers.is_empty() { 0..local.mean.len() } else { changed };
        let [theta, xi, lambda] = thirds(states);
        self.usable.resize(setting.shared.len(), false);
        self.offers.resize(setting.shared.len(), Offer::default());
        let places = places_within(&setting.shared, changed);
        for (offer, &point) in self.offers[places.clone()].iter_mut().zip(&setting.shared[places]) {
            (offer.local_mean, offer.local_variance) = (local.mean[point], local.variance[point]);
            offer.scale = gain / offer.local_variance;
        }
        let slots = self.usable.iter_mut().zip(&mut self.offers);
        for ((usable, offer), ((&theta, &xi), &lambda)) in slots.zip(theta.iter().zip(xi).zip(lambda)) {
            offer.variance = 1.0 / xi;
            offer.mean_gap = theta * offer.variance - offer.local_mean;
            *usable = Verdict::of([theta, xi, lambda], offer.local_variance) == Verdict::Usable;
        }
        self.any_usable = self.usable.contains(&true);
        if self.any_usable {
            self.anchors.update(setting, &self.usable);
        }
    }

    /// Makes the fused map from what [`Self::prepare`] found.
    pub fn draw(&self, setting: &Setting, local: &Prediction, fused: &mut Prediction) {
        if !self.any_usable {
            return fused.copy(local);
        }
        fused.mean.resize(local.mean.len(), 0.0);
        fused.variance.resize(local.mean.len(), 0.0);
        for row in 0..setting.grid.ny() {
            let (runs, local) = (self.anchors.row(row), [&local.mean[..], &local.variance]);
            fuse_runs(runs, &self.offers, &setting.correlations, local, &mut fused.mean, &mut fused.variance);
        }
    }

    /// The shared point that a test point borrowed from, ρ to it, and its offer.
    pub fn anchor(&self, point: usize) -> Option<(usize, f64, Offer)> {
        self.any_usable.then(|| self.anchors.of(point)).map(|(k, correlation)| (k, correlation, self.offers[k]))
    }
}

/// Every run is fused at full width. Going past its end does no harm, as the next run writes over that.
#[inline(never)]
fn fuse_runs(
    runs: &[Run],
    offers: &[Offer],
    table: &[f64],
    local: [&[f64]; 2],
    means: &mut [f64],
    variances: &mut [f64],
) {
    let points = means.len();
    let (variances, local_means, local_variances) =
        (&mut variances[..points], &local[0][..points], &local[1][..points]);
    for run in runs {
        let (start, offer) = (run.start as usize, &offers[run.shared as usize]);
        let correlations = &table[run.table as usize..run.table as usize + WIDTH];
        let end = start + WIDTH;
        if end <= points {
            let (mean, variance) = (&local_means[start..end], &local_variances[start..end]);
            let block: [_; WIDTH] = std::array::from_fn(|k| offer.fuse(correlations[k], mean[k], variance[k]));
            means[start..end].copy_from_slice(&block.map(|point| point.0));
            variances[start..end].copy_from_slice(&block.map(|point| point.1));
        } else {
            for (at, &correlation) in (start..points).zip(correlations) {
                (means[at], variances[at]) = offer.fuse(correlation, local_means[at], local_variances[at]);
            }
        }
    }
}
