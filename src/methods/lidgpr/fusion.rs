//! Algorithm 4 for a whole map. It keeps each test point's nearest usable shared point from step to step, where the
//! plain version searches all shared points for every test point.

use super::{
    algorithms::usability,
    anchors::{AnchorRun, Anchors},
    tables::{Tables, WIDTH},
};
use crate::gp::Prediction;
use std::ops::Range;

/// θ, ξ and λ.
pub fn thirds(states: &[f64]) -> [&[f64]; 3] {
    let count = states.len() / 3;
    [0, 1, 2].map(|part| &states[part * count..][..count])
}

#[inline]
pub fn thirds_mut(states: &mut [f64]) -> [&mut [f64]; 3] {
    let count = states.len() / 3;
    let (theta, rest) = states.split_at_mut(count);
    let (xi, lambda) = rest.split_at_mut(count);
    [theta, xi, &mut lambda[..count]]
}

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
    pub fn of(states: [f64; 3], local_variance: f64) -> Self {
        match usability(states, local_variance) {
            [false, _, _] => Self::NoPrecision,
            [_, false, _] => Self::NoSurer,
            [_, _, false] => Self::OthersKnowLess,
            _ => Self::Usable,
        }
    }
}

/// min(var(z*), var(a))
#[inline]
pub fn capped(variance: f64, at_anchor: f64) -> f64 {
    if variance < at_anchor { variance } else { at_anchor }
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
    #[inline]
    pub fn new(gain: f64, [theta, xi]: [f64; 2], [local_mean, local_variance]: [f64; 2]) -> Self {
        let variance = 1.0 / xi;
        Self { scale: gain / local_variance, local_variance, mean_gap: theta * variance - local_mean, variance }
    }

    /// v = gain · ρ · min(var(z*), var(a)) / var(a)
    #[inline]
    pub fn weight(&self, correlation: f64, variance: f64) -> f64 {
        correlation * self.scale * capped(variance, self.local_variance)
    }

    /// mean + v (distributed mean − mean(a)), and var + v² (distributed variance − var(a)).
    #[inline(always)]
    fn fuse(&self, correlation: f64, mean: f64, variance: f64) -> (f64, f64) {
        let v = self.weight(correlation, variance);
        // The variance is at least v²/ξ in exact arithmetic. Holding it there keeps rounding from reaching zero.
        let fused = variance + v * v * (self.variance - self.local_variance);
        let least = v * v * self.variance;
        (mean + v * self.mean_gap, if fused > least { fused } else { least })
    }
}

/// Working memory, made on first use.
#[derive(Debug, Default)]
pub struct Fusion {
    pub usable: Vec<bool>,
    pub any_usable: bool,
    /// The local model at the shared points.
    pub local: Prediction,
    pub anchors: Anchors,
    /// By shared point, as of the last map drawn. Meaningless where the point is not usable.
    offers: Vec<Offer>,
    /// Scratch for one row.
    runs: Vec<AnchorRun>,
}

impl Fusion {
    pub fn fuse(&mut self, tables: &Tables, gain: f64, local: &Prediction, states: &[f64], fused: &mut Prediction) {
        self.prepare(tables, local, states, std::iter::once(0..tables.shared.len()));
        self.draw(tables, gain, local, states, fused);
    }

    /// Finds the usable shared points and the test points that each serves. `changed` lists the places of the shared
    /// points at which `local` is not as in the last call.
    pub fn prepare(
        &mut self,
        tables: &Tables,
        local: &Prediction,
        states: &[f64],
        changed: impl Iterator<Item = Range<usize>>,
    ) {
        let Prediction { mean, variance } = &mut self.local;
        self.usable.resize(tables.shared.len(), false);
        mean.resize(tables.shared.len(), 0.0);
        variance.resize(tables.shared.len(), 0.0);
        for places in changed {
            for k in places {
                (mean[k], variance[k]) = local.get(tables.shared[k]);
            }
        }
        find_usable(thirds(states), variance, &mut self.usable);
        self.any_usable = self.usable.contains(&true);
        if self.any_usable {
            self.anchors.update(tables, &self.usable);
        }
    }

    /// Makes the fused map from what [`Self::prepare`] found.
    pub fn draw(&mut self, tables: &Tables, gain: f64, local: &Prediction, states: &[f64], fused: &mut Prediction) {
        if !self.any_usable {
            return fused.copy(local);
        }
        let [theta, xi, _] = thirds(states);
        let Prediction { mean, variance } = &self.local;
        let given = theta.iter().zip(xi).zip(mean.iter().zip(variance));
        self.offers.clear();
        self.offers
            .extend(given.map(|((&theta, &xi), (&mean, &variance))| Offer::new(gain, [theta, xi], [mean, variance])));
        fused.resize(local.mean.len());
        for row in 0..tables.grid.ny() {
            let first = row * tables.grid.nx();
            let table = &tables.correlations[row * tables.correlations_width()..];
            let local = [&local.mean[first..], &local.variance[first..]];
            let fused = [&mut fused.mean[first..], &mut fused.variance[first..]];
            fuse_runs(
                self.anchors.runs(tables, row, &mut self.runs),
                &self.offers,
                &tables.origins,
                table,
                local,
                fused,
            );
        }
    }

    /// In the last map drawn: the shared point that a test point borrowed from, ρ to it, and its offer.
    pub fn anchor(&self, tables: &Tables, point: usize) -> Option<(usize, f64, Offer)> {
        let cell = [point % tables.grid.nx(), point / tables.grid.nx()];
        let k = self.any_usable.then(|| self.anchors.of(tables, cell))?;
        Some((k, tables.correlations[tables.correlation_at(k, cell)], self.offers[k]))
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn find_usable(states: [&[f64]; 3], variances: &[f64], usable: &mut [bool]) {
    let [theta, xi, lambda] = states;
    for ((usable, &variance), ((&theta, &xi), &lambda)) in
        usable.iter_mut().zip(variances).zip(theta.iter().zip(xi).zip(lambda))
    {
        let [a, b, c] = usability([theta, xi, lambda], variance);
        *usable = a & b & c;
    }
}

/// Fuses the row that the maps start with. Every run is fused at full width: going past its end does no harm, as the
/// next run writes over that.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn fuse_runs(
    runs: &[AnchorRun],
    offers: &[Offer],
    origins: &[u32],
    table: &[f64],
    local: [&[f64]; 2],
    fused: [&mut [f64]; 2],
) {
    let [means, variances] = fused;
    let origins = &origins[..offers.len()];
    let points = means.len();
    let variances = &mut variances[..points];
    let local_means = &local[0][..points];
    let local_variances = &local[1][..points];
    let (whole, last) =
        runs.split_at(runs.iter().rposition(|run| run.column as usize + WIDTH <= points).map_or(0, |k| k + 1));
    for run in whole {
        let start = run.column as usize;
        let offer = offers[run.shared as usize];
        let first = origins[run.shared as usize] as usize;
        let mean = &local_means[start..start + WIDTH];
        let variance = &local_variances[start..start + WIDTH];
        let correlations = &table[first + start..first + start + WIDTH];
        let mut block = [[0.0; WIDTH]; 2];
        for k in 0..WIDTH {
            (block[0][k], block[1][k]) = offer.fuse(correlations[k], mean[k], variance[k]);
        }
        means[start..start + WIDTH].copy_from_slice(&block[0]);
        variances[start..start + WIDTH].copy_from_slice(&block[1]);
    }
    // Only the end of the map has no room for that.
    for run in last {
        let offer = offers[run.shared as usize];
        let correlations = &table[origins[run.shared as usize] as usize..];
        for at in run.column as usize..points {
            (means[at], variances[at]) = offer.fuse(correlations[at], local_means[at], local_variances[at]);
        }
    }
}
