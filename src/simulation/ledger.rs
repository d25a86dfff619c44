//! Scores an agent under LiDGPR without making its fused map.
//!
//! Fusion moves the mean by `v · gap` and the variance by `v² · drop`. Consensus changes the gap and the drop of every
//! shared point at every step, but v changes only with the local model or the anchors. So the sums of v² and of v times
//! the local error are kept row by row, and a step redoes only the rows that it touched.

use super::metrics::{AgentScore, Score, lane_sums};
use crate::{
    agent::{anchors::WIDTH, fusion::Fusion, maps::Parts, setting::Setting},
    gp::Prediction,
    world::field::Truth,
};
use std::{array::from_fn, ops::Range};

/// A fused score is the local one plus changes. Below this share of the local one, too many digits have cancelled.
const LEAST_SHARE: f64 = 1e-3;
/// From place `WIDTH − n` on, this keeps the first n test points of a run.
const KEEP: [f64; 2 * WIDTH] = [1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0];

/// What it holds depends on the agent's present state alone, so a copy starts empty.
#[derive(Default)]
pub struct Ledger {
    rows: Vec<Row>,
    /// Whether any shared point was usable when the rows were worked out.
    borrowing: bool,
}

impl Clone for Ledger {
    fn clone(&self) -> Self {
        Self::default()
    }
}

#[derive(Default)]
struct Row {
    /// Covers the test points that its sums depend on: its own and its anchors.
    reach: Range<usize>,
    /// The sums of squared local error and of local variance.
    alone: [f64; 2],
    /// For each of its anchors, the sums that [`crate::agent::fusion::Offer::changes`] takes.
    terms: Vec<(u32, [f64; 2])>,
}

/// Working memory that all agents share.
#[derive(Clone, Debug, Default)]
pub struct Scratch {
    /// The local error and variance along one row: zero where masked, and for `WIDTH` places past the end.
    misses: Vec<f64>,
    variances: Vec<f64>,
    /// By shared point.
    totals: Vec<[f64; 2]>,
}

impl Ledger {
    /// `None` where only the maps themselves give an exact score. It must be given all of its agent's [`Parts`].
    pub fn score(
        &mut self,
        parts: Parts,
        setting: &Setting,
        truth: &Truth,
        scratch: &mut Scratch,
    ) -> Option<AgentScore> {
        let (Parts { local, fusion, changed }, nx) = (parts, setting.grid.nx());
        let afresh = self.rows.is_empty() || self.borrowing != fusion.any_usable;
        self.borrowing = fusion.any_usable;
        self.rows.resize_with(setting.grid.ny(), Row::default);
        scratch.totals.clear();
        scratch.totals.resize(fusion.offers.len(), [0.0; 2]);
        let mut alone = [0.0; 2];
        for (index, row) in self.rows.iter_mut().enumerate() {
            let moved = self.borrowing && fusion.anchors.take_moved(index);
            if afresh || moved || (row.reach.start < changed.end && changed.start < row.reach.end) {
                row.reach = index * nx..(index + 1) * nx;
                row.alone = scratch.load(local, &truth.values, row.reach.clone());
                row.terms.clear();
                if self.borrowing {
                    row.add_terms(index, setting, fusion, scratch);
                }
            }
            add(&mut alone, row.alone);
            let totals = &mut scratch.totals[..];
            row.terms.iter().for_each(|&(shared, sums)| add(&mut totals[shared as usize], sums));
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
fn add(total: &mut [f64; 2], term: [f64; 2]) {
    *total = [total[0] + term[0], total[1] + term[1]];
}

impl Scratch {
    /// Takes one row, and returns its sums of squared error and of variance.
    fn load(&mut self, local: &Prediction, truth: &[f64], points: Range<usize>) -> [f64; 2] {
        let (truth, unless_masked) =
            (&truth[points.clone()], |term, truth: f64| if truth.is_nan() { 0.0 } else { term });
        self.misses.resize(truth.len() + WIDTH, 0.0);
        self.variances.resize(truth.len() + WIDTH, 0.0);
        let (misses, variances) = (&mut self.misses[..truth.len()], &mut self.variances[..truth.len()]);
        let (means, local_variances) = (&local.mean[points.clone()], &local.variance[points]);
        for (k, &truth) in truth.iter().enumerate() {
            misses[k] = unless_masked(means[k] - truth, truth);
            variances[k] = unless_masked(local_variances[k], truth);
        }
        [lane_sums(misses, misses, |miss, _| miss * miss), lane_sums(variances, variances, |variance, _| variance)]
            .map(|lanes| lanes.iter().sum())
    }
}

impl Row {
    #[inline(never)]
    fn add_terms(&mut self, index: usize, setting: &Setting, fusion: &Fusion, scratch: &Scratch) {
        let (runs, points) = (fusion.anchors.row(index), self.reach.clone());
        let (mut lowest, mut highest) = (u32::MAX, 0);
        self.terms.reserve_exact(runs.len().min(setting.shared.len()));
        for (k, run) in runs.iter().enumerate() {
            let length = runs.get(k + 1).map_or(points.end, |next| next.start as usize) - run.start as usize;
            let (first, offer) = (run.start as usize - points.start, &fusion.offers[run.shared as usize]);
            let (misses, variances) = (&scratch.misses[first..first + WIDTH], &scratch.variances[first..first + WIDTH]);
            let (correlations, keep) = (fusion.anchors.correlations(run), &KEEP[WIDTH - length.min(WIDTH)..][..WIDTH]);
            let pulls: [f64; WIDTH] = from_fn(|k| keep[k] * correlations[k] * offer.capped(variances[k]));
            let dot =
                |with: &[f64]| (pulls[0] * with[0] + pulls[2] * with[2]) + (pulls[1] * with[1] + pulls[3] * with[3]);
            let sums = [dot(misses), dot(&pulls)];
            match self.terms.last_mut() {
                Some((shared, total)) if *shared == run.shared => add(total, sums),
                _ => self.terms.push((run.shared, sums)),
            }
            (lowest, highest) = (lowest.min(run.shared), highest.max(run.shared));
        }
        self.reach =
            points.start.min(setting.shared[lowest as usize])..points.end.max(setting.shared[highest as usize] + 1);
    }
}
