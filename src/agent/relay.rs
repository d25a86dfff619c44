//! Relay: for each shared point, hold and pass on the one known sample that says most about it.

use super::config::AgentConfig;
use crate::{
    gp::{Model, Prior, Sample},
    world::{Point, squared_distance},
};
use std::{collections::BTreeMap, sync::Arc};

/// A sample from another agent, and the neighbour that delivered it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Learned {
    pub sample: Sample,
    pub from: u32,
}

/// A set of samples, as bits by agent and step.
#[derive(Clone, Debug, Default)]
struct SampleSet(Vec<BTreeMap<u32, [u64; 16]>>);

impl SampleSet {
    /// Whether the sample is new.
    fn insert(&mut self, sample: &Sample) -> bool {
        let agent = sample.agent as usize;
        if self.0.len() <= agent {
            self.0.resize_with(agent + 1, BTreeMap::new);
        }
        let page = self.0[agent].entry(sample.step / 1024).or_default();
        let (word, bit) = (&mut page[sample.step as usize / 64 % 16], 1 << (sample.step % 64));
        std::mem::replace(word, *word | bit) & bit == 0
    }
}

/// The claim of a held sample on one shared point.
#[derive(Clone, Copy, Debug)]
struct Hold {
    /// An index into the pool. Out of range while nothing is held.
    sample: u32,
    rank: (u32, u32),
    squared_distance: f64,
    /// ln(σ_f² + noise)
    penalty: f64,
    /// ln(ρ²/(σ_f² + noise))
    score: f64,
}

const EMPTY: Hold =
    Hold { sample: u32::MAX, rank: (0, 0), squared_distance: f64::INFINITY, penalty: 0.0, score: f64::NEG_INFINITY };

#[derive(Clone, Debug)]
pub struct Relay {
    places: Arc<[Point]>,
    holds: Vec<Hold>,
    /// Held samples, and this step's candidates that won somewhere.
    pool: Vec<Learned>,
    /// How many of the pool were held at the end of the last step.
    settled: usize,
    /// Holds only improve, so a sample that has competed once need not compete again.
    offered: SampleSet,
    known: SampleSet,
    pub learned: Vec<Learned>,
    /// The second copy of the local model.
    pub model: Model,
}

impl Relay {
    pub fn new(config: &AgentConfig) -> Self {
        Self {
            places: config.shared.iter().map(|&index| config.grid.point(index)).collect(),
            holds: vec![EMPTY; config.shared.len()],
            pool: Vec::new(),
            settled: 0,
            offered: SampleSet::default(),
            known: SampleSet::default(),
            learned: Vec::new(),
            model: Model::new(config.local, &config.grid, config.prior),
        }
    }

    /// A copy whose model is packed.
    pub fn packed(&self) -> Self {
        Self { model: self.model.packed(), ..self.clone() }
    }

    /// An agent learns its own samples whether or not it holds them.
    pub fn observe(&mut self, prior: &Prior, sample: Sample) {
        self.known.insert(&sample);
        self.model.learn(sample);
        self.offer(prior, sample, sample.agent);
    }

    pub fn offer(&mut self, prior: &Prior, sample: Sample, from: u32) {
        if self.offered.insert(&sample) {
            self.compete(prior, Learned { sample, from });
        }
    }

    fn compete(&mut self, prior: &Prior, candidate: Learned) {
        let sample = candidate.sample;
        let penalty = libm::log(prior.kernel.signal_variance + prior.floored(sample.noise));
        let (rank, mut won) = (sample.rank(), false);
        for (hold, &place) in self.holds.iter_mut().zip(&*self.places) {
            let squared_distance = squared_distance(place, sample.at);
            // A farther sample can still tie once its score is rounded, and then it wins if it is the earlier.
            if squared_distance > hold.squared_distance && penalty >= hold.penalty && rank > hold.rank {
                continue;
            }
            let score = 2.0 * prior.kernel.log_correlation(squared_distance) - penalty;
            if score > hold.score || (score == hold.score && rank < hold.rank) {
                (*hold, won) = (Hold { sample: self.pool.len() as u32, rank, squared_distance, penalty, score }, true);
            }
        }
        if won {
            self.pool.push(candidate);
        }
    }

    /// σ_f² weighs noise against distance, so the held samples compete afresh.
    pub fn retune(&mut self, prior: &Prior) {
        self.model.retune(prior.kernel.signal_variance);
        self.holds.fill(EMPTY);
        (self.offered, self.settled) = Default::default();
        for held in std::mem::take(&mut self.pool) {
            self.offer(prior, held.sample, held.from);
        }
    }

    /// Learns what is held at the end of a step, and writes it into `message`.
    pub fn settle(&mut self, message: &mut Vec<Sample>) {
        if self.pool.len() == self.settled {
            return;
        }
        let mut moved = vec![u32::MAX; self.pool.len()];
        self.holds.iter().for_each(|hold| moved[hold.sample as usize] = 0);
        let mut kept = 0;
        for (index, place) in moved.iter_mut().enumerate().filter(|(_, place)| **place == 0) {
            let held = self.pool[index];
            if index >= self.settled && self.known.insert(&held.sample) {
                self.model.learn(held.sample);
                self.learned.push(held);
            }
            (self.pool[kept], *place) = (held, kept as u32);
            kept += 1;
        }
        self.pool.truncate(kept);
        self.settled = kept;
        self.holds.iter_mut().for_each(|hold| hold.sample = moved[hold.sample as usize]);
        message.clear();
        message.extend(self.pool.iter().map(|held| held.sample));
    }
}
