//! The measures by which agents and the importer both judge residuals.
//!
//! They differ only in where their residuals come from. An agent scores all of a short record under its own kernel. The
//! importer has no kernel yet and may have millions of rows, so it tries some of them under rough hypotheses.

use libm::log;

/// A wild reading is off by this many usual deviations.
pub const WILD: f64 = 7.0;

/// A share of some sizes, and the size that this share of a standard normal's draws stays below.
#[derive(Clone, Copy)]
pub struct Level {
    share: f64,
    normal: f64,
}

pub const MEDIAN: Level = Level { share: 0.5, normal: 0.674 };
pub const SEVENTH_DECILE: Level = Level { share: 0.7, normal: 1.036 };
/// It still sees the rough parts of a mostly smooth field, or the showers among dry readings, where the median would not.
pub const NINTH_DECILE: Level = Level { share: 0.9, normal: 1.645 };

/// The value that this share of the values lies below. There is at least one.
pub fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<f64> = values.collect();
    let place = (share * values.len() as f64) as usize;
    *values.select_nth_unstable_by(place, f64::total_cmp).1
}

/// The deviation of some scores, in which those beyond `level` have no say. There is at least one.
pub fn usual_deviation(scores: impl Iterator<Item = f64>, level: Level) -> f64 {
    quantile(scores.map(f64::abs), level.share) / level.normal
}

/// Whether a reading's neighbours lie together, well to one side of it. Those of a peak or a cliff do not.
///
/// Each of `gaps` is how far it lies above one neighbour, over how far it lies above its prediction. At either end, the
/// share `spared` of them may be anywhere, since they may be wild too.
pub fn stands_alone(gaps: impl Iterator<Item = f64>, spared: f64) -> bool {
    let mut gaps: Vec<f64> = gaps.collect();
    gaps.sort_by(f64::total_cmp);
    let spared = (spared * gaps.len() as f64) as usize;
    matches!(gaps[spared..gaps.len() - spared], [least, _, .., most] if least > 0.5 && least > 0.7 * (most - least))
}

/// The rise in log likelihood if one variance, with its draws, is not pooled with the others. It is 0 unless that
/// variance is `least` times theirs.
pub fn own_variance((variance, own): (f64, f64), others: impl Iterator<Item = (f64, f64)>, least: f64) -> f64 {
    let (squares, theirs) = others.fold((0.0, 0.0), |sum, (variance, draws)| (sum.0 + draws * variance, sum.1 + draws));
    let ratio = variance * theirs / squares;
    if ratio > least {
        ((own + theirs) * log((own * ratio + theirs) / (own + theirs)) - own * log(ratio)) / 2.0
    } else {
        0.0
    }
}
