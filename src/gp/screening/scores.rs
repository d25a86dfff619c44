//! The scores of a chain of samples, and how they would change if some readings were other than they are.

use super::{
    measures::{Level, usual_deviation},
    track::Track,
    verdict::Verdict,
};
use crate::{
    gp::{
        Sample,
        chain::{Account, Group, groups},
    },
    numerics::logarithm::ln,
};

/// Scores are taken to follow Student's t with this many degrees of freedom, so that one cliff convicts nobody.
const FREEDOM: f64 = 4.0;

/// The negative log density of a score, up to a constant.
pub fn surprise(score: f64) -> f64 {
    0.5 * (FREEDOM + 1.0) * ln(1.0 + score * score / FREEDOM)
}

pub struct Scores {
    /// As the findings so far leave them.
    pub samples: Vec<Sample>,
    /// Their values before any was smoothed.
    read: Vec<f64>,
    /// Without the samples that are left out.
    pub tracks: Vec<Track>,
    pub groups: Vec<Group>,
    /// By sample: how many deviations it lies above its prediction in the chain.
    pub chained: Vec<f64>,
    /// By sample: the scores that its reading enters, each with its weight there.
    columns: Vec<Vec<(u32, f64)>>,
    /// By sample: 1 over the deviation of its prediction from all the rest.
    pub sharpness: Vec<f64>,
}

impl Scores {
    pub fn new(raw: &[Sample], tracks: &[Track], verdict: &Verdict, account: &Account) -> Self {
        let vetted: Vec<Option<Sample>> = raw.iter().map(|sample| verdict.apply_findings(sample)).collect();
        let samples: Vec<Sample> = vetted.iter().zip(raw).map(|(vetted, raw)| vetted.unwrap_or(*raw)).collect();
        let is_kept = |place: &usize| vetted[*place].is_some();
        let groups = groups(&samples, (0..raw.len()).filter(is_kept), &account.prior);
        let mut chained = vec![0.0; raw.len()];
        let mut columns: Vec<Vec<(u32, f64)>> = raw.iter().map(|_| Vec::with_capacity(16)).collect();
        for group in &groups {
            let solved = group.solve(&samples, account);
            let target = group.target();
            chained[target] = solved.score();
            group
                .members()
                .zip(solved.weights)
                .for_each(|(place, weight)| columns[place].push((target as u32, weight)));
        }
        let length = |column: &Vec<(u32, f64)>| column.iter().map(|(_, weight)| weight * weight).sum::<f64>().sqrt();
        let kept = |track: &Track| Track { places: track.places.iter().copied().filter(is_kept).collect(), ..*track };
        let tracks = tracks.iter().map(kept).filter(|track| !track.places.is_empty()).collect();
        let read = samples.iter().map(|sample| sample.value).collect();
        Self { sharpness: columns.iter().map(length).collect(), samples, read, tracks, groups, chained, columns }
    }

    pub fn column(&self, place: usize) -> impl Iterator<Item = (usize, f64)> {
        self.columns[place].iter().map(|&(score, weight)| (score as usize, weight))
    }

    /// How many deviations a sample lies above its prediction from all the rest.
    pub fn left_out(&self, place: usize) -> f64 {
        self.column(place).map(|(score, weight)| weight * self.chained[score]).sum::<f64>() / self.sharpness[place]
    }

    /// The same for its own reading as it was taken, while the others stay smoothed.
    pub fn as_read(&self, place: usize) -> f64 {
        self.left_out(place) + (self.read[place] - self.samples[place].value) * self.sharpness[place]
    }

    /// Replaces a reading by its prediction from all the rest.
    pub fn smooth(&mut self, place: usize) {
        self.shift(place, -self.left_out(place) / self.sharpness[place]);
    }

    pub fn shift(&mut self, place: usize, change: f64) {
        self.samples[place].value += change;
        self.columns[place].iter().for_each(|&(score, weight)| self.chained[score as usize] += weight * change);
    }

    /// The deviation of the scores in the chain.
    pub fn usual(&self, level: Level) -> f64 {
        usual_deviation(self.groups.iter().map(|group| self.chained[group.target()]), level).max(1e-6)
    }
}
