//! The fit of a static field.
//!
//! With K = σ_f² (R + g I), the best μ₀ and σ_f² have closed forms for any ℓ and g = σ²/σ_f², and then
//! −2 ln L = n ln σ_f² + ln |R + g I| + const. So the search is over ℓ and g alone. Readings at one position enter
//! exactly, through their count, their mean and their scatter about it.

use super::search::{Trial, search};
use crate::{
    gp::{
        Prior, Sample,
        factor::Factor,
        kernel::{Kernel, KernelKind, correlate_in_space},
    },
    words::rounded,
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
pub(super) const NOISE_RATIO: [f64; 2] = [1e-6, 10.0];
/// Fewer samples cannot tell noise from signal, and get [`USUAL_RATIO`].
const FEW: usize = 8;
const USUAL_RATIO: f64 = 0.01;

pub struct Fitted {
    pub prior: Prior,
    pub noise: f64,
    /// What the data could not settle.
    pub caveat: Option<&'static str>,
}

/// The readings at one position.
#[derive(Clone, Copy)]
pub struct Site {
    at: Point,
    count: usize,
    mean: f64,
    /// The sum of squared differences from the mean.
    scatter: f64,
    range: [f64; 2],
}

fn by_place(a: Point, b: Point) -> std::cmp::Ordering {
    a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))
}

/// In the order in which their positions first come.
fn sites(data: &[[f64; 3]]) -> Vec<Site> {
    let mut sorted: Vec<(Point, f64, usize)> =
        data.iter().zip(0..).map(|(&[x, y, value], row)| ([x + 0.0, y + 0.0], value, row)).collect();
    sorted.sort_unstable_by(|a, b| by_place(a.0, b.0).then(a.1.total_cmp(&b.1)));
    let site = |readings: &[(Point, f64, usize)]| {
        let at = readings[0].0;
        let count = readings.len();
        let low = readings[0].1;
        let mean = low + readings.iter().map(|reading| reading.1 - low).sum::<f64>() / count as f64;
        let scatter = readings.iter().map(|reading| (reading.1 - mean).powi(2)).sum();
        let first = readings.iter().map(|reading| reading.2).min();
        (first, Site { at, count, mean, scatter, range: [low, readings[count - 1].1] })
    };
    let mut sites: Vec<_> = sorted.chunk_by(|a, b| a.0 == b.0).map(site).collect();
    // A few chance repeats show no more of the noise than near neighbours do, and stay apart.
    if 10 * sites.len() > 9 * data.len() && sites.len() > 1 {
        sites = sorted.chunks(1).map(site).collect();
    }
    sites.sort_unstable_by_key(|site| site.0);
    sites.into_iter().map(|site| site.1).collect()
}

/// Few enough of the positions in `[x, y, value]` to fit quickly. A fifth are near neighbours of others, as close
/// pairs show the noise.
pub fn subsample(data: &[[f64; 3]]) -> Vec<Site> {
    let data = sites(data);
    let mut random = Stream::new(0, Purpose::Study, [0, 0]);
    let mut one_in = |total: usize, parts: usize, part: usize| {
        let [from, to] = [part, part + 1].map(|part| (part as u64 * total as u64 / parts as u64) as usize);
        from + (random.uniform() * (to - from) as f64) as usize
    };
    let size = data.len().min(POOL);
    let mut pool: Vec<Site> = (0..size).map(|part| data[one_in(data.len(), size, part)]).collect();
    // Sorted, so that the order of a file's rows does not matter.
    pool.sort_by(|a, b| by_place(a.at, b.at).then(a.mean.total_cmp(&b.mean)));
    if size <= SAMPLES {
        return pool;
    }
    let spread = SAMPLES / 5 * 4;
    let mut chosen: Vec<usize> = (0..spread).map(|part| one_in(size, spread, part)).collect();
    let mut taken = vec![false; size];
    chosen.iter().for_each(|&index| taken[index] = true);
    for place in (0..spread).step_by(4) {
        let at = pool[chosen[place]].at;
        let others = (0..size).filter(|&i| !taken[i]).map(|i| (i, squared_distance(at, pool[i].at)));
        if let Some((nearest, _)) = others.min_by(|a, b| a.1.total_cmp(&b.1)) {
            taken[nearest] = true;
            chosen.push(nearest);
        }
    }
    chosen.into_iter().map(|index| pool[index]).collect()
}

/// `data` is not empty. `span` sets the length scale where the data cannot.
pub fn most_likely(kind: KernelKind, data: &[Site], span: f64) -> Fitted {
    let [low, high] = Domain::around(data.iter().flat_map(|site| site.range).map(|value| [value, 0.0])).x;
    let centre = low + (high - low) / 2.0;
    let scale = (high - low) / 2.0;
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
    let scaled =
        |site: &Site| Site { mean: (site.mean - centre) / scale, scatter: site.scatter / scale / scale, ..*site };
    let scaled: Vec<Site> = data.iter().map(scaled).collect();
    let lengths = length_bounds(&data.iter().map(|site| site.at).collect::<Vec<_>>());
    let count: usize = data.iter().map(|site| site.count).sum();
    let (ratios, caveat) = match lengths {
        None => ([1.0; 2], Some("All samples share one position, so σ_f² and the length scale are nominal.")),
        _ if count < FEW => ([USUAL_RATIO; 2], Some("With so few samples, the noise is taken as 1% of σ_f².")),
        _ => (NOISE_RATIO, None),
    };
    let bounds = [lengths.unwrap_or([span / 5.0; 2]), ratios].map(|range| range.map(log));
    let best = search(bounds, |at| trial(kind, &scaled, at));
    let signal = best.signal * scale * scale;
    // The mean keeps as many digits as matter beside the spread.
    let digits = 4.0 + libm::log10(centre.abs().max(scale) / scale).floor();
    fitted(rounded(centre + scale * best.mean, digits as usize + 1), signal, exp(best.at[0]), exp(best.at[1]), caveat)
}

/// From the usual distance between neighbours to the diagonal of the extent. `None` if there is only one position.
pub(super) fn length_bounds(data: &[Point]) -> Option<[f64; 2]> {
    let nearest = |&a: &Point| {
        let squares = data.iter().map(|&b| squared_distance(a, b));
        squares.filter(|&square| square > 1e-24).reduce(f64::min)
    };
    let mut squares: Vec<f64> = data.iter().filter_map(nearest).collect();
    squares.sort_by(f64::total_cmp);
    let extent = Domain::around(data.iter().copied());
    Some([squares.get(squares.len() / 4)?.sqrt(), libm::hypot(extent.width(), extent.height())])
}

/// The values lie in [−1, 1], and the mean is kept there.
fn trial(kind: KernelKind, sites: &[Site], at: [f64; 2]) -> Trial {
    let kernel = Kernel { kind, signal_variance: 1.0, length_scale: exp(at[0]), time_scale: None };
    let prior = Prior { kernel, mean: 0.0 };
    let ratio = exp(at[1]);
    let mut factor = Factor::default();
    let mut log_determinant = 0.0;
    for (place, site) in sites.iter().enumerate() {
        let sample = Sample { at: site.at, value: site.mean, noise: ratio / site.count as f64, step: 0, agent: 0 };
        let mut covariances: Vec<f64> =
            sites[..place].iter().map(|earlier| squared_distance(earlier.at, site.at)).collect();
        correlate_in_space(&kernel, &mut covariances);
        log_determinant -= 2.0 * log(factor.extend(&prior, &sample, covariances.into_iter()).1);
    }
    // This leaves L⁻¹1 in `ones`, and gives 1ᵀK⁻¹y.
    let mut ones = vec![1.0; sites.len()];
    let weighted = factor.predict(&prior, &mut ones).0;
    let mean = (weighted / ones.iter().map(|one| one * one).sum::<f64>()).clamp(-1.0, 1.0);
    let residuals = factor.whitened.iter().zip(&ones).map(|(value, one)| (value - mean * one).powi(2));
    let (count, scatter) =
        sites.iter().fold((0, 0.0), |(count, scatter), site| (count + site.count, scatter + site.scatter));
    let signal = (residuals.sum::<f64>() + scatter / ratio) / count as f64;
    Trial {
        at,
        misfit: count as f64 * log(signal) + log_determinant + (count - sites.len()) as f64 * at[1],
        mean,
        signal,
    }
}
