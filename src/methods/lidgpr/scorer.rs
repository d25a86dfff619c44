//! Scores an agent under LiDGPR without making its fused map.
//!
//! Fusion moves the mean by `v · gap` and the variance by `v² · drop`. Consensus changes the gap and the drop of every
//! shared point at every step, but v changes only with the local model or the anchors. So the sums of v² and of v times
//! the local error are kept for each anchor, and a step redoes only those of the anchors that it touched.

use super::{
    fusion::{Fusion, Offer, capped, thirds},
    pieces::{LANE_MASKS, Piece, Stale},
    tables::{Tables, WIDTH},
};
use crate::{
    gp::{
        Prediction,
        changes::{Changes, Moment},
    },
    world::truth::Truth,
};
use multiversion::multiversion;
use std::{array::from_fn, cell::Cell};

/// A fused score is the local one plus changes. Below this share of the local one, too many digits have cancelled.
const LEAST_SHARE: f64 = 1e-3;

type Lanes = [f64; WIDTH];

/// What a fused map is made from. Some shared point must be usable.
pub struct Parts<'a> {
    pub local: &'a Prediction,
    pub changes: &'a Changes,
    pub fusion: &'a mut Fusion,
    pub states: &'a [f64],
    pub gain: f64,
}

/// What it holds depends on the agent's present state alone.
#[derive(Debug, Default)]
pub struct IncrementalScorer {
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

impl IncrementalScorer {
    /// The sums of squared error and of variance, alone and then fused. It is `None` where only the maps themselves give
    /// an exact score. It must always be given the same agent's [`Parts`].
    pub fn score(&mut self, parts: Parts, tables: &Tables, truth: &Truth) -> Option<[[f64; 2]; 2]> {
        let Parts { local, changes, fusion, states, gain } = parts;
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
fn lanes_at(numbers: &[f64], first: usize) -> Lanes {
    let lanes = &numbers[first..first + WIDTH];
    from_fn(|k| lanes[k])
}

/// The same, with zeros for those beyond the end.
#[cold]
fn padded(numbers: &[f64], first: usize) -> Lanes {
    from_fn(|k| numbers.get(first + k).copied().unwrap_or(0.0))
}

/// A value, or 0 where the mask has no bits. Unlike a product, this also clears what is not a number.
#[inline(always)]
fn keep(value: f64, mask: u64) -> f64 {
    f64::from_bits(value.to_bits() & mask)
}

#[inline(always)]
fn across([a, b, c, d]: Lanes) -> f64 {
    (a + c) + (b + d)
}

/// Works out the sums of the stale shared points afresh. `caps` is the local variance at each shared point.
#[multiversion(targets("x86_64+avx2"))]
fn add_up(stale: &Stale, maps: [&[f64]; 4], masked: bool, caps: &[f64], gain: f64, all: &mut [Sums]) {
    let mut first = 0;
    for (&k, &end) in stale.anchors.iter().zip(&stale.ends) {
        let k = k as usize;
        let pieces = &stale.pieces[std::mem::replace(&mut first, end as usize)..end as usize];
        let sums =
            if masked { add_pieces::<true>(pieces, maps, caps[k]) } else { add_pieces::<false>(pieces, maps, caps[k]) };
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
fn add_pieces<const MASKED: bool>(
    pieces: &[Piece],
    [means, variances, truth, table]: [&[f64]; 4],
    cap: f64,
) -> [Lanes; 4] {
    let variances = &variances[..means.len()];
    let truth = &truth[..means.len()];
    let mut sums = [[0.0; WIDTH]; 4];
    for piece in pieces {
        let point = piece.point as usize;
        let masks = LANE_MASKS[usize::from(piece.lanes) % LANE_MASKS.len()];
        let mean = lanes_at(means, point);
        let variance = lanes_at(variances, point);
        let truth = lanes_at(truth, point);
        let correlation = lanes_at(table, piece.correlation as usize);
        for lane in 0..WIDTH {
            let mask = if MASKED && truth[lane].is_nan() { 0 } else { masks[lane] };
            let miss = keep(mean[lane] - truth[lane], mask);
            let variance = keep(variance[lane], mask);
            let u = correlation[lane] * capped(variance, cap);
            sums[0][lane] += miss * miss;
            sums[1][lane] += variance;
            sums[2][lane] += u * miss;
            sums[3][lane] += u * u;
        }
    }
    // The loop is vectorised well only when the compiler cannot see what becomes of the sums.
    std::hint::black_box(sums)
}

/// The totals over all anchors, alone and then with what their offers change. `local` is the model at the shared points.
#[multiversion(targets("x86_64+avx2"))]
fn apply_offers(all: &[Sums], states: &[f64], local: &Prediction) -> [[f64; 2]; 2] {
    let [theta, xi, _] = thirds(states);
    let mut totals = [[0.0; WIDTH]; 4];
    let inputs = [theta, xi, &local.mean, &local.variance];
    let [thetas, xis, means, variances] = inputs.map(|numbers| &numbers.as_chunks().0[..theta.len() / WIDTH]);
    for (k, sums) in all[..thetas.len()].iter().enumerate() {
        add_offers(&mut totals, sums, [thetas[k], xis[k], means[k], variances[k]]);
    }
    let mut totals = std::hint::black_box(totals);
    if let Some(sums) = all.get(thetas.len()) {
        add_offers(&mut totals, sums, inputs.map(|numbers| padded(numbers, thetas.len() * WIDTH)));
    }
    let [errors, variances, error_change, variance_change] = totals.map(across);
    [[errors, variances], [errors + error_change, variances + variance_change]]
}

#[inline(always)]
fn add_offers(totals: &mut [Lanes; 4], sums: &Sums, [theta, xi, mean, variance]: [Lanes; 4]) {
    for lane in 0..WIDTH {
        let offer = Offer::new(1.0, [theta[lane], xi[lane]], [mean[lane], variance[lane]]);
        let changes = offer.changes([sums.with_error[lane], sums.squares[lane]]);
        // The offer of a point that serves nothing may not be a number.
        let serves = u64::from(sums.variances[lane] > 0.0).wrapping_neg();
        totals[0][lane] += sums.squared_errors[lane];
        totals[1][lane] += sums.variances[lane];
        totals[2][lane] += keep(changes[0], serves);
        totals[3][lane] += keep(changes[1], serves);
    }
}
