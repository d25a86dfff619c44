//! The contest in which each shared point keeps the one sample that says most about it.

use crate::{
    gp::{Prior, Sample},
    methods::fuser::Learned,
    world::{Point, squared_distance},
};
use std::{collections::BTreeMap, sync::Arc};

/// A discredited sample must say e to this power times as much as a sound one to take its place.
const HANDICAP: f64 = 2.0;

/// A set of samples, as bits by agent and step.
#[derive(Clone, Debug, Default)]
pub struct SampleSet(Vec<BTreeMap<u32, [u64; 16]>>);

impl SampleSet {
    /// Whether the sample is new.
    pub fn insert(&mut self, sample: &Sample) -> bool {
        let agent = sample.agent as usize;
        if self.0.len() <= agent {
            self.0.resize_with(agent + 1, BTreeMap::new);
        }
        let page = self.0[agent].entry(sample.step / 1024).or_default();
        let word = &mut page[sample.step as usize / 64 % 16];
        let bit = 1 << (sample.step % 64);
        std::mem::replace(word, *word | bit) & bit == 0
    }
}

/// The claim of a held sample on one shared point.
#[derive(Clone, Copy, Debug)]
struct Hold {
    /// An index into the contenders. Out of range while nothing is held.
    sample: u32,
    rank: (u32, u32),
    squared_distance: f64,
    /// ln(σ_f² + noise)
    penalty: f64,
    /// ln(ρ²/(σ_f² + noise)), plus a term that is the same for all samples at any one step.
    score: f64,
}

const EMPTY: Hold =
    Hold { sample: u32::MAX, rank: (0, 0), squared_distance: f64::INFINITY, penalty: 0.0, score: f64::NEG_INFINITY };

#[derive(Clone, Debug)]
pub struct Holds {
    places: Arc<[Point]>,
    holds: Vec<Hold>,
    /// Held samples, and this exchange's candidates that won somewhere.
    contenders: Vec<Learned>,
    /// How many of them were held at the end of the last exchange.
    settled: usize,
    /// Holds only improve, and all samples age alike, so a sample that has competed once need not compete again.
    offered: SampleSet,
    /// Authors whose samples are of little use, each from the step beside it.
    pub discredited: Vec<(u32, u32)>,
}

impl Holds {
    pub fn new(places: Arc<[Point]>) -> Self {
        Self {
            holds: vec![EMPTY; places.len()],
            places,
            contenders: Vec::new(),
            settled: 0,
            offered: SampleSet::default(),
            discredited: Vec::new(),
        }
    }

    pub fn offer(&mut self, prior: &Prior, sample: Sample, from: u32) {
        if self.offered.insert(&sample) {
            self.compete(prior, Learned { sample, from });
        }
    }

    fn compete(&mut self, prior: &Prior, candidate: Learned) {
        let sample = candidate.sample;
        let is_discredited =
            self.discredited.iter().any(|&(author, onset)| author == sample.agent && sample.step >= onset);
        let handicap = if is_discredited { HANDICAP } else { 0.0 };
        let penalty = libm::log(prior.kernel.signal_variance + prior.floored(sample.noise)) + handicap;
        let rank = sample.rank();
        let mut won = false;
        for (hold, &place) in self.holds.iter_mut().zip(&*self.places) {
            let squared_distance = squared_distance(place, sample.at);
            // A farther sample can still tie once its score is rounded, and then it wins if it is the earlier.
            let ages = prior.kernel.time_scale.is_some();
            if !ages && squared_distance > hold.squared_distance && penalty >= hold.penalty && rank > hold.rank {
                continue;
            }
            let score = 2.0 * prior.kernel.relevance(squared_distance, sample.step) - penalty;
            if score > hold.score || (score == hold.score && rank < hold.rank) {
                *hold = Hold { sample: self.contenders.len() as u32, rank, squared_distance, penalty, score };
                won = true;
            }
        }
        if won {
            self.contenders.push(candidate);
        }
    }

    /// The kernel weighs noise against distance, so the held samples compete afresh.
    pub fn retune(&mut self, prior: &Prior) {
        self.holds.fill(EMPTY);
        (self.offered, self.settled) = Default::default();
        for held in std::mem::take(&mut self.contenders) {
            self.offer(prior, held.sample, held.from);
        }
    }

    /// Ends an exchange. Gives `newly_held` each sample that has won a place, and lists all held ones in `message`.
    pub fn settle(&mut self, message: &mut Vec<Sample>, mut newly_held: impl FnMut(Learned)) {
        if self.contenders.len() == self.settled {
            return;
        }
        let mut moved = vec![u32::MAX; self.contenders.len()];
        self.holds.iter().for_each(|hold| moved[hold.sample as usize] = 0);
        let mut kept = 0;
        for (index, place) in moved.iter_mut().enumerate().filter(|(_, place)| **place == 0) {
            let held = self.contenders[index];
            if index >= self.settled {
                newly_held(held);
            }
            self.contenders[kept] = held;
            *place = kept as u32;
            kept += 1;
        }
        self.contenders.truncate(kept);
        self.settled = kept;
        self.holds.iter_mut().for_each(|hold| hold.sample = moved[hold.sample as usize]);
        message.clear();
        message.extend(self.contenders.iter().map(|held| held.sample));
    }
}
