//! The sums of one tile, for the incremental scorer.

use super::{anchors::Anchors, fusion::capped, tables::Tables};
use crate::{
    gp::Prediction,
    world::tiles::{Patch, TILE},
};
use std::{array::from_fn, ops::Range};

#[inline]
pub fn add<const N: usize>(total: &mut [f64; N], term: [f64; N]) {
    *total = from_fn(|k| total[k] + term[k]);
}

/// The part of one tile that one anchor serves.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub shared: u32,
    /// A bit for each test point, by row.
    points: u64,
    /// What `Offer::changes` takes.
    pub sums: [f64; 2],
}

/// Room to work on one tile.
#[derive(Clone, Debug, Default)]
pub struct TileSums {
    /// The local error and variance: zero where masked, and beyond the grid.
    misses: Patch,
    variances: Patch,
    /// Its terms, and by shared point a guess at its place among them.
    terms: Vec<Term>,
    places: Vec<u8>,
}

impl TileSums {
    /// Lists the terms of one tile, without their sums.
    #[inline(never)]
    pub fn share_out(&mut self, anchors: &Anchors, [columns, rows]: &[Range<usize>; 2], shared: usize) -> &[Term] {
        self.terms.clear();
        self.places.resize(shared, 0);
        for (up, row) in rows.clone().enumerate() {
            anchors.visit(row, columns.clone(), |shared, served| {
                let points = ((1 << served.len()) - 1) << (up * TILE + served.start - columns.start);
                let (place, shared) = (&mut self.places[shared], shared as u32);
                match self.terms.get_mut(usize::from(*place)) {
                    Some(term) if term.shared == shared => term.points |= points,
                    _ => {
                        *place = self.terms.len() as u8;
                        self.terms.push(Term { shared, points, sums: [0.0; 2] });
                    }
                }
            });
        }
        &self.terms
    }

    /// Takes one tile, and returns its sums of squared error and of variance.
    #[inline(never)]
    pub fn load(
        &mut self,
        local: &Prediction,
        truth: &[f64],
        [columns, rows]: &[Range<usize>; 2],
        nx: usize,
    ) -> [f64; 2] {
        let (first, whole) = (rows.start * nx + columns.start, rows.len() == TILE && columns.len() == TILE);
        let (mut errors, mut totals) = ([0.0; 2], [0.0; 2]);
        if whole {
            let end = first + (TILE - 1) * nx + TILE;
            let maps = [&local.mean[first..end], &local.variance[first..end], &truth[first..end]];
            for up in 0..TILE {
                let [mean, variance, truth] =
                    maps.map(|map| <[f64; TILE]>::try_from(&map[up * nx..up * nx + TILE]).unwrap_or_default());
                (self.misses[up], self.variances[up]) = (from_fn(|k| mean[k] - truth[k]), variance);
            }
            (errors, totals) = self.sums();
        }
        // A masked test point shows as NaN.
        if !whole || (errors[0] + errors[1]).is_nan() {
            (self.misses, self.variances) = Default::default();
            for up in 0..rows.len() {
                for (across, point) in (first + up * nx..).take(columns.len()).enumerate() {
                    if !truth[point].is_nan() {
                        self.misses[up][across] = local.mean[point] - truth[point];
                        self.variances[up][across] = local.variance[point];
                    }
                }
            }
            (errors, totals) = self.sums();
        }
        [errors[0] + errors[1], totals[0] + totals[1]]
    }

    /// Two SIMD lanes of each sum that [`Self::load`] returns.
    #[inline(never)]
    fn sums(&self) -> ([f64; 2], [f64; 2]) {
        let (mut errors, mut totals) = ([0.0; 2], [0.0; 2]);
        let fold = |row: [f64; TILE]| from_fn(|k| (row[k] + row[k + 2]) + (row[k + 4] + row[k + 6]));
        for (misses, &variances) in self.misses.iter().zip(&self.variances) {
            add(&mut errors, fold(from_fn(|k| misses[k] * misses[k])));
            add(&mut totals, fold(variances));
        }
        (errors, totals)
    }

    /// Works out the terms of the tile just loaded. `caps` is the local variance at each shared point.
    #[inline(never)]
    pub fn sum(
        &self,
        terms: &mut [Term],
        [columns, rows]: &[Range<usize>; 2],
        tables: &Tables,
        caps: &[f64],
        gain: f64,
    ) {
        let (misses, variances) = (self.misses.as_flattened(), self.variances.as_flattened());
        let skip = tables.correlations_width().wrapping_sub(TILE);
        for term in terms {
            let shared = term.shared as usize;
            let table = &tables.correlations[tables.correlation_at(shared, [columns.start, rows.start])..];
            let (cap, mut left, mut sums) = (caps[shared], term.points, [0.0; 2]);
            while left != 0 {
                let point = left.trailing_zeros() as usize;
                let u = table[point.wrapping_add((point / TILE).wrapping_mul(skip))] * capped(variances[point], cap);
                add(&mut sums, [u * misses[point], u * u]);
                left &= left - 1;
            }
            let scale = gain / cap;
            term.sums = [scale * sums[0], scale * scale * sums[1]];
        }
    }
}
