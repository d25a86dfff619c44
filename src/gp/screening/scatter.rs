//! Tests whether one author's readings scatter far more than the others', from some step on.

use super::{
    charge::{Charge, LATE_ONSET},
    measures::{MEDIAN, own_variance, usual_deviation},
    scores::{Scores, surprise},
    track::Track,
    verdict::{Finding, Symptom},
};
use crate::gp::chain::Account;

/// A noisy author's squared scores are at least this many times the others', over at least this many readings.
const NOISIER: f64 = 5.0;
const SHORTEST: usize = 8;
/// Its median score is at least this many times the others' too, which that of a sensor with spikes is not.
const MOSTLY: f64 = 1.5;
/// Neighbouring samples predict each other, so each score counts as this share of a draw.
const INDEPENDENCE: f64 = 0.7;
/// Readings with more noise than this share of σ_f² would only crowd sound ones out of a model of neighbours.
const SWAMPED: f64 = 0.5;

/// The mean squared score of an author's readings, each predicted from all the rest.
pub fn misfit(scores: &Scores, track: &Track) -> Option<f64> {
    let squares: f64 = track.places.iter().map(|&place| scores.left_out(place).powi(2)).sum();
    (track.places.len() >= SHORTEST / 2).then(|| squares / track.places.len() as f64)
}

/// `usual` is the [`misfit`] of a sound author. Wild readings count, since a noisy sensor has many.
pub fn charge(scores: &Scores, track: &Track, account: &Account, usual: f64) -> Option<Charge> {
    let sizes: Vec<f64> = track.places.iter().map(|&place| scores.as_read(place) / usual.sqrt()).collect();
    // `usual` rests on two other tracks at least.
    let others = (1.0, 2.0 * sizes.len() as f64);
    let mut squares = 0.0;
    let mut best = None;
    for (first, size) in sizes.iter().enumerate().rev() {
        squares += size * size;
        let count = sizes.len() - first;
        let ratio = squares / count as f64;
        let gain = own_variance((ratio, count as f64), [others].into_iter(), NOISIER);
        if count >= SHORTEST && gain > 0.0 {
            let gain = gain - if first > 0 { LATE_ONSET } else { 0.0 };
            best = best.filter(|&(most, _, _)| most > gain).or(Some((gain, first, ratio)));
        }
    }
    let (_, first, ratio) = best?;
    let places = &track.places[first..];
    let excesses = places.iter().map(|&place| (scores.as_read(place) / scores.sharpness[place]).powi(2));
    let variance = excesses.sum::<f64>() / places.len() as f64;
    let harmless = (3.0 * scores.samples[places[0]].noise).max(0.02 * account.prior.kernel.signal_variance);
    let gains =
        sizes[first..].iter().map(|size| surprise(*size) - surprise(size / ratio.sqrt()) - 0.5 * libm::log(ratio));
    let evidence = INDEPENDENCE * gains.sum::<f64>() - if first > 0 { LATE_ONSET } else { 0.0 };
    let is_swamped = variance > SWAMPED * account.prior.kernel.signal_variance;
    let finding =
        Finding { symptom: Symptom::Noise { variance, is_swamped }, onset: track.onset(&scores.samples, first) };
    let is_mostly_off = usual_deviation(sizes[first..].iter().copied(), MEDIAN) > MOSTLY;
    (variance > harmless && is_mostly_off).then_some(Charge { author: track.author, finding, evidence })
}
