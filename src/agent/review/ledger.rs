//! The observations that an agent can go over again, within a memory that does not grow with the run.

use crate::{
    gp::{Sample, screening::Verdict},
    methods::{local::LocalState, observation::Observation},
};
use std::collections::{BTreeMap, VecDeque};

#[derive(Clone, Copy, Debug)]
struct Entry {
    raw: Observation,
    /// The value and the noise that the maps were given, unless it was kept from them.
    taught: Option<[f64; 2]>,
}

impl Entry {
    fn vet(&mut self, verdict: &Verdict) {
        self.taught = verdict.apply(&self.raw.sample).map(|sample| [sample.value, sample.noise]);
    }

    fn believed(&self) -> Option<Observation> {
        self.taught.map(|[value, noise]| Observation { sample: Sample { value, noise, ..self.raw.sample }, ..self.raw })
    }
}

#[derive(Clone, Debug)]
pub struct Ledger {
    pub room: usize,
    /// The latest, in order of arrival. A verdict can still change what is made of them.
    recent: VecDeque<Entry>,
    /// The older ones as they were believed: one mean for each test point, with the agent's own kept apart. Where the
    /// field changes, the latest stands in for the mean.
    settled: BTreeMap<(bool, u32), Observation>,
    /// How many it has ever taken.
    pub arrivals: usize,
}

impl Ledger {
    pub fn new(room: usize) -> Self {
        Self { room, recent: VecDeque::new(), settled: BTreeMap::new(), arrivals: 0 }
    }

    /// Returns the observation as the maps should take it, if at all.
    pub fn add(&mut self, local: &LocalState, raw: Observation, verdict: &Verdict) -> Option<Observation> {
        if self.recent.len() == self.room
            && let Some(oldest) = self.recent.pop_front().and_then(|entry| entry.believed())
        {
            self.settle(local, oldest);
        }
        let mut entry = Entry { raw, taught: None };
        entry.vet(verdict);
        self.recent.push_back(entry);
        self.arrivals += 1;
        entry.believed()
    }

    fn settle(&mut self, local: &LocalState, observation: Observation) {
        let Sample { at, agent, step, .. } = observation.sample;
        let key = (agent as usize == local.index, local.config.grid.nearest(at) as u32);
        let join = |held: &mut Observation| match local.prior.kernel.time_scale {
            None => *held = held.merged(&observation, &local.prior),
            Some(_) if step > held.sample.step => *held = observation,
            Some(_) => {}
        };
        self.settled.entry(key).and_modify(join).or_insert(observation);
    }

    /// The recent ones as they were read.
    pub fn raw(&self) -> impl Iterator<Item = &Observation> {
        self.recent.iter().map(|entry| &entry.raw)
    }

    pub fn recently_believed(&self) -> impl Iterator<Item = Observation> {
        self.recent.iter().filter_map(Entry::believed)
    }

    pub fn believed(&self) -> impl Iterator<Item = Observation> {
        self.settled.values().copied().chain(self.recently_believed())
    }

    /// Whether the maps hold something that is far from what `verdict` would give them.
    pub fn contradicts(&self, verdict: &Verdict) -> bool {
        self.recent.iter().any(|entry| match (entry.taught, verdict.apply(&entry.raw.sample)) {
            (Some([value, noise]), Some(now)) => {
                (value - now.value).powi(2) > 0.25 * now.noise || noise.max(now.noise) > 2.0 * noise.min(now.noise)
            }
            (taught, now) => taught.is_some() != now.is_some(),
        })
    }

    /// For maps that are about to be made anew.
    pub fn vet(&mut self, verdict: &Verdict) {
        self.recent.iter_mut().for_each(|entry| entry.vet(verdict));
    }
}
