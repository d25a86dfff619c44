//! Finds single wild readings.

use super::{
    measures::{MEDIAN, NINTH_DECILE, WILD, quantile, stands_alone},
    scores::Scores,
    track::Track,
    verdict::Verdict,
};
use crate::gp::{
    Sample,
    chain::{Account, Group},
};

/// Fewer deviations than [`WILD`] will do where an author has several such readings.
const WILD_AMONG_OTHERS: f64 = 5.0;
pub const WILD_AGAIN: f64 = 3.5;
/// Its score is this many times those of its neighbours, once it is out of the way. That of a peak or a cliff is not.
const ALONE: f64 = 2.5;
/// The share of its neighbours that may be wild too. A spiking sensor's are mostly its own.
const SPARED: f64 = 0.3;
const PASSES: usize = 4;
/// A track's largest score is about this many deviations, where scores are normal.
const LARGEST: f64 = 2.5;
/// Tails that most tracks share raise the usual deviation by at most this factor, since every sensor may have spikes.
const LONGEST_TAILS: f64 = 2.5;

/// Whether a reading that is `excess` above its prediction would harm a map, and lies well to that side of most of the
/// samples around it. A sound reading between two spikes does not.
pub fn stands_out(samples: &[Sample], around: &Group, excess: f64, account: &Account) -> bool {
    let own = samples[around.target()];
    let matters = excess * excess > (16.0 * own.noise).max(0.25 * account.prior.kernel.signal_variance);
    let gaps = around.given().map(|place| (own.value - samples[place].value) / excess);
    matters && stands_alone(gaps, SPARED)
}

/// The usual deviation, raised where most authors have large scores, as they do among peaks and ravines.
fn usual_with_tails(scores: &Scores) -> f64 {
    let usual = scores.usual(NINTH_DECILE);
    if scores.tracks.len() < 3 {
        return usual;
    }
    let largest = |track: &Track| track.places.iter().map(|&place| scores.as_read(place).abs()).fold(0.0, f64::max);
    (quantile(scores.tracks.iter().map(largest), 0.49) / LARGEST).min(LONGEST_TAILS * usual).max(usual)
}

/// The places of the wild readings, which are smoothed out of `scores`.
pub fn find(scores: &mut Scores, account: &Account, earlier: &Verdict) -> Vec<usize> {
    let read = scores.samples.clone();
    let kept: Vec<usize> = scores.groups.iter().map(Group::target).collect();
    let mut doubted: Vec<Group> = Vec::new();
    for _ in 0..PASSES {
        let least = WILD_AGAIN * scores.usual(MEDIAN);
        let sized = kept.iter().map(|&place| (scores.left_out(place).abs(), place));
        let mut large: Vec<(f64, usize)> = sized.filter(|large| large.0 > least).collect();
        large.sort_by(|a, b| b.0.total_cmp(&a.0));
        let before = doubted.len();
        for (_, place) in large.into_iter().take(kept.len() / 4) {
            let score = scores.left_out(place);
            if score.abs() > least && doubted.iter().all(|group| group.target() != place) {
                let others: Vec<u32> =
                    kept.iter().filter(|&&other| other != place).map(|&other| other as u32).collect();
                let around = Group::around(&read, place, &others, &account.prior);
                if stands_out(&scores.samples, &around, score / scores.sharpness[place], account) {
                    scores.smooth(place);
                    doubted.push(around);
                }
            }
        }
        if doubted.len() == before {
            break;
        }
        // Each was predicted from the others, which have moved since.
        (0..2).flat_map(|_| &doubted).for_each(|group| scores.smooth(group.target()));
    }
    let usual = usual_with_tails(scores);
    let size = |around: &Group| {
        let place = around.target();
        let excess = read[place].value - scores.samples[place].value;
        let squares = around.given().map(|other| scores.left_out(other).powi(2)).sum::<f64>();
        let size = excess.abs() * scores.sharpness[place];
        let is_alone = size > ALONE * (squares / around.given().len() as f64).sqrt();
        let counts = is_alone && stands_out(&read, around, excess, account);
        (place, if counts { size / usual } else { 0.0 })
    };
    let sizes: Vec<(usize, f64)> = doubted.iter().map(size).collect();
    let mut wild = Vec::new();
    for &(place, size) in &sizes {
        let author = read[place].agent;
        let large = sizes.iter().filter(|other| read[other.0].agent == author && other.1 > WILD_AMONG_OTHERS).count();
        if size > if large > 1 || earlier.wild_count(author) > 2 { WILD_AGAIN } else { WILD } {
            wild.push(place);
        } else {
            scores.shift(place, read[place].value - scores.samples[place].value);
        }
    }
    wild
}
