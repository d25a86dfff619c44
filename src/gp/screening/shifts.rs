//! Tests whether one author's readings are shifted from some step on: by a bias, a drift or a flipped sign.
//!
//! A shift changes the chain's scores only where the author's track meets another, and where the fault begins.

use super::{
    charge::{Charge, EVIDENCE, LATE_ONSET},
    scores::{Scores, surprise},
    track::Track,
    verdict::{Finding, Symptom},
};
use crate::gp::{Sample, chain::Account};

/// A fault must have lasted for this many readings.
const SHORTEST: usize = 3;
/// A drift is tried from this many onsets.
const DRIFT_ONSETS: usize = 6;
/// A wrong correction does harm, so a bias must explain this much more than a drift or a flipped sign does.
const SURE_OF_BIAS: f64 = 2.0;

/// What a shift of some readings adds to each score, with its products with the scores and with itself.
struct Shift<'a> {
    scores: &'a Scores,
    added: Vec<f64>,
    along: f64,
    square: f64,
}

impl<'a> Shift<'a> {
    fn new(scores: &'a Scores, places: &[usize], shape: impl Fn(&Sample) -> f64) -> Self {
        let mut shift = Self { scores, added: vec![0.0; scores.samples.len()], along: 0.0, square: 0.0 };
        places.iter().for_each(|&place| shift.add(place, shape(&scores.samples[place])));
        shift
    }

    fn add(&mut self, place: usize, size: f64) {
        for (score, weight) in self.scores.column(place) {
            let change = size * weight;
            self.along += change * self.scores.chained[score];
            self.square += change * (2.0 * self.added[score] + change);
            self.added[score] += change;
        }
    }

    /// The multiple of it that best explains the scores.
    fn likeliest(&self) -> f64 {
        if self.square > 0.0 { self.along / self.square } else { 0.0 }
    }

    /// The rise in log likelihood from taking a multiple of it off the readings, if scores were normal.
    fn rough_gain(&self, multiple: f64) -> f64 {
        multiple * (self.along - 0.5 * multiple * self.square)
    }

    /// The same for scores with long tails, and with this `usual` deviation. It is 0 where it would be too small to count.
    fn gain(&self, multiple: f64, usual: f64) -> f64 {
        if self.rough_gain(multiple) < 0.25 * EVIDENCE * usual * usual {
            return 0.0;
        }
        let changed = self.added.iter().zip(&self.scores.chained).filter(|(added, _)| **added != 0.0);
        changed.map(|(added, score)| surprise(score / usual) - surprise((score - multiple * added) / usual)).sum()
    }
}

/// How many deviations a bias of the whole track is from 0, squared, and 1 over the variance of that bias.
pub fn whole_bias(scores: &Scores, track: &Track) -> (f64, f64) {
    let shift = Shift::new(scores, &track.places, |_| 1.0);
    (shift.likeliest() * shift.along, shift.square)
}

/// The place in the track from which a shift of this shape explains most.
fn likeliest_onset(scores: &Scores, track: &Track, shape: fn(&Sample) -> f64, multiple: Option<f64>) -> usize {
    let mut shift = Shift::new(scores, &[], shape);
    let mut best = (0, 0.0);
    for (first, &place) in track.places.iter().enumerate().rev() {
        shift.add(place, shape(&scores.samples[place]));
        let gain = shift.rough_gain(multiple.unwrap_or(shift.likeliest()));
        if first + SHORTEST <= track.places.len() && gain > best.1 {
            best = (first, gain);
        }
    }
    best.0
}

/// The shift that this author is likeliest to have.
pub fn charge(scores: &Scores, track: &Track, account: &Account, usual: f64) -> Option<Charge> {
    let charges = candidates(scores, track, account, usual);
    let evidence = charges.iter().map(|charge| charge.evidence).reduce(f64::max)?;
    let is_bias = |charge: &Charge| matches!(charge.finding.symptom, Symptom::Bias(_));
    let merit = |charge: &Charge| charge.evidence - if is_bias(charge) { SURE_OF_BIAS } else { 0.0 };
    let best = charges.into_iter().max_by(|a, b| merit(a).total_cmp(&merit(b)))?;
    // A drift or a flipped sign shows only where paths cross, and may have begun long before.
    let onset = if is_bias(&best) { best.finding.onset } else { 0 };
    Some(Charge { finding: Finding { onset, ..best.finding }, evidence, ..best })
}

fn candidates(scores: &Scores, track: &Track, account: &Account, usual: f64) -> Vec<Charge> {
    let count = track.places.len();
    let noise = scores.samples[track.places[0]].noise + account.roughness;
    let harmless = (0.5 * noise).max(0.01 * account.prior.kernel.signal_variance).sqrt();
    let mut charges = Vec::new();
    let mut charge =
        |first: usize, shape: &dyn Fn(&Sample) -> f64, multiple: Option<f64>, symptom: fn(f64) -> Symptom| {
            let places = &track.places[first..];
            let shift = Shift::new(scores, places, shape);
            let multiple = multiple.unwrap_or(shift.likeliest());
            let squares: f64 = places.iter().map(|&place| shape(&scores.samples[place]).powi(2)).sum();
            let size = multiple * (squares / places.len() as f64).sqrt();
            if size.abs() > harmless && places.len() >= SHORTEST {
                let evidence = shift.gain(multiple, usual) - if first > 0 { LATE_ONSET } else { 0.0 };
                let finding = Finding { symptom: symptom(size), onset: track.onset(&scores.samples, first) };
                charges.push(Charge { author: track.author, finding, evidence });
            }
        };
    let level: fn(&Sample) -> f64 = |_| 1.0;
    let mirror: fn(&Sample) -> f64 = |sample| 2.0 * sample.value;
    for first in [0, likeliest_onset(scores, track, level, None)] {
        charge(first, &level, None, Symptom::Bias);
    }
    for first in [0, likeliest_onset(scores, track, mirror, Some(1.0))] {
        charge(first, &mirror, Some(1.0), Symptom::Astray);
    }
    for first in (0..count).step_by(count.div_ceil(DRIFT_ONSETS)) {
        let start = scores.samples[track.places[first]].step;
        charge(first, &|sample| f64::from(sample.step - start + 1), None, Symptom::Astray);
    }
    charges
}
