//! Scores an agent under LiDGPR without making its fused map.
//!
//! Fusion moves the mean by `v · gap` and the variance by `v² · drop`. Consensus changes the gap and the drop of every
//! shared point at every step, but v changes only with the local model or the anchors. So the sums of v² and of v times
//! the local error are kept for each anchor, and a step redoes only those of the anchors that it touched.

use super::pieces::{LANE_MASKS, Piece, Stale};
use crate::{
    gp::{Prediction, changes::Moment},
    methods::lidgpr::{Parts, fusion::thirds, tables::WIDTH},
    world::truth::Truth,
};
use multiversion::multiversion;
use std::{array::from_fn, cell::Cell};
use wide::f64x4;

/// A fused score is the local one plus changes. Below this share of the local one, too many digits have cancelled.
const LEAST_SHARE: f64 = 1e-3;

type Lanes = [f64; WIDTH];

/// What it holds depends on the agent's present state alone.
#[derive(Debug, Default)]
pub struct AnchorSums {
    /// For each [`WIDTH`] shared points.
    sums: Vec<Sums>,
    seen: Moment,
}

thread_local! {
    /// All agents take turns with it, so that it stays in the processor's cache.
    static SCRATCH: Cell<Stale> = Cell::default();
}

/// Over the test points that an anchor serves, with one anchor in each lane.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Sums {
    squared_errors: Lanes,
    variances: Lanes,
    /// Of v times the local error, and of v².
    with_error: Lanes,
    squares: Lanes,
}

impl AnchorSums {
    /// The sums of squared error and of variance, alone and then fused. It is `None` where only the maps themselves give
    /// an exact score. It must always be given the same agent's [`Parts`].
    pub fn score(&mut self, parts: Parts, truth: &Truth) -> Option<[[f64; 2]; 2]> {
        let Parts { tables, local, changes, fusion, states, gain } = parts;
        for span in &*changes.since(&tables.grid, std::mem::replace(&mut self.seen, changes.now())) {
            fusion.anchors.touch(tables, span);
        }
        let mut stale = SCRATCH.take();
        let maps = [&local.mean[..], &local.variance, &truth.values, &tables.correlations];
        stale.list(&mut fusion.anchors, tables);
        self.sums.resize(tables.shared.len().div_ceil(WIDTH), Sums::default());
        add_up(&stale, maps, truth.is_masked(), &fusion.local.variance, gain, &mut self.sums);
        SCRATCH.set(stale);
        let [alone, fused] = apply_offers(&self.sums, states, &fusion.local);
        let exact = (0..2).all(|k| fused[k].is_finite() && fused[k] >= LEAST_SHARE * alone[k]);
        exact.then_some([alone, fused])
    }
}

/// [`WIDTH`] numbers from `first` on.
#[inline(always)]
fn lanes_at(numbers: &[f64], first: usize) -> f64x4 {
    let lanes = &numbers[first..first + WIDTH];
    f64x4::from_array(from_fn(|k| lanes[k]))
}

/// The same, with zeros for those beyond the end.
fn padded(numbers: &[f64], first: usize) -> f64x4 {
    f64x4::from_array(from_fn(|k| numbers.get(first + k).copied().unwrap_or(0.0)))
}

/// The sum of the lanes, in an order that is the same on every platform.
#[inline(always)]
fn across(lanes: f64x4) -> f64 {
    let [a, b, c, d] = lanes.to_array();
    (a + c) + (b + d)
}

/// Works out the sums of the stale shared points afresh. `caps` is the local variance at each shared point.
#[multiversion(targets("x86_64+avx2"))]
fn add_up(stale: &Stale, maps: [&[f64]; 4], masked: bool, caps: &[f64], gain: f64, all: &mut [Sums]) {
    let mut first = 0;
    for (&k, &end) in stale.anchors.iter().zip(&stale.ends) {
        let k = k as usize;
        let pieces = &stale.pieces[std::mem::replace(&mut first, end as usize)..end as usize];
        let sums = add_pieces(pieces, maps, masked, caps[k]);
        let scale = gain / caps[k];
        let slot = &mut all[k / WIDTH];
        let lane = k % WIDTH;
        slot.squared_errors[lane] = across(sums[0]);
        slot.variances[lane] = across(sums[1]);
        slot.with_error[lane] = scale * across(sums[2]);
        slot.squares[lane] = scale * scale * across(sums[3]);
    }
}

/// The sums in the order of [`Sums`], but with u = ρ · min(var(z*), var(a)) in place of v.
#[inline(always)]
fn add_pieces(pieces: &[Piece], maps: [&[f64]; 4], masked: bool, cap: f64) -> [f64x4; 4] {
    let [means, variances, truth, table] = maps;
    let mut sums = [f64x4::ZERO; 4];
    for piece in pieces {
        let point = piece.point as usize;
        let truth = lanes_at(truth, point);
        // Unlike a product, a mask also clears what is not a number.
        let served = f64x4::from_array(LANE_MASKS[usize::from(piece.lanes) % LANE_MASKS.len()].map(f64::from_bits));
        let mask = if masked { served & !truth.is_nan() } else { served };
        let miss = (lanes_at(means, point) - truth) & mask;
        let variance = lanes_at(variances, point) & mask;
        let u = lanes_at(table, piece.correlation as usize) * variance.fast_min(f64x4::splat(cap));
        sums[0] += miss * miss;
        sums[1] += variance;
        sums[2] += u * miss;
        sums[3] += u * u;
    }
    sums
}

/// The totals over all anchors, alone and then with what their offers change. `local` is the model at the shared points.
#[multiversion(targets("x86_64+avx2"))]
fn apply_offers(all: &[Sums], states: &[f64], local: &Prediction) -> [[f64; 2]; 2] {
    let [theta, xi, _] = thirds(states);
    let inputs = [theta, xi, &local.mean, &local.variance];
    let (whole, last) = all.split_at(theta.len() / WIDTH);
    let mut totals = [f64x4::ZERO; 4];
    for (block, sums) in whole.iter().enumerate() {
        add_offers(&mut totals, sums, from_fn(|input| lanes_at(inputs[input], block * WIDTH)));
    }
    for sums in last {
        add_offers(&mut totals, sums, inputs.map(|numbers| padded(numbers, whole.len() * WIDTH)));
    }
    let [errors, variances, error_change, variance_change] = totals.map(across);
    [[errors, variances], [errors + error_change, variances + variance_change]]
}

#[inline(always)]
fn add_offers(totals: &mut [f64x4; 4], sums: &Sums, [theta, xi, mean, variance]: [f64x4; 4]) {
    let squares = f64x4::from_array(sums.squares);
    let team_variance = f64x4::ONE / xi;
    let gap = theta * team_variance - mean;
    // The offer of a point that serves nothing may not be a number.
    let serves = f64x4::from_array(sums.variances).simd_gt(f64x4::ZERO);
    totals[0] += f64x4::from_array(sums.squared_errors);
    totals[1] += f64x4::from_array(sums.variances);
    totals[2] += (gap * (f64x4::from_array(sums.with_error) * 2.0 + gap * squares)) & serves;
    totals[3] += (squares * (team_variance - variance)) & serves;
}
