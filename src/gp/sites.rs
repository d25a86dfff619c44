//! The positions that the nearest-sample model remembers.

use super::Sample;
use std::{collections::BTreeMap, sync::Arc};

const PAGE: usize = 128;

/// One agent's samples at one position. `sample` has their mean value and the earliest step.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub sample: Sample,
    repeats: u32,
}

impl Site {
    pub fn new(sample: Sample) -> Self {
        Self { sample, repeats: 1 }
    }

    pub fn repeat(&mut self, sample: &Sample) {
        self.repeats += 1;
        self.sample.value += (sample.value - self.sample.value) / f64::from(self.repeats);
        self.sample.step = self.sample.step.min(sample.step);
    }
}

/// Who took a sample and where. Adding zero turns −0 into 0, so that both are one position.
pub fn key(sample: &Sample) -> (u32, [u64; 2]) {
    (sample.agent, sample.at.map(|place| (place + 0.0).to_bits()))
}

/// A list whose copies share every page that neither has changed, which keeps checkpoints small.
#[derive(Clone, Debug, Default)]
pub struct Sites {
    pages: Vec<Arc<Vec<Site>>>,
    len: u32,
    /// Sites that have tied for a test point. A repeat finds any other site through a test point that it owns.
    pub tied: BTreeMap<(u32, [u64; 2]), u32>,
}

impl Sites {
    pub fn len(&self) -> u32 {
        self.len
    }

    pub fn get(&self, id: u32) -> &Site {
        &self.pages[id as usize / PAGE][id as usize % PAGE]
    }

    pub fn get_mut(&mut self, id: u32) -> &mut Site {
        &mut Arc::make_mut(&mut self.pages[id as usize / PAGE])[id as usize % PAGE]
    }

    pub fn push(&mut self, site: Site) {
        let page = self.len as usize / PAGE;
        self.pages.resize_with(page + 1, Arc::default);
        let sites = Arc::make_mut(&mut self.pages[page]);
        sites.reserve_exact(PAGE - sites.len());
        sites.push(site);
        self.len += 1;
    }

    pub fn note_tie(&mut self, id: u32) {
        self.tied.insert(key(&self.get(id).sample), id);
    }

    /// Keeps the sites marked in `keep`, and returns the new id of each.
    pub fn retain(&mut self, keep: &[bool]) -> Vec<u32> {
        let old = std::mem::take(self);
        let moved: Vec<u32> = (0..old.len)
            .map(|id| {
                let new = self.len;
                if keep[id as usize] {
                    self.push(*old.get(id));
                }
                new
            })
            .collect();
        for (key, id) in old.tied.into_iter().filter(|&(_, id)| keep[id as usize]) {
            self.tied.insert(key, moved[id as usize]);
        }
        moved
    }
}
