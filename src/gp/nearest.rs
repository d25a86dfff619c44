//! Algorithm 2: each test point is predicted from its nearest sample alone. This version is for a static field.

use super::{
    Prediction, Prior, Sample,
    kernel::{Footprint, Kernel},
    sites::{Site, Sites, key},
};
use crate::world::{
    frontier::{Frontier, Limits},
    grid::Grid,
    squared_distance,
    tiles::TILE,
};
use std::{array::from_fn, sync::Arc};

const NO_SITE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub struct Nearest {
    grid: Arc<Grid>,
    prior: Prior,
    frontier: Frontier,
    /// Only sites that were once nearest to a test point, or tied. The others can never matter.
    sites: Sites,
    /// The number of sites at which those that have lost all their test points are dropped.
    crowded: u32,
    owners: Vec<u32>,
    prediction: Prediction,
    footprint: Footprint,
    /// Scratch: the test points at which the newest sample is exactly as near as the owner.
    ties: Vec<usize>,
    /// Scratch: the tiles that the newest sample has changed.
    changed: Vec<usize>,
}

/// ρ, or 0 beyond the kernel's reach. A sample can win much that is far away, where the map then need not change.
#[inline(always)]
fn within_reach(kernel: &Kernel, [dx2, dy2]: [f64; 2], correlation: impl FnOnce() -> f64) -> f64 {
    if dx2 + dy2 > kernel.squared_reach() { 0.0 } else { correlation() }
}

impl Nearest {
    pub fn new(grid: Arc<Grid>, prior: Prior) -> Self {
        Self {
            frontier: Frontier::new(&grid),
            sites: Sites::default(),
            crowded: (grid.len() * 5 / 4) as u32,
            owners: vec![NO_SITE; grid.len()],
            prediction: Prediction::prior(&prior, grid.len()),
            footprint: Footprint::default(),
            ties: Vec::new(),
            changed: Vec::new(),
            grid,
            prior,
        }
    }

    /// Returns the tiles outside which the prediction is as it was.
    pub fn learn(&mut self, sample: Sample) -> &[usize] {
        if self.sites.len() >= self.crowded {
            self.drop_beaten_sites();
        }
        let (id, kernel, predict) = (self.sites.len(), self.prior.kernel, self.prior.given_one(&sample));
        let Prediction { mean, variance } = &mut self.prediction;
        self.footprint.reset(&self.grid);
        self.ties.clear();
        self.changed.clear();
        let (mut won, reach) = (false, kernel.squared_reach());
        self.frontier.scan(&self.grid, sample.at, Limits::Nearest, |strip| {
            let near = strip.least_distance <= reach;
            if near && self.changed.last() != Some(&strip.tile) {
                self.changed.push(strip.tile);
            }
            if let Some(dx2) = strip.take_whole() {
                let points = strip.index..strip.index + TILE;
                if near {
                    let correlations = self.footprint.strip(&kernel, strip.cell, dx2, strip.dy2);
                    let estimates: [_; TILE] =
                        from_fn(|k| predict(within_reach(&kernel, [dx2[k], strip.dy2], || correlations[k])));
                    mean[points.clone()].copy_from_slice(&estimates.map(|estimate| estimate.0));
                    variance[points.clone()].copy_from_slice(&estimates.map(|estimate| estimate.1));
                }
                self.owners[points].fill(id);
                won = true;
                return;
            }
            strip.claims(&mut |claim, limit| {
                if claim.squared_distance < limit {
                    if claim.squared_distance <= reach {
                        (mean[claim.index], variance[claim.index]) =
                            predict(self.footprint.correlation(&kernel, claim.cell, claim.squares));
                    }
                    (self.owners[claim.index], won) = (id, true);
                } else {
                    self.ties.push(claim.index);
                }
                claim.squared_distance
            });
        });
        if won {
            self.sites.push(Site::new(sample));
        }
        if !self.ties.is_empty() {
            self.settle_ties(sample, won.then_some(id));
        }
        &self.changed
    }

    /// A repeat wins nothing outright, and ties wherever its site is nearest. `site` is the sample's, if it has one yet.
    fn settle_ties(&mut self, sample: Sample, site: Option<u32>) {
        let id = site.unwrap_or_else(|| {
            let mut owners = self.ties.iter().map(|&point| self.owners[point]);
            let owned = owners.find(|&owner| key(&self.sites.get(owner).sample) == key(&sample));
            let known = owned.or_else(|| self.sites.tied.get(&key(&sample)).copied());
            match known {
                Some(id) => self.sites.get_mut(id).repeat(&sample),
                None => self.sites.push(Site::new(sample)),
            }
            known.unwrap_or(self.sites.len() - 1)
        });
        let site = self.sites.get(id).sample;
        let (predict, mut rival) = (self.prior.given_one(&site), id);
        for &point in &self.ties {
            let owner = self.owners[point];
            if owner != id && std::mem::replace(&mut rival, owner) != owner {
                self.sites.note_tie(owner);
                self.sites.note_tie(id);
            }
            if site.rank() <= self.sites.get(owner).sample.rank() {
                let (cell, at) = ([point % self.grid.nx(), point / self.grid.nx()], self.grid.point(point));
                let squares = [at[0] - site.at[0], at[1] - site.at[1]].map(|offset| offset * offset);
                self.owners[point] = id;
                let kernel = &self.prior.kernel;
                let correlation = within_reach(kernel, squares, || self.footprint.correlation(kernel, cell, squares));
                self.prediction.set(point, predict(correlation));
            }
        }
    }

    /// Bounds the memory by the grid, however long the run.
    fn drop_beaten_sites(&mut self) {
        let mut keep = vec![false; self.sites.len() as usize];
        self.owners.iter().for_each(|&owner| keep[owner as usize] = true);
        for &id in self.sites.tied.values() {
            if !keep[id as usize] {
                self.frontier.scan(&self.grid, self.sites.get(id).sample.at, Limits::Nearest, |_| {});
                keep[id as usize] = !self.frontier.reached().is_empty();
            }
        }
        let moved = self.sites.retain(&keep);
        self.owners.iter_mut().for_each(|owner| *owner = moved[*owner as usize]);
        self.crowded = self.crowded.max(self.sites.len() * 5 / 4);
    }

    pub fn retune(&mut self, signal_variance: f64) {
        self.prior.kernel.signal_variance = signal_variance;
        self.redraw();
    }

    /// Works out every test point from its owner, to the same bits as [`Self::learn`].
    fn redraw(&mut self) {
        self.prediction = Prediction::prior(&self.prior, self.grid.len());
        if self.sites.len() == 0 {
            return;
        }
        let (grid, kernel, Prediction { mean, variance }) = (&self.grid, &self.prior.kernel, &mut self.prediction);
        // The footprint keeps a factor for as long as its column or row stays with one owner.
        self.footprint.reset(grid);
        let (mut above, mut point) = (vec![NO_SITE; grid.nx()], 0);
        for (row, owners) in self.owners.chunks(grid.nx()).enumerate() {
            let mut column = 0;
            for run in owners.chunk_by(|a, b| a == b) {
                let site = &self.sites.get(run[0]).sample;
                let predict = self.prior.given_one(site);
                self.footprint.forget_row(row);
                for &owner in run {
                    if std::mem::replace(&mut above[column], owner) != owner {
                        self.footprint.forget_column(column);
                    }
                    let squares = [grid.xs[column] - site.at[0], grid.ys[row] - site.at[1]].map(|away| away * away);
                    let correlation = || self.footprint.correlation(kernel, [column, row], squares);
                    (mean[point], variance[point]) = predict(within_reach(kernel, squares, correlation));
                    (column, point) = (column + 1, point + 1);
                }
            }
        }
    }

    /// A copy without what follows from the owners, a seventh of the size. It is of no use until [`Self::unpack`].
    pub fn packed(&self) -> Self {
        let (prediction, footprint, ties, changed) = Default::default();
        let (grid, frontier) = (self.grid.clone(), self.frontier.without_limits());
        let (sites, owners) = (self.sites.clone(), self.owners.clone());
        Self { grid, frontier, sites, owners, prediction, footprint, ties, changed, ..*self }
    }

    pub fn unpack(&mut self) {
        let grid = &*self.grid;
        self.frontier.restore_limits(grid, |[column, row]| match self.owners[row * grid.nx() + column] {
            NO_SITE => f64::INFINITY,
            owner => squared_distance([grid.xs[column], grid.ys[row]], self.sites.get(owner).sample.at),
        });
        self.redraw();
    }

    pub fn prediction(&self) -> &Prediction {
        &self.prediction
    }

    /// The sample nearest to a test point.
    pub fn evidence(&self, point: usize) -> Option<Sample> {
        (self.owners[point] != NO_SITE).then(|| self.sites.get(self.owners[point]).sample)
    }
}
