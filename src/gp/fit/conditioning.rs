//! Picks the samples that a likelihood is judged on, and the earlier ones that each is predicted from.

use crate::{
    gp::Sample,
    world::{distance, grid::Domain},
};

const TARGETS: usize = 700;
const GIVEN: usize = 14;
/// Neighbours are looked for among this many of the latest samples, and as many from all the time before.
const CANDIDATES: usize = 1_000;
/// ℓ and τ are not yet known, so neighbours are picked in turn by several rates of exchange between them: the whole
/// record's length counts as this many times the whole extent.
const RATES: [f64; 4] = [100.0, 5.0, 100.0, 0.2];

/// The samples that are given, and last the one that they predict.
pub type Group = Vec<Sample>;

/// `samples` are in order of step. With `others_only`, no sample is predicted from its own agent's.
pub fn groups(samples: &[Sample], others_only: bool) -> Vec<Group> {
    // Within a step, agents that are listed together often stand together, and would all be seen from one side.
    let mut samples = samples.to_vec();
    samples.sort_by_key(|sample| (sample.step, (sample.agent ^ sample.step.rotate_left(9)).wrapping_mul(0x9E37_79B9)));
    let duration = f64::from(samples[samples.len() - 1].step - samples[0].step);
    let speed = Domain::around(samples.iter().map(|sample| sample.at)).span() / duration;
    let count = samples.len().min(TARGETS);
    let group = |target: usize| {
        let own = samples[target];
        let recent = target.saturating_sub(CANDIDATES);
        // Evenly spaced places would keep falling on the same agents.
        let older =
            (0..recent.min(CANDIDATES)).map(|k| if recent <= CANDIDATES { k } else { spread(k, CANDIDATES, recent) });
        let mut candidates: Vec<(f64, f64, usize)> = (older.chain(recent..target))
            .filter(|&index| !others_only || samples[index].agent != own.agent)
            .map(|index| {
                (distance(own.at, samples[index].at), speed * f64::from(own.step - samples[index].step), index)
            })
            .collect();
        let mut group = Group::new();
        for rate in RATES.into_iter().cycle().take(GIVEN.min(candidates.len())) {
            let costs = candidates.iter().map(|&(apart, ago, _)| apart + rate * ago).enumerate();
            let nearest = costs.fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best }).0;
            group.push(samples[candidates.swap_remove(nearest).2]);
        }
        group.push(own);
        group
    };
    (0..count).map(|k| group(spread(k, count, samples.len()))).collect()
}

/// A place within the `part`th of `parts` equal stretches of `total`.
pub fn spread(part: usize, parts: usize, total: usize) -> usize {
    let [from, to] = [part, part + 1].map(|part| (part as u64 * total as u64 / parts as u64) as usize);
    from + ((part as u32).wrapping_mul(0x9E37_79B9) >> 8) as usize % (to - from)
}
