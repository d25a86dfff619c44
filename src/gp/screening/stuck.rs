//! Finds sensors whose latest readings are too steady.

use super::{
    track::Track,
    verdict::{Finding, Symptom},
};
use crate::{gp::Sample, world::grid::Domain};

/// Readings are the same if they differ by less than this share of the noise's deviation.
const SAME: f64 = 0.02;
/// A stuck run is this many times as long as any that has ended. Sensors that round have long ones, as does flat ground.
const LONGER: usize = 3;
/// Rounding or a want of noise is never taken to make a repeat likelier than this, for a sensor that has moved.
const LIKELIEST_REPEAT: f64 = 0.6;
/// The negative logarithm of the chance that a sound sensor gives the run.
const UNLIKELY: f64 = 12.0;

pub fn is_repeat(a: &Sample, b: &Sample) -> bool {
    (a.value - b.value).abs() <= SAME * a.noise.sqrt() + 1e-11 * a.value.abs()
}

/// The stuck authors.
pub fn find(samples: &[Sample], tracks: &[Track], length_scale: f64) -> Vec<(u32, Finding)> {
    let runs = |track: &'_ Track| -> Vec<usize> {
        track.places.chunk_by(|&a, &b| is_repeat(&samples[a], &samples[b])).map(<[usize]>::len).collect()
    };
    let runs: Vec<Vec<usize>> = tracks.iter().map(runs).collect();
    let longest_ended = runs.iter().flat_map(|runs| runs.iter().rev().skip(1)).copied().max().unwrap_or(1);
    // A sensor that rounds never changes by less than one mark of its scale.
    let changes =
        tracks.iter().flat_map(|track| track.places.windows(2)).map(|pair| (&samples[pair[0]], &samples[pair[1]]));
    let mark = changes.filter(|(a, b)| !is_repeat(a, b)).map(|(a, b)| (a.value - b.value).abs()).reduce(f64::min);
    let finding = |(track, runs): (&Track, &Vec<usize>)| {
        let run = &track.places[track.places.len() - runs.last()?..];
        let first = samples[run[0]];
        let deviation = first.noise.sqrt();
        let chance = if deviation > 0.0 { 0.4 * (mark.unwrap_or(0.0) / deviation).max(2.0 * SAME) } else { 1.0 };
        let has_moved = Domain::around(run.iter().map(|&place| samples[place].at)).span() > length_scale;
        let chance = chance.min(if has_moved { LIKELIEST_REPEAT } else { 1.0 });
        let is_stuck = run.len() > LONGER * longest_ended && (run.len() - 1) as f64 * -libm::log(chance) > UNLIKELY;
        let onset = track.onset(samples, track.places.len() - run.len());
        is_stuck.then_some((track.author, Finding { symptom: Symptom::Stuck, onset }))
    };
    let stuck: Vec<(u32, Finding)> = tracks.iter().zip(&runs).filter_map(finding).collect();
    // If most of a team stands still, the field does.
    if tracks.len() > 2 && 2 * stuck.len() > tracks.len() { Vec::new() } else { stuck }
}
