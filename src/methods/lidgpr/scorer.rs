//! Scores an agent under LiDGPR without making its fused map.
//!
//! Fusion moves the mean by `v · gap` and the variance by `v² · drop`. Consensus changes the gap and the drop of every
//! shared point at every step, but v changes only with the local model or the anchors. So the sums of v² and of v times
//! the local error are kept for each tile, and a step redoes only the tiles that it touched.

use super::{
    fusion::Fusion,
    tables::Tables,
    tile_sums::{Term, TileSums, add},
};
use crate::{
    gp::{Prediction, score::total},
    world::tiles::{Changes, Moment},
};
use multiversion::multiversion;
use std::cell::RefCell;

/// A fused score is the local one plus changes. Below this share of the local one, too many digits have cancelled.
const LEAST_SHARE: f64 = 1e-3;

/// What a fused map is made from.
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
    tiles: Vec<Tile>,
    /// The terms of each row of tiles, in one list so that they are read in one sweep.
    bands: Vec<Vec<Term>>,
    /// When the sums were worked out, whether any shared point was usable then, and the local variance at each.
    seen: Moment,
    borrowing: bool,
    caps: Vec<f64>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Tile {
    /// The sums of squared local error and of local variance.
    alone: [f64; 2],
    terms: usize,
}

thread_local! {
    /// All agents take turns with it, so that it stays in the processor's cache.
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

#[derive(Default)]
struct Scratch {
    sums: TileSums,
    /// By shared point: whether its local variance has changed, and the sums over all tiles.
    recapped: Vec<bool>,
    totals: Vec<[f64; 2]>,
}

impl IncrementalScorer {
    /// The sums of squared error and of variance, alone and then fused. It is `None` where only the maps themselves give
    /// an exact score. It must always be given the same agent's [`Parts`].
    pub fn score(&mut self, parts: Parts, tables: &Tables, truth: &[f64]) -> Option<[[f64; 2]; 2]> {
        SCRATCH.with_borrow_mut(|scratch| self.score_with(parts, tables, truth, scratch))
    }

    #[inline(never)]
    fn score_with(
        &mut self,
        parts: Parts,
        tables: &Tables,
        truth: &[f64],
        scratch: &mut Scratch,
    ) -> Option<[[f64; 2]; 2]> {
        let (Parts { local, changes, fusion, states, gain }, grid) = (parts, &tables.grid);
        let afresh = self.tiles.is_empty() || self.borrowing != fusion.any_usable;
        let seen = std::mem::replace(&mut self.seen, changes.now());
        self.borrowing = fusion.any_usable;
        self.tiles.resize(grid.tile_count(), Tile::default());
        self.bands.resize(grid.tiles()[1], Vec::new());
        scratch.start(&mut self.caps, &fusion.local.variance);
        let (mut alone, width) = ([0.0; 2], grid.tiles()[0]);
        for (up, (tiles, band)) in self.tiles.chunks_mut(width).zip(&mut self.bands).enumerate() {
            // With no branch in it, this also brings the band into the cache in one sweep.
            let any_recapped = band.iter().fold(false, |any, term| any | scratch.recapped[term.shared as usize]);
            let mut first = 0;
            for (across, tile) in tiles.iter_mut().enumerate() {
                let (index, span) = (up * width + across, grid.tile_span([across, up]));
                let moved = (self.borrowing && fusion.anchors.take_moved(index)) || afresh;
                if moved {
                    let terms = if self.borrowing {
                        scratch.sums.share_out(&fusion.anchors, &span, self.caps.len())
                    } else {
                        &[]
                    };
                    band.splice(first..first + tile.terms, terms.iter().copied());
                    tile.terms = terms.len();
                }
                let terms = &mut band[first..first + tile.terms];
                let recapped = || {
                    any_recapped && terms.iter().fold(false, |any, term| any | scratch.recapped[term.shared as usize])
                };
                if moved || changes.has_changed(index, seen) || recapped() {
                    tile.alone = scratch.sums.load(local, truth, &span, grid.nx());
                    scratch.sums.sum(terms, &span, tables, &self.caps, gain);
                }
                add(&mut alone, tile.alone);
                first += tile.terms;
            }
            let totals = &mut scratch.totals[..];
            band.iter().for_each(|term| add(&mut totals[term.shared as usize], term.sums));
        }
        apply_offers(fusion, gain, states, &mut scratch.totals);
        let changes = total(scratch.totals.iter().copied());
        let fused = [alone[0] + changes[0], alone[1] + changes[1]];
        let exact = (0..2).all(|k| fused[k].is_finite() && fused[k] >= LEAST_SHARE * alone[k]);
        exact.then_some([alone, fused])
    }
}

/// Turns each shared point's sums into what its offer adds to the score.
#[multiversion(targets("x86_64+avx2"))]
fn apply_offers(fusion: &Fusion, gain: f64, states: &[f64], totals: &mut [[f64; 2]]) {
    for ((offer, sums), &usable) in fusion.offers(gain, states).zip(totals).zip(&fusion.usable) {
        *sums = offer.changes(*sums).map(|change| if usable { change } else { 0.0 });
    }
}

impl Scratch {
    /// Brings `caps` up to `now`, and notes which of them change.
    fn start(&mut self, caps: &mut Vec<f64>, now: &[f64]) {
        caps.resize(now.len(), 0.0);
        self.recapped.clear();
        self.recapped.extend(caps.iter().zip(now).map(|(before, now)| before != now));
        caps.copy_from_slice(now);
        self.totals.clear();
        self.totals.resize(now.len(), [0.0; 2]);
    }
}
