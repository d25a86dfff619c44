//! Algorithm 2 for a whole map of a static field. A new sample redraws only the test points that it is nearest to.

use super::{
    Prediction, Prior, Sample, anywhere,
    footprint::Footprint,
    kernel::correlate_in_space,
    sites::{Site, Sites, key},
};
use crate::{
    gp::{changes::Span, voronoi::VoronoiCell},
    world::{Point, grid::Grid},
};
use multiversion::multiversion;
use std::sync::Arc;

const NO_SITE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub struct Nearest {
    grid: Arc<Grid>,
    prior: Prior,
    /// Only sites that were once nearest to a test point, or tied. The others can never matter.
    sites: Sites,
    /// The number of sites at which those that have lost all their test points are dropped.
    crowded: u32,
    owners: Vec<u32>,
    prediction: Prediction,
    /// Scratch: the newest sample's cell, and then the part of it in which the prediction has changed.
    cell: VoronoiCell,
    footprint: Footprint,
}

/// Predicts from one sample in some spans, which it first cuts down to the kernel's reach. A sample can win much that is
/// far away, where the map is the prior and need not change.
#[multiversion(targets("x86_64+avx2"))]
fn draw(
    grid: &Grid,
    prior: &Prior,
    sample: &Sample,
    spans: &mut Vec<Span>,
    footprint: &mut Footprint,
    map: &mut Prediction,
) {
    let kernel = &prior.kernel;
    let reach = prior.kernel.squared_reach();
    let predict = prior.given_one(sample);
    let [columns, rows] = grid.around(sample.at, reach);
    let [mut left, mut bottom] = [usize::MAX; 2];
    let [mut right, mut top] = [0; 2];
    spans.retain_mut(|span| {
        span.columns = span.columns.start.max(columns.start)..span.columns.end.min(columns.end);
        let near = rows.contains(&span.row) && !span.columns.is_empty();
        if near {
            left = left.min(span.columns.start);
            right = right.max(span.columns.end);
            bottom = bottom.min(span.row);
            top = top.max(span.row + 1);
        }
        near
    });
    footprint.place(kernel, grid, sample.at, [left.min(right)..right, bottom.min(top)..top]);
    for span in spans.iter_mut() {
        span.columns = footprint.within(span, reach);
        let means = &mut map.mean[span.points(grid)];
        let variances = &mut map.variance[span.points(grid)];
        if kernel.is_separable() {
            let [across, up] = footprint.factors();
            let across = &across[span.columns.clone()];
            let up = up[span.row];
            fill(means, variances, across, up, predict);
        } else {
            footprint.along(kernel, span, means);
            means.iter_mut().zip(variances).for_each(|(mean, variance)| (*mean, *variance) = predict(*mean));
        }
    }
    spans.retain(|span| !span.columns.is_empty());
}

/// Spans are short, so the last four test points are done again, which is quicker than finishing one by one.
#[inline(always)]
fn fill(means: &mut [f64], variances: &mut [f64], across: &[f64], up: f64, predict: impl Fn(f64) -> (f64, f64)) {
    let count = across.len();
    let mut first = 0;
    let means = &mut means[..count];
    let variances = &mut variances[..count];
    if count < 4 {
        return (0..count).for_each(|k| (means[k], variances[k]) = predict(across[k] * up));
    }
    while first < count {
        let at = first.min(count - 4);
        let across = &across[at..at + 4];
        let mut mean = [0.0; 4];
        let mut variance = [0.0; 4];
        for k in 0..4 {
            (mean[k], variance[k]) = predict(across[k] * up);
        }
        means[at..at + 4].copy_from_slice(&mean);
        variances[at..at + 4].copy_from_slice(&variance);
        first += 4;
    }
}

impl Nearest {
    pub fn new(grid: Arc<Grid>, prior: Prior) -> Self {
        Self {
            sites: Sites::default(),
            crowded: (grid.len() * 5 / 4) as u32,
            owners: vec![NO_SITE; grid.len()],
            prediction: Prediction::prior(&prior, grid.len()),
            cell: VoronoiCell::default(),
            footprint: Footprint::default(),
            grid,
            prior,
        }
    }

    /// Returns the spans outside which the prediction is as it was.
    pub fn learn(&mut self, sample: Sample) -> &[Span] {
        if self.sites.len() >= self.crowded {
            self.drop_beaten_sites();
        }
        self.find_cell(sample.at);
        let id = self.sites.len();
        let won = !self.cell.spans.is_empty();
        if won {
            self.sites.push(Site::new(sample));
            self.cell.spans.iter().for_each(|span| self.owners[span.points(&self.grid)].fill(id));
            self.draw_cell(&sample);
        }
        if !self.cell.ties.is_empty() {
            self.settle_ties(sample, won.then_some(id));
        }
        &self.cell.spans
    }

    fn find_cell(&mut self, at: Point) {
        if self.sites.len() == 0 {
            return self.cell.cover(&self.grid);
        }
        self.cell.find(&self.grid, at, |point| self.sites.get(self.owners[point]).sample.at);
    }

    fn draw_cell(&mut self, sample: &Sample) {
        draw(&self.grid, &self.prior, sample, &mut self.cell.spans, &mut self.footprint, &mut self.prediction);
    }

    /// A repeat wins nothing outright, and ties wherever its site is nearest. `site` is the sample's, if it has one yet.
    fn settle_ties(&mut self, sample: Sample, site: Option<u32>) {
        let id = site.unwrap_or_else(|| {
            let mut owners = self.cell.ties.iter().map(|&point| self.owners[point]);
            let owned = owners.find(|&owner| key(&self.sites.get(owner).sample) == key(&sample));
            let known = owned.or_else(|| self.sites.tied.get(&key(&sample)).copied());
            match known {
                Some(id) => self.sites.get_mut(id).repeat(&sample),
                None => self.sites.push(Site::new(sample)),
            }
            known.unwrap_or(self.sites.len() - 1)
        });
        let site = self.sites.get(id).sample;
        let nx = self.grid.nx();
        let mut rival = id;
        let mut spans = std::mem::take(&mut self.cell.spans);
        for &point in &self.cell.ties {
            let owner = self.owners[point];
            if owner != id && std::mem::replace(&mut rival, owner) != owner {
                self.sites.note_tie(owner);
                self.sites.note_tie(id);
            }
            if site.rank() <= self.sites.get(owner).sample.rank() {
                self.owners[point] = id;
                match self.cell.spans.last_mut() {
                    Some(span) if [span.row, span.columns.end] == [point / nx, point % nx] => span.columns.end += 1,
                    _ => self.cell.spans.push(Span { row: point / nx, columns: point % nx..point % nx + 1 }),
                }
            }
        }
        self.draw_cell(&site);
        self.cell.spans.append(&mut spans);
    }

    /// Bounds the memory by the grid, however long the run.
    fn drop_beaten_sites(&mut self) {
        let mut keep = vec![false; self.sites.len() as usize];
        self.owners.iter().for_each(|&owner| keep[owner as usize] = true);
        for id in self.sites.tied.values().copied().collect::<Vec<u32>>() {
            if !keep[id as usize] {
                self.find_cell(self.sites.get(id).sample.at);
                keep[id as usize] = !self.cell.ties.is_empty();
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
        let grid = &self.grid;
        let kernel = &self.prior.kernel;
        let Prediction { mean, variance } = &mut self.prediction;
        let rows = mean.chunks_mut(grid.nx()).zip(variance.chunks_mut(grid.nx()));
        let reach = kernel.squared_reach();
        let mut squares = vec![0.0; grid.nx()];
        let mut row_factors = Vec::new();
        for (((means, variances), owners), &y) in rows.zip(self.owners.chunks(grid.nx())).zip(&grid.ys) {
            let runs = || owners.chunk_by(|a, b| a == b).map(|run| (&self.sites.get(run[0]).sample, run.len()));
            let mut columns = grid.xs.iter().zip(means.iter_mut().zip(&mut squares));
            row_factors.clear();
            for (Sample { at, .. }, length) in runs() {
                let dy2 = (y - at[1]) * (y - at[1]);
                row_factors.push(if kernel.is_separable() { dy2 } else { 0.0 });
                for (x, (slot, square)) in columns.by_ref().take(length) {
                    let dx2 = (x - at[0]) * (x - at[0]);
                    *slot = if kernel.is_separable() { dx2 } else { dx2 + dy2 };
                    *square = dx2 + dy2;
                }
            }
            correlate_in_space(kernel, means);
            correlate_in_space(kernel, &mut row_factors);
            let mut estimates = means.iter_mut().zip(variances).zip(&squares);
            for ((site, length), up) in runs().zip(&row_factors) {
                let predict = self.prior.given_one(site);
                for ((mean, variance), &square) in estimates.by_ref().take(length) {
                    (*mean, *variance) = predict(if square <= reach { *mean * up } else { 0.0 });
                }
            }
        }
    }

    /// A copy without what follows from the owners, a fifth of the size. It is of no use until [`Self::unpack`].
    pub fn packed(&self) -> Self {
        let grid = self.grid.clone();
        let sites = self.sites.clone();
        let owners = self.owners.clone();
        let (prediction, cell, footprint) = Default::default();
        Self { grid, sites, owners, prediction, cell, footprint, ..*self }
    }

    pub fn unpack(&mut self) {
        self.redraw();
    }

    pub fn prediction(&self) -> &Prediction {
        &self.prediction
    }

    pub fn estimate_at(&self, at: Point) -> (f64, f64) {
        let samples = (0..self.sites.len()).map(|id| self.sites.get(id).sample);
        anywhere::estimate(&self.prior, samples.collect(), 1, at, 0)
    }

    /// The sample nearest to a test point.
    pub fn evidence(&self, point: usize) -> Option<Sample> {
        (self.owners[point] != NO_SITE).then(|| self.sites.get(self.owners[point]).sample)
    }
}
