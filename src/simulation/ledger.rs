//! Scores an agent under LiDGPR without making its fused map.
//!
//! Fusion moves the mean by `v · gap` and the variance by `v² · drop`. Consensus changes the gap and the drop of every
//! shared point at every step, but v changes only with the local model or the anchors. So the sums of v² and of v times
//! the local error are kept for each band of rows, and a step redoes only the bands that it touched.

use super::metrics::{AgentScore, Score, lane_sums};
use crate::{
    agent::{
        anchors::WIDTH,
        fusion::Fusion,
        maps::{Parts, widen},
        setting::Setting,
    },
    gp::Prediction,
    world::field::Truth,
};
use std::{array::from_fn, ops::Range};

/// A fused score is the local one plus changes. Below this share of the local one, too many digits have cancelled.
const LEAST_SHARE: f64 = 1e-3;
const BAND_ROWS: usize = 4;
/// From place `WIDTH − n` on, this keeps the first n test points of a run.
const KEEP: [f64; 2 * WIDTH] = [1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0];

/// What it holds depends on the agent's present state alone, so a copy starts empty.
#[derive(Default)]
pub struct Ledger {
    bands: Vec<Band>,
    /// Whether any shared point was usable when the bands were worked out.
    borrowing: bool,
}

impl Clone for Ledger {
    fn clone(&self) -> Self {
        Self::default()
    }
}

#[derive(Default)]
struct Band {
    /// Covers the test points that its sums depend on: its own and its anchors.
    reach: Range<usize>,
    /// The sums of squared local error and of local variance.
    alone: [f64; 2],
    /// For each of its anchors, the sums that `Offer::changes` takes.
    terms: Vec<(u32, [f64; 2])>,
}

/// Working memory that all agents share.
#[derive(Clone, Debug, Default)]
pub struct Scratch {
    /// The local error and variance in one band: zero where masked, and for `WIDTH` places past the end.
    misses: Vec<f64>,
    variances: Vec<f64>,
    /// By shared point: two SIMD lanes for each sum in one band, and whether the band has met it. Clear between bands.
    lanes: Vec<[f64; 4]>,
    seen: Vec<bool>,
    /// The anchors that the band has met.
    met: Vec<u32>,
    /// By shared point: the sums over all bands.
    totals: Vec<[f64; 2]>,
}

impl Ledger {
    /// `None` where only the maps themselves give an exact score. It must be given all of its agent's [`Parts`].
    #[inline(never)]
    pub fn score(
        &mut self,
        parts: Parts,
        setting: &Setting,
        truth: &Truth,
        scratch: &mut Scratch,
    ) -> Option<AgentScore> {
        let (Parts { local, fusion, changed }, nx, ny) = (parts, setting.grid.nx(), setting.grid.ny());
        let afresh = self.bands.is_empty() || self.borrowing != fusion.any_usable;
        self.borrowing = fusion.any_usable;
        self.bands.resize_with(ny.div_ceil(BAND_ROWS), Band::default);
        scratch.start(setting.shared.len());
        let mut alone = [0.0; 2];
        for (band, first) in self.bands.iter_mut().zip((0..).step_by(BAND_ROWS)) {
            let rows = first..ny.min(first + BAND_ROWS);
            let moved = self.borrowing && fusion.anchors.take_moved(rows.clone());
            if afresh || moved || (band.reach.start < changed.end && changed.start < band.reach.end) {
                band.reach = rows.start * nx..rows.end * nx;
                band.alone = scratch.load(local, &truth.values, band.reach.clone());
                band.terms.clear();
                if self.borrowing {
                    scratch.add_terms(band, rows, setting, fusion);
                }
            }
            add(&mut alone, band.alone);
            let totals = &mut scratch.totals[..];
            band.terms.iter().for_each(|&(shared, sums)| add(&mut totals[shared as usize], sums));
        }
        let mut changes = [0.0; 2];
        for ((offer, &sums), &usable) in fusion.offers.iter().zip(&scratch.totals).zip(&fusion.usable) {
            if usable {
                add(&mut changes, offer.changes(sums));
            }
        }
        let fused = [alone[0] + changes[0], alone[1] + changes[1]];
        let mean =
            |sums: [f64; 2]| Score { error: sums[0] / truth.scored as f64, variance: sums[1] / truth.scored as f64 };
        let exact = (0..2).all(|k| fused[k].is_finite() && fused[k] >= LEAST_SHARE * alone[k]);
        exact.then(|| AgentScore { alone: mean(alone), fused: mean(fused) })
    }
}

#[inline]
fn add<const N: usize>(total: &mut [f64; N], term: [f64; N]) {
    *total = from_fn(|k| total[k] + term[k]);
}

/// Writes the local error and variance, with zeros where the truth is masked. Bit masks keep branches out of the loop.
#[inline(never)]
fn mask(local: [&[f64]; 2], truth: &[f64], misses: &mut [f64], variances: &mut [f64]) {
    let given = local[0].iter().zip(local[1]).zip(truth);
    for (((mean, local_variance), truth), (miss, variance)) in given.zip(misses.iter_mut().zip(variances)) {
        let keep = u64::from(!truth.is_nan()).wrapping_neg();
        *miss = f64::from_bits((mean - truth).to_bits() & keep);
        *variance = f64::from_bits(local_variance.to_bits() & keep);
    }
}

impl Scratch {
    fn start(&mut self, shared: usize) {
        self.lanes.resize(shared, [0.0; 4]);
        self.seen.resize(shared, false);
        self.met.resize(shared + 1, 0);
        self.totals.clear();
        self.totals.resize(shared, [0.0; 2]);
    }

    /// Takes one band, and returns its sums of squared error and of variance.
    #[inline(never)]
    fn load(&mut self, local: &Prediction, truth: &[f64], points: Range<usize>) -> [f64; 2] {
        for row in [&mut self.misses, &mut self.variances] {
            row.resize(points.len() + WIDTH, 0.0);
            row[points.len()..].fill(0.0);
        }
        let maps = [&local.mean[points.clone()], &local.variance[points.clone()]];
        mask(maps, &truth[points], &mut self.misses, &mut self.variances);
        let (misses, variances) = (&self.misses, &self.variances);
        [lane_sums(misses, misses, |miss, _| miss * miss), lane_sums(variances, variances, |variance, _| variance)]
            .map(|lanes| lanes.iter().sum())
    }

    /// Gives the band just loaded its terms, and widens its reach to its anchors.
    #[inline(never)]
    fn add_terms(&mut self, band: &mut Band, rows: Range<usize>, setting: &Setting, fusion: &Fusion) {
        let (misses, variances) = (&self.misses[..], &self.variances[..self.misses.len()]);
        let (offers, table, met) = (&fusion.offers[..], fusion.anchors.correlations(), &mut self.met[..]);
        let (lanes, seen, mut count) = (&mut self.lanes[..offers.len()], &mut self.seen[..offers.len()], 0);
        let origin = band.reach.start;
        for row in rows {
            let (runs, row_end) = (fusion.anchors.row(row), ((row + 1) * setting.grid.nx()) as u32);
            for (k, run) in runs.iter().enumerate() {
                let (first, shared) = (run.start as usize - origin, run.shared as usize);
                let length = runs.get(k + 1).map_or(row_end, |next| next.start) - run.start;
                let keep = &KEEP[WIDTH.saturating_sub(length as usize)..][..WIDTH];
                let (misses, variances) = (&misses[first..first + WIDTH], &variances[first..first + WIDTH]);
                let correlations = &table[run.table as usize..run.table as usize + WIDTH];
                let u: [f64; WIDTH] = from_fn(|k| keep[k] * correlations[k] * offers[shared].capped(variances[k]));
                let dot = |with: &[f64], k: usize| u[k] * with[k] + u[k + 2] * with[k + 2];
                add(&mut lanes[shared], [dot(misses, 0), dot(misses, 1), dot(&u, 0), dot(&u, 1)]);
                met[count] = run.shared;
                count += usize::from(!std::mem::replace(&mut seen[shared], true));
            }
        }
        let met = &met[..count];
        band.terms.reserve_exact(count);
        band.terms.extend(met.iter().map(|&shared| {
            let [a, b, c, d] = std::mem::take(&mut lanes[shared as usize]);
            seen[shared as usize] = false;
            (shared, [a + b, c + d])
        }));
        let (low, high) = met.iter().fold((u32::MAX, 0), |(low, high), &shared| (low.min(shared), high.max(shared)));
        widen(&mut band.reach, setting.shared[low as usize]..setting.shared[high as usize] + 1);
    }
}
