//! Exact regression on the M samples most correlated with each test point, where samples may age or be replaced.
//!
//! All samples age alike, so a test point keeps its neighbours until a sample comes or goes. Its regression is solved
//! then, as of its newest neighbour's step, and later steps only age that result. Work is done tile by tile, on demand.

mod cache;
mod inputs;
mod relevance;
mod selection;

use super::{Prediction, Prior, Sample, anywhere};
use crate::{
    gp::tiles::TILE,
    world::{Point, grid::Grid},
};
use cache::Cache;
use inputs::Inputs;
use relevance::Relevance;
use selection::{News, Tile};
use std::sync::Arc;

/// [`Tiled::learn`] lets this many useless samples gather, beyond as many as are in use.
const SPARE_SAMPLES: usize = 64;
/// One test point in this many is many.
const MANY_POINTS: usize = 5;

#[derive(Debug)]
pub struct Tiled {
    inputs: Inputs,
    /// The number of samples at which [`Self::learn`] drops the useless ones.
    crowded: usize,
    cache: Option<Box<Cache>>,
}

/// A copy starts without a cache, which keeps checkpoints small.
impl Clone for Tiled {
    fn clone(&self) -> Self {
        Self { inputs: self.inputs.clone(), crowded: self.crowded, cache: None }
    }
}

impl Tiled {
    pub fn new(grid: Arc<Grid>, prior: Prior, count: usize) -> Self {
        let inputs =
            Inputs { grid, prior, count, step: 0, samples: Vec::new(), relevance: Relevance::new(prior.kernel) };
        Self { inputs, crowded: SPARE_SAMPLES, cache: None }
    }

    /// Adds a sample that stays for good, and returns its index.
    pub fn push(&mut self, sample: Sample) -> usize {
        self.inputs.samples.push(sample);
        self.arrive(self.inputs.samples.len() - 1);
        self.inputs.samples.len() - 1
    }

    pub fn replace(&mut self, index: usize, sample: Sample) {
        self.inputs.samples[index] = sample;
        if let Some(cache) = &mut self.cache {
            cache.news.left.push(self.inputs.relevance.place(index as u32));
            cache.solver.forget();
        }
        self.arrive(index);
    }

    fn arrive(&mut self, index: usize) {
        self.inputs.relevance.set(index, &self.inputs.samples[index]);
        let Some(cache) = &mut self.cache else { return };
        cache.complete = false;
        cache.news.arrived.push(index as u32);
        // Past this much news, choosing all neighbours afresh is quicker.
        if cache.news.arrived.len() > self.inputs.samples.len() / 2 + SPARE_SAMPLES / 2 {
            cache.news = News::default();
            cache.tiles.iter_mut().for_each(Tile::expire);
        }
    }

    /// Adds a sample that may be dropped once it is no test point's neighbour, as it never will be again. That bounds
    /// the memory however long the run.
    pub fn learn(&mut self, sample: Sample) {
        if self.inputs.samples.len() >= self.crowded {
            self.drop_useless_samples();
        }
        self.push(sample);
    }

    fn drop_useless_samples(&mut self) {
        self.predict();
        let Some(cache) = &mut self.cache else { return };
        let mut moved = vec![u32::MAX; self.inputs.samples.len()];
        cache.members.iter().for_each(|&member| moved[member as usize] = 0);
        let old = std::mem::take(&mut self.inputs.samples);
        self.inputs.relevance = Relevance::new(self.inputs.prior.kernel);
        for (sample, moved) in old.iter().zip(&mut moved).filter(|(_, moved)| **moved == 0) {
            *moved = self.inputs.samples.len() as u32;
            self.inputs.relevance.set(self.inputs.samples.len(), sample);
            self.inputs.samples.push(*sample);
        }
        cache.members.iter_mut().for_each(|member| *member = moved[*member as usize]);
        cache.tiles.iter_mut().for_each(|tile| tile.renumber(&moved));
        cache.solver.forget();
        self.crowded = 2 * self.inputs.samples.len() + SPARE_SAMPLES;
    }

    pub fn set_step(&mut self, step: u32) {
        if std::mem::replace(&mut self.inputs.step, step) != step && self.inputs.prior.kernel.time_scale.is_some() {
            self.cache.iter_mut().for_each(|cache| cache.complete = false);
        }
    }

    pub fn retune(&mut self, signal_variance: f64) {
        self.inputs.prior.kernel.signal_variance = signal_variance;
        self.cache = None;
    }

    pub fn predict(&mut self) -> &Prediction {
        if !self.cache.as_ref().is_some_and(|cache| cache.complete) {
            self.update(None);
        }
        self.prediction()
    }

    /// Brings the prediction up to date at `points`.
    pub fn refresh(&mut self, points: impl Iterator<Item = usize> + Clone) {
        // One neighbour leaves nothing to solve, so a sweep of the whole map costs less than picking out many points.
        if self.inputs.count == 1 && points.clone().count() * MANY_POINTS >= self.inputs.grid.len() {
            self.predict();
        } else if !self.cache.as_ref().is_some_and(|cache| cache.complete) {
            let mut wanted = vec![0; self.inputs.grid.tile_count()];
            for (tile, [column, row]) in points.map(|point| self.inputs.grid.tile_of(point)) {
                wanted[tile] |= 1 << (row * TILE + column);
            }
            self.update(Some(&wanted));
        }
    }

    /// As last worked out. It is empty until then.
    pub fn prediction(&self) -> &Prediction {
        static EMPTY: Prediction = Prediction { mean: Vec::new(), variance: Vec::new() };
        match &self.cache {
            Some(cache) if self.inputs.prior.kernel.time_scale.is_some() => &cache.aged,
            Some(cache) => &cache.dated,
            None => &EMPTY,
        }
    }

    pub fn estimate_at(&self, at: Point) -> (f64, f64) {
        let Inputs { prior, samples, count, step, .. } = &self.inputs;
        anywhere::estimate(prior, samples.clone(), *count, at, *step)
    }

    /// The neighbours of a test point in the last prediction.
    pub fn evidence(&self, point: usize) -> Vec<Sample> {
        let members = self.cache.iter().flat_map(|cache| &cache.members[point * cache.used..][..cache.used]);
        members.map(|&member| self.inputs.samples[member as usize]).collect()
    }

    fn update(&mut self, wanted: Option<&[u64]>) {
        let used = self.inputs.count.min(self.inputs.samples.len());
        let mut cache = self
            .cache
            .take()
            .filter(|cache| cache.used == used)
            .unwrap_or_else(|| Box::new(Cache::new(&self.inputs, used)));
        cache.update(&self.inputs, wanted);
        self.cache = Some(cache);
    }
}
