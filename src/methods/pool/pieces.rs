//! What the full model learns from: pieces of news, of which the most alike are merged when there are too many.

use super::summary::Summary;
use crate::{gp::Prior, world::squared_distance};

/// A piece is tried against this many later ones of its cell, which bounds the work when all lie in one.
const PARTNERS: usize = 12;

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub cell: usize,
    pub summary: Summary,
}

/// How many pieces are left after merging, and the most that there may be, for this many cells.
pub fn limits(cells: usize) -> [usize; 2] {
    let cells = cells.max(100);
    [cells + cells / 2, 2 * cells]
}

/// Roughly what the difference between two summaries still tells about the field at `step`, which a merge throws away.
fn loss(prior: &Prior, a: &Summary, b: &Summary, step: u32) -> f64 {
    let alike = prior.kernel.correlation_apart(squared_distance(a.centroid, b.centroid), a.step.abs_diff(b.step));
    let relevance = prior.kernel.decay(step - a.step.min(b.step));
    (1.0 - alike) * relevance * relevance / (1.0 / a.weight + 1.0 / b.weight)
}

/// Merges pieces of the same cell, those that lose least first, until `wanted` are left or no cell has two.
pub fn merge_down(pieces: &mut Vec<Piece>, wanted: usize, prior: &Prior) {
    let step = pieces.iter().map(|piece| piece.summary.step).max().unwrap_or(0);
    pieces.sort_by_key(|piece| piece.cell);
    while pieces.len() > wanted {
        let mut pairs = Vec::new();
        for (a, first) in pieces.iter().enumerate() {
            let partners =
                pieces.iter().enumerate().skip(a + 1).take(PARTNERS).take_while(|(_, other)| other.cell == first.cell);
            pairs.extend(partners.map(|(b, second)| (loss(prior, &first.summary, &second.summary, step), a, b)));
        }
        if pairs.is_empty() {
            return;
        }
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Only the cheapest pairs go in one pass, as merging a merged piece again may be cheaper than the rest.
        let mut merged = vec![false; pieces.len()];
        let mut gone = vec![false; pieces.len()];
        for &(_, a, b) in pairs.iter().take(pieces.len() - wanted) {
            if !merged[a] && !merged[b] {
                pieces[a].summary = pieces[a].summary.merged(&pieces[b].summary, prior);
                merged[a] = true;
                merged[b] = true;
                gone[b] = true;
            }
        }
        let mut gone = gone.into_iter();
        pieces.retain(|_| gone.next() == Some(false));
    }
}
