//! The prior and the noise that make some data most likely.
//!
//! With K = σ_f² (R + g I), the best μ₀ and σ_f² have closed forms for any ℓ and g = σ²/σ_f², and then
//! −2 ln L = n ln σ_f² + ln |R + g I| + const. So the search is over ℓ and g alone.

use super::{
    Prior, Sample,
    factor::Factor,
    kernel::{Kernel, KernelKind},
};
use crate::{
    util::words::rounded,
    world::{
        Point, VALUES,
        grid::Domain,
        random::{Purpose, Stream},
        squared_distance,
    },
};
use libm::{exp, log};

/// The cost grows with the cube of this.
const SAMPLES: usize = 300;
/// Close neighbours are looked for among this many.
const POOL: usize = 20_000;
const NOISE_RATIO: [f64; 2] = [1e-6, 10.0];
/// Fewer samples cannot tell noise from signal, and get [`USUAL_RATIO`].
const FEW: usize = 8;
const USUAL_RATIO: f64 = 0.01;
const MOST_TRIALS: usize = 90;

pub struct Fitted {
    pub prior: Prior,
    pub noise: f64,
    /// What the data could not settle.
    pub caveat: Option<&'static str>,
}

fn position(&[x, y, _]: &[f64; 3]) -> Point {
    [x, y]
}

/// A part of `data` that is quick to fit. A fifth are near neighbours of others, as close pairs show the noise.
pub fn subsample(data: &[[f64; 3]]) -> Vec<[f64; 3]> {
    let mut random = Stream::new(0, Purpose::Study, [0, 0]);
    let mut one_in = |total: usize, parts: usize, part: usize| {
        let [from, to] = [part, part + 1].map(|part| (part as u64 * total as u64 / parts as u64) as usize);
        from + (random.uniform() * (to - from) as f64) as usize
    };
    let size = data.len().min(POOL);
    let mut pool: Vec<[f64; 3]> = (0..size).map(|part| data[one_in(data.len(), size, part)]).collect();
    // Sorted, so that the order of a file's rows does not matter.
    pool.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])).then(a[2].total_cmp(&b[2])));
    if size <= SAMPLES {
        return pool;
    }
    let spread = SAMPLES / 5 * 4;
    let mut chosen: Vec<usize> = (0..spread).map(|part| one_in(size, spread, part)).collect();
    let mut taken = vec![false; size];
    chosen.iter().for_each(|&index| taken[index] = true);
    for place in (0..spread).step_by(4) {
        let at = position(&pool[chosen[place]]);
        let others = (0..size).filter(|&i| !taken[i]).map(|i| (i, squared_distance(at, position(&pool[i]))));
        if let Some((nearest, _)) = others.min_by(|a, b| a.1.total_cmp(&b.1)) {
            taken[nearest] = true;
            chosen.push(nearest);
        }
    }
    chosen.into_iter().map(|index| pool[index]).collect()
}

/// `data` is `[x, y, value]` and not empty. `span` sets the length scale where the data cannot.
pub fn most_likely(kind: KernelKind, data: &[[f64; 3]], span: f64) -> Fitted {
    let [low, high] = Domain::around(data.iter().map(|sample| [sample[2], 0.0])).x;
    let (centre, scale) = (low + (high - low) / 2.0, (high - low) / 2.0);
    let fitted = |mean: f64, signal: f64, length: f64, ratio: f64, caveat| {
        let signal_variance = rounded(signal, 4).clamp(1e-30, 1e30);
        let kernel =
            Kernel { kind, signal_variance, length_scale: rounded(length, 4).clamp(1e-12, 1e12), time_scale: None };
        let prior = Prior { kernel, mean: mean.clamp(VALUES[0], VALUES[1]) };
        Fitted { prior, noise: rounded(ratio * signal_variance, 4).min(1e30), caveat }
    };
    if scale <= 1e-13 * centre.abs() {
        let deviation = if centre == 0.0 { 1.0 } else { 0.1 * centre };
        let caveat = "All values are equal, so σ_f² and the length scale are nominal.";
        return fitted(centre, deviation * deviation, span / 5.0, 0.0, Some(caveat));
    }
    let scaled: Vec<[f64; 3]> = data.iter().map(|&[x, y, value]| [x, y, (value - centre) / scale]).collect();
    let lengths = length_bounds(data);
    let (ratios, caveat) = match lengths {
        None => ([1.0; 2], Some("All samples share one position, so σ_f² and the length scale are nominal.")),
        _ if data.len() < FEW => ([USUAL_RATIO; 2], Some("With so few samples, the noise is taken as 1% of σ_f².")),
        _ => (NOISE_RATIO, None),
    };
    let bounds = [lengths.unwrap_or([span / 5.0; 2]), ratios].map(|range| range.map(log));
    let best = search(bounds, |at| Trial::at(kind, &scaled, at));
    let signal = best.signal * scale * scale;
    // The mean keeps as many digits as matter beside the spread.
    let digits = 4.0 + libm::log10(centre.abs().max(scale) / scale).floor();
    fitted(rounded(centre + scale * best.mean, digits as usize + 1), signal, exp(best.at[0]), exp(best.at[1]), caveat)
}

/// From the usual distance between neighbours to the diagonal of the extent. `None` if there is only one position.
fn length_bounds(data: &[[f64; 3]]) -> Option<[f64; 2]> {
    let nearest = |a| {
        let squares = data.iter().map(|b| squared_distance(position(a), position(b)));
        squares.filter(|&square| square > 1e-24).reduce(f64::min)
    };
    let mut squares: Vec<f64> = data.iter().filter_map(nearest).collect();
    squares.sort_by(f64::total_cmp);
    let extent = Domain::around(data.iter().map(position));
    Some([squares.get(squares.len() / 4)?.sqrt(), libm::hypot(extent.width(), extent.height())])
}

#[derive(Clone, Copy)]
struct Trial {
    /// ln ℓ and ln g.
    at: [f64; 2],
    /// −2 ln L, but for a constant.
    misfit: f64,
    mean: f64,
    signal: f64,
}

impl Trial {
    /// The values lie in [−1, 1], and the mean is kept there.
    fn at(kind: KernelKind, data: &[[f64; 3]], at: [f64; 2]) -> Self {
        let kernel = Kernel { kind, signal_variance: 1.0, length_scale: exp(at[0]), time_scale: None };
        let (prior, noise) = (Prior { kernel, mean: 0.0 }, exp(at[1]));
        let (mut factor, mut log_determinant) = (Factor::default(), 0.0);
        for (count, given) in data.iter().enumerate() {
            let sample = Sample { at: position(given), value: given[2], noise, step: 0, agent: 0 };
            let covariances = data[..count].iter().map(|earlier| kernel.covariance(position(earlier), sample.at));
            log_determinant -= 2.0 * log(factor.extend(&prior, &sample, covariances).1);
        }
        // This leaves L⁻¹1 in `ones`, and gives 1ᵀK⁻¹y.
        let mut ones = vec![1.0; data.len()];
        let weighted = factor.predict(&prior, &mut ones).0;
        let mean = (weighted / ones.iter().map(|one| one * one).sum::<f64>()).clamp(-1.0, 1.0);
        let residuals = factor.whitened.iter().zip(&ones).map(|(value, one)| (value - mean * one).powi(2));
        let signal = residuals.sum::<f64>() / data.len() as f64;
        Self { at, misfit: data.len() as f64 * log(signal) + log_determinant, mean, signal }
    }
}

/// A coarse lattice, as the likelihood can have several peaks, then a pattern search from its best point.
fn search(bounds: [[f64; 2]; 2], trial: impl Fn([f64; 2]) -> Trial) -> Trial {
    let place =
        |shares: [f64; 2]| [0, 1].map(|i| bounds[i][0] + shares[i].clamp(0.0, 1.0) * (bounds[i][1] - bounds[i][0]));
    let mut tried: Vec<Trial> = Vec::new();
    let mut shares = [0.5; 2];
    let mut best = trial(place(shares));
    let mut attempt = |candidate: [f64; 2], shares: &mut [f64; 2]| {
        let at = place(candidate);
        if tried.len() >= MOST_TRIALS || tried.iter().any(|earlier| earlier.at == at) {
            return false;
        }
        let outcome = trial(at);
        tried.push(outcome);
        // The margin keeps rounding from steering the search across a plateau.
        let better = outcome.misfit < best.misfit - 1e-6;
        if better {
            (best, *shares) = (outcome, candidate.map(|share| share.clamp(0.0, 1.0)));
        }
        better
    };
    for length in [0.125, 0.375, 0.625, 0.875] {
        for ratio in [0.25, 0.5, 0.75] {
            attempt([length, ratio], &mut shares);
        }
    }
    // A longer ℓ goes with a larger σ_f² and so a smaller g, which the diagonal moves follow.
    let mut moves = [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0], [1.0, -1.0], [-1.0, 1.0]];
    let mut stride = 0.125;
    while stride > 0.003 {
        let from = shares;
        match moves.iter().position(|step| attempt([0, 1].map(|i| from[i] + stride * step[i]), &mut shares)) {
            Some(good) => moves[..=good].rotate_right(1),
            None => stride /= 2.0,
        }
    }
    best
}
