//! Algorithm 4: each test point borrows from its nearest usable shared point.

use super::{anchors::Anchors, consensus::thirds, setting::Setting};
use crate::gp::Prediction;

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
        if !(xi > 0.0 && xi.is_finite() && theta.is_finite()) {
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
    local_variance: f64,
    mean_gap: f64,
    variance: f64,
}

impl Offer {
    /// v = gain · ρ · min(var(z*), var(a)) / var(a)
    #[inline]
    pub fn weight(&self, correlation: f64, variance: f64) -> f64 {
        correlation * self.scale * if variance < self.local_variance { variance } else { self.local_variance }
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
    offers: Vec<Offer>,
    anchors: Anchors,
}

impl Fusion {
    pub fn fuse(&mut self, setting: &Setting, gain: f64, local: &Prediction, states: &[f64], fused: &mut Prediction) {
        let [theta, xi, lambda] = thirds(states);
        self.usable.resize(setting.shared.len(), false);
        self.offers.resize(setting.shared.len(), Offer::default());
        for (k, &point) in setting.shared.iter().enumerate() {
            let local_variance = local.variance[point];
            self.usable[k] = Verdict::of([theta[k], xi[k], lambda[k]], local_variance) == Verdict::Usable;
            if self.usable[k] {
                let variance = 1.0 / xi[k];
                let mean_gap = theta[k] * variance - local.mean[point];
                self.offers[k] = Offer { scale: gain / local_variance, local_variance, mean_gap, variance };
            }
        }
        if !self.usable.contains(&true) {
            return fused.copy(local);
        }
        self.anchors.update(setting, &self.usable);
        fused.mean.resize(local.mean.len(), 0.0);
        fused.variance.resize(local.mean.len(), 0.0);
        let inputs =
            local.mean.iter().zip(&local.variance).zip(self.anchors.nearest.iter().zip(&self.anchors.correlation));
        for (out, ((&mean, &variance), (&anchor, &correlation))) in
            fused.mean.iter_mut().zip(&mut fused.variance).zip(inputs)
        {
            (*out.0, *out.1) = self.offers[anchor as usize].fuse(correlation, mean, variance);
        }
    }

    /// The shared point that a test point borrowed from, ρ to it, and its offer.
    pub fn anchor(&self, point: usize) -> Option<(usize, f64, Offer)> {
        let k = *self.anchors.nearest.get(point)? as usize;
        self.usable[k].then(|| (k, self.anchors.correlation[point], self.offers[k]))
    }
}
