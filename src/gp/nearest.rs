//! Algorithm 2: each test point is predicted from its nearest sample alone.

use super::{Prediction, Prior, Sample, kernel::Footprint};
use crate::world::{frontier::Frontier, grid::Grid};
use std::{collections::BTreeMap, sync::Arc};

const NO_SITE: u32 = u32::MAX;

/// One agent's samples at one position. `sample` has their mean value and the earliest step.
#[derive(Clone, Copy, Debug)]
struct Site {
    sample: Sample,
    repeats: u32,
}

#[derive(Clone, Debug)]
pub struct Nearest {
    grid: Arc<Grid>,
    prior: Prior,
    frontier: Frontier,
    /// Only sites that were once nearest to a test point, or tied. The others can never matter.
    sites: Vec<Site>,
    site_at: BTreeMap<(u32, [u64; 2]), u32>,
    owners: Vec<u32>,
    prediction: Prediction,
    footprint: Footprint,
}

/// mean = μ₀ + k (y − μ₀)/(σ_f² + σᵢ²) and variance = σ_f² − k²/(σ_f² + σᵢ²), as functions of ρ = k/σ_f².
fn posterior(prior: &Prior, sample: &Sample) -> impl Fn(f64) -> (f64, f64) + use<> {
    let (mean, signal) = (prior.mean, prior.kernel.signal_variance);
    let trust = signal / (signal + prior.floored(sample.noise));
    let (pull, drop) = (trust * (sample.value - mean), trust * signal);
    move |correlation| (mean + correlation * pull, signal - correlation * correlation * drop)
}

impl Nearest {
    pub fn new(grid: Arc<Grid>, prior: Prior) -> Self {
        Self {
            frontier: Frontier::new(&grid),
            sites: Vec::new(),
            site_at: BTreeMap::new(),
            owners: vec![NO_SITE; grid.len()],
            prediction: Prediction::prior(&prior, grid.len()),
            footprint: Footprint::default(),
            grid,
            prior,
        }
    }

    pub fn learn(&mut self, sample: Sample) {
        // Adding zero turns −0 into 0, so that both are one position.
        let key = (sample.agent, sample.at.map(|place| (place + 0.0).to_bits()));
        let known = self.site_at.get(&key).copied();
        let id = known.unwrap_or(self.sites.len() as u32);
        if known.is_none() {
            self.sites.push(Site { sample, repeats: 0 });
        }
        let site = &mut self.sites[id as usize];
        site.repeats += 1;
        site.sample.value += (sample.value - site.sample.value) / f64::from(site.repeats);
        site.sample.step = site.sample.step.min(sample.step);
        let (rank, predict) = (site.sample.rank(), posterior(&self.prior, &site.sample));

        let kernel = self.prior.kernel;
        self.footprint.reset(&self.grid);
        let mut matters = false;
        self.frontier.offer(&self.grid, sample.at, |claim, limit| {
            matters = true;
            let owner = &mut self.owners[claim.index];
            if claim.squared_distance < limit || rank <= self.sites[*owner as usize].sample.rank() {
                *owner = id;
                (self.prediction.mean[claim.index], self.prediction.variance[claim.index]) =
                    predict(self.footprint.correlation(&kernel, claim.cell, claim.squares));
            }
            claim.squared_distance
        });
        match known {
            None if matters => drop(self.site_at.insert(key, id)),
            None => drop(self.sites.pop()),
            Some(_) => {}
        }
    }

    pub fn retune(&mut self, signal_variance: f64) {
        self.prior.kernel.signal_variance = signal_variance;
        for (point, &squared_distance) in self.frontier.limits().iter().enumerate() {
            (self.prediction.mean[point], self.prediction.variance[point]) = match self.evidence(point) {
                Some(sample) => posterior(&self.prior, &sample)(self.prior.kernel.correlation(squared_distance)),
                None => (self.prior.mean, signal_variance),
            };
        }
    }

    pub fn prediction(&self) -> &Prediction {
        &self.prediction
    }

    /// The sample nearest to a test point.
    pub fn evidence(&self, point: usize) -> Option<Sample> {
        self.sites.get(self.owners[point] as usize).map(|site| site.sample)
    }
}
