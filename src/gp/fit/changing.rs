//! The fit of a field that changes, and the test of whether it does.
//!
//! The likelihood is Vecchia's: a product, over some of the samples, of each one's density given a few earlier ones.
//! The mean is the samples' own, and σ_f² has a closed form, so the search is over ℓ, g = σ²/σ_f² and τ.

use super::{
    conditioning::{Group, groups},
    holdout::{Holdout, Part},
    neighbourhood::Hypothesis,
    search::descend,
    space::{Fitted, NOISE_RATIO, length_bounds},
};
use crate::{
    gp::{
        Prior, Sample,
        kernel::{Kernel, KernelKind},
    },
    words::rounded,
    world::Point,
};
use libm::{exp, log};

/// Fewer samples cannot show a change.
const FEW: usize = 30;
/// Up to this many, the whole search for a change is quick. With more, a few probes must first show a sign of one.
const QUICK: usize = 300;
/// The fall in −2 ln L that counts as evidence. Chance gives it to one parameter once in 16,000 fits.
const EVIDENCE: f64 = 16.0;
/// The shortest τ in steps, and the longest as a multiple of the record's length.
const TIME_SCALES: [f64; 2] = [0.1, 100.0];
/// With this many agents, the others say enough about a place to fit to.
const TEAM: usize = 8;

/// A cycle that all stations share has a length scale up to this many times beyond the usual bound.
const SHARED: f64 = 20.0;

/// ln ℓ, ln g and ln τ. An infinite τ is a static field.
type Place = [f64; 3];

#[derive(Clone, Copy)]
struct Candidate {
    kind: KernelKind,
    at: Place,
    /// −2 ln L, but for a constant.
    misfit: f64,
}

/// Samples with their values scaled to a mean of 0 and a variance of 1, in order of step.
pub struct Record {
    samples: Vec<Sample>,
    groups: Vec<Group>,
    mean: f64,
    variance: f64,
    bounds: [[f64; 2]; 3],
}

impl Record {
    /// `None` if the samples are too few, or share one value, one place or one step.
    pub fn new(samples: &[Sample]) -> Option<Self> {
        let mut samples = samples.to_vec();
        samples.sort_by_key(Sample::rank);
        let count = samples.len() as f64;
        let duration = f64::from(samples.last()?.step - samples[0].step);
        let mean = samples.iter().map(|sample| sample.value).sum::<f64>() / count;
        let variance = samples.iter().map(|sample| (sample.value - mean).powi(2)).sum::<f64>() / count;
        if samples.len() < FEW || duration == 0.0 || variance <= (1e-12 * mean).powi(2).max(1e-28) {
            return None;
        }
        samples.iter_mut().for_each(|sample| sample.value = (sample.value - mean) / variance.sqrt());
        let mut places: Vec<Point> = samples.iter().map(|sample| sample.at).collect();
        places.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        places.dedup();
        let [shortest, longest] =
            length_bounds(&places.iter().copied().step_by(places.len().div_ceil(300)).collect::<Vec<_>>())?;
        // Weather that moves a whole network at once has a length scale beyond the network's size.
        let bounds = [[shortest / 2.0, 5.0 * longest], NOISE_RATIO, [TIME_SCALES[0], TIME_SCALES[1] * duration]];
        Some(Self {
            groups: groups(&samples, false),
            samples,
            mean,
            variance,
            bounds: bounds.map(|range| range.map(log)),
        })
    }

    fn middle(&self) -> Place {
        [self.bounds[0][1] - 3.0, -3.0, self.bounds[2][1] - 6.5]
    }

    fn best(&self, groups: &[Group], kind: KernelKind, start: Place) -> Candidate {
        best_within(self.bounds, groups, kind, start)
    }

    /// The most likely fit of a changing field, if that is clearly better than any static one.
    ///
    /// Along one track, roughness and change look alike. So a static field may have the rougher kernel too.
    pub fn if_changing(&self, kinds: &[KernelKind]) -> Option<Fitted> {
        let [length, ratio, _] = self.middle();
        let [shortest, longest] = self.bounds[2];
        let still = |kind| self.best(&self.groups, kind, [length, ratio, f64::INFINITY]);
        let first = still(*kinds.first()?);
        // A static fit takes a swing of the whole field for noise, so a long, quiet field is probed too.
        let shapes = [[first.at[0], first.at[1]], [self.bounds[0][1] - 1.0, ratio], [self.bounds[0][1], 2.0 * ratio]];
        let times = (0..=6).map(|k| longest + (shortest - longest) * f64::from(k) / 7.0);
        let mut probes = times.flat_map(|time| shapes.map(|[length, ratio]| [length, ratio, time]));
        if self.groups.len() > QUICK && probes.all(|at| likelihood(&self.groups, first.kind, at).0 > first.misfit - 2.0)
        {
            return None;
        }
        let others = kinds[1..].iter().map(|&kind| still(kind));
        let best_static = others.fold(first, |best, other| if other.misfit < best.misfit { other } else { best });
        let changing = self.best_of(kinds)?;
        // The longest τ is as good as static, unless a large σ_f² lets it explain most of what looked like noise.
        let moves = changing.at[2] < longest - 1.0 || 4.0 * self.noise(changing) < self.noise(best_static);
        (changing.misfit < best_static.misfit - EVIDENCE && moves).then(|| self.settled(changing))
    }

    fn noise(&self, Candidate { kind, at, .. }: Candidate) -> f64 {
        exp(at[1]) * likelihood(&self.groups, kind, at).1
    }

    fn best_of(&self, kinds: &[KernelKind]) -> Option<Candidate> {
        kinds
            .iter()
            .map(|&kind| self.best(&self.groups, kind, self.middle()))
            .min_by(|a, b| a.misfit.total_cmp(&b.misfit))
    }

    /// The most likely prior, with τ, and the noise. `None` without kinds.
    pub fn most_likely(&self, kinds: &[KernelKind]) -> Option<Fitted> {
        self.best_of(kinds).map(|best| self.settled(best))
    }

    /// The fit like `known`, static or changing, that is most likely for half of the samples that `holdout` leaves out.
    pub fn best_for(&self, holdout: &Holdout, known: &Fitted) -> Fitted {
        let scaled = |sample: &Sample| Sample { value: (sample.value - self.mean) / self.variance.sqrt(), ..*sample };
        let mut groups: Vec<Group> =
            holdout.groups.iter().step_by(2).map(|group| group.iter().map(scaled).collect()).collect();
        // Predictions from neighbours say little of σ_f², so some samples are also predicted from nothing.
        let alone: Vec<Group> = groups.iter().step_by(4).map(|group| group[group.len() - 1..].to_vec()).collect();
        groups.extend(alone);
        let kernel = known.prior.kernel;
        let mut bounds = self.bounds;
        bounds[0][1] += kernel.time_scale.map_or(0.0, |_| log(SHARED));
        let start = [bounds[0][1] - 2.0, -2.0, kernel.time_scale.map_or(f64::INFINITY, log)];
        let mut best = best_within(bounds, &groups, kernel.kind, start);
        // What this fit calls noise is a station's lasting error, which no averaging over time removes. With τ ≤ σ_f²/σ²,
        // a map follows the latest readings and does not lag behind them.
        if holdout.part == Part::Station && best.at[2].is_finite() {
            best.at[2] = best.at[2].min(-best.at[1]);
        }
        self.fitted(&groups, best)
    }

    /// A sensor's own bias lasts, which looks like a field that is known exactly and changes slowly. Yet the map is
    /// wanted where no sensor is. So if predicting each agent from the others alone calls for another fit, that wins.
    fn settled(&self, best: Candidate) -> Fitted {
        let kind = best.kind;
        let mut agents: Vec<u32> = self.samples.iter().map(|sample| sample.agent).collect();
        agents.sort_unstable();
        agents.dedup();
        if agents.len() >= TEAM {
            let apart = groups(&self.samples, true);
            let other = self.best(&apart, kind, best.at);
            if other.misfit < likelihood(&apart, kind, best.at).0 - EVIDENCE {
                return self.fitted(&apart, other);
            }
        }
        self.fitted(&self.groups, best)
    }

    fn fitted(&self, groups: &[Group], Candidate { kind, at, .. }: Candidate) -> Fitted {
        let signal = likelihood(groups, kind, at).1;
        let [length, ratio, time] = at.map(exp);
        let signal_variance = rounded(signal * self.variance, 4).clamp(1e-30, 1e30);
        let length_scale = rounded(length, 4).clamp(1e-12, 1e12);
        let kernel =
            Kernel { kind, signal_variance, length_scale, time_scale: time.is_finite().then(|| rounded(time, 3)) };
        let digits = 5.0 + libm::log10((self.mean.abs() / self.variance.sqrt()).max(1.0)).floor();
        let prior = Prior { kernel, mean: rounded(self.mean, digits as usize) };
        Fitted { prior, noise: rounded(ratio * signal_variance, 4).min(1e30), caveat: None }
    }
}

/// The search is over static fits if `start` is one.
fn best_within(bounds: [[f64; 2]; 3], groups: &[Group], kind: KernelKind, start: Place) -> Candidate {
    let misfit = |at: Place| likelihood(groups, kind, at).0;
    let (at, misfit) = if start[2].is_finite() {
        descend(bounds, start, misfit)
    } else {
        let still = |[length, ratio]: [f64; 2]| [length, ratio, f64::INFINITY];
        let (at, misfit) = descend([bounds[0], bounds[1]], [start[0], start[1]], |at| misfit(still(at)));
        (still(at), misfit)
    };
    Candidate { kind, at, misfit }
}

/// −2 ln L but for a constant, and the best σ_f².
fn likelihood(groups: &[Group], kind: KernelKind, at: Place) -> (f64, f64) {
    let time_scale = at[2].is_finite().then(|| exp(at[2]));
    let kernel = Kernel { kind, signal_variance: 1.0, length_scale: exp(at[0]), time_scale };
    let hypothesis = Hypothesis { prior: Prior { kernel, mean: 0.0 }, noise: exp(at[1]) };
    let mut squares = 0.0;
    let mut log_variances = 0.0;
    for (residual, variance) in groups.iter().map(|group| hypothesis.residual(group)) {
        squares += residual * residual / variance;
        log_variances += log(variance);
    }
    let signal = (squares / groups.len() as f64).max(1e-30);
    (groups.len() as f64 * log(signal) + log_variances, signal)
}
