//! Finds wild readings and faulty sensors in a whole record, by the [measures](crate::gp::screening::measures) that
//! agents screen with.
//!
//! A residual is judged against the other residuals, not against the noise that a hypothesis claims. So a rough
//! hypothesis is enough, and no fit is needed first, which the faults would spoil.

use super::neighbourhood::{Hypothesis, Neighbourhoods};
use crate::{
    gp::{
        Prior, Sample,
        kernel::{Kernel, KernelKind},
        screening::measures::{MEDIAN, NINTH_DECILE, WILD, own_variance, quantile, stands_alone, usual_deviation},
    },
    world::{distance, grid::Domain},
};
use std::collections::{BTreeMap, BTreeSet};

/// Fewer samples cannot show what is usual.
const FEW: usize = 20;
/// How many samples from all through the record are predicted.
const TRIALS: usize = 300;
/// In a longer record, the readings that jump the most are tried too, this many at a time.
const BATCH: usize = 100;
/// The share of a wild reading's neighbours that may be wild too.
const SPARED: f64 = 0.125;
/// The rise in log likelihood that marks an author. Chance gives it once in 16,000.
const EVIDENCE: f64 = 8.0;
/// A faulty author's squared residuals are also at least this many times the others'.
const WORSE: f64 = 4.0;
/// Or they scatter this many times as much, which counts as at most so many draws.
const NOISIER: f64 = 16.0;
const SCATTER_DRAWS: usize = 8;
/// Readings in one of this many cells along each side count as one piece of evidence.
const CELLS: f64 = 6.0;

/// An agent whose readings disagree with those of the others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Suspect {
    pub agent: u32,
    /// The mean of its readings less what the others predict.
    pub bias: f64,
    /// The root mean square of the same.
    pub error: f64,
    /// The noise variance at which its readings do no harm, though its errors last.
    pub noise: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Suspects {
    /// The worst first.
    pub authors: Vec<Suspect>,
    /// The places of the wild readings of the other authors, in rising order.
    pub readings: Vec<usize>,
}

impl Suspects {
    /// The samples that are not suspect.
    pub fn sound(&self, samples: &[Sample]) -> Vec<Sample> {
        let is_sound = |(index, sample): &(usize, &Sample)| {
            self.readings.binary_search(index).is_err() && self.authors.iter().all(|own| own.agent != sample.agent)
        };
        samples.iter().enumerate().filter(is_sound).map(|(_, sample)| *sample).collect()
    }
}

/// Screens samples that are in order of step, under whichever rough hypothesis predicts them best.
pub fn screen(samples: &[Sample]) -> Suspects {
    let hypotheses = &rough_hypotheses(samples);
    if samples.len() < FEW || hypotheses.is_empty() {
        return Suspects::default();
    }
    let record = Neighbourhoods::new(samples);
    let wild = wild_readings(&record, hypotheses);
    let authors = faulty_authors(&record, hypotheses, &wild);
    let is_alone = |&index: &usize| authors.iter().all(|own| own.agent != samples[index].agent);
    Suspects { readings: wild.into_iter().filter(is_alone).collect(), authors }
}

/// Short to very long scales, in space and in time. There are none if most values are equal, as on dry days, since
/// all the rest would then look wild.
fn rough_hypotheses(samples: &[Sample]) -> Vec<Hypothesis> {
    let Some((first, last)) = samples.first().zip(samples.last()) else { return Vec::new() };
    let [low, mean, high] = [0.25, 0.5, 0.75].map(|share| quantile(samples.iter().map(|sample| sample.value), share));
    let span = Domain::around(samples.iter().map(|sample| sample.at)).span();
    let signal_variance = (high - low).powi(2);
    if signal_variance < 1e-28 || span < 1e-11 {
        return Vec::new();
    }
    let duration = f64::from(last.step - first.step);
    let time_scales = [None, Some(3.0), Some(duration / 4.0)].into_iter().take(if duration > 0.0 { 3 } else { 1 });
    let hypothesis = |length: f64, time_scale| {
        let kernel = Kernel { kind: KernelKind::Matern32, signal_variance, length_scale: length * span, time_scale };
        Hypothesis { prior: Prior { kernel, mean }, noise: 0.02 * signal_variance }
    };
    time_scales.flat_map(|time| [0.08, 0.3, 1.0, 20.0].map(|length| hypothesis(length, time))).collect()
}

/// A sample, and the samples that it is predicted from, by their places.
struct Trial {
    target: usize,
    given: Vec<usize>,
}

impl Trial {
    /// The residual, and the same in the hypothesis's deviations. It takes only the given samples that are `trusted`.
    fn residual(&self, samples: &[Sample], hypothesis: &Hypothesis, trusted: impl Fn(usize) -> bool) -> (f64, f64) {
        let given = self.given.iter().copied().filter(|&index| trusted(index));
        let group: Vec<Sample> = given.chain([self.target]).map(|index| samples[index]).collect();
        let (residual, variance) = hypothesis.residual(&group);
        (residual, residual / variance.sqrt())
    }

    fn stands_alone(&self, samples: &[Sample], residual: f64) -> bool {
        let gap = |index: usize| (samples[self.target].value - samples[index].value) / residual;
        stands_alone(self.given.iter().copied().map(gap), SPARED)
    }
}

/// By the square roots of the residuals' sizes, in which a few large ones have little say.
fn most_apt(samples: &[Sample], hypotheses: &[Hypothesis], trials: &[Trial]) -> Hypothesis {
    let misfit = |hypothesis: &Hypothesis| -> f64 {
        let some = trials.iter().step_by(1 + trials.len() / 150);
        some.map(|trial| trial.residual(samples, hypothesis, |_| true).0.abs().sqrt()).sum()
    };
    let misfits = hypotheses.iter().map(|hypothesis| (misfit(hypothesis), *hypothesis));
    misfits.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(hypotheses[0], |best| best.1)
}

/// The twentieth of the samples that differ the most from their author's previous and next, the worst first.
fn jumps(record: &Neighbourhoods) -> Vec<usize> {
    let samples = record.samples;
    let mut latest: Vec<Option<usize>> = vec![None; record.counts.len()];
    let mut jumps = vec![f64::INFINITY; samples.len()];
    for (index, sample) in samples.iter().enumerate() {
        if let Some(previous) = latest[sample.agent as usize].replace(index) {
            jumps[index] = (sample.value - samples[previous].value).abs();
            jumps[previous] = jumps[previous].min(jumps[index]);
        }
    }
    let least = quantile(jumps.iter().copied(), 0.95);
    let mut places: Vec<usize> = (0..samples.len()).filter(|&index| jumps[index] >= least).collect();
    places.sort_by(|&a, &b| jumps[b].total_cmp(&jumps[a]));
    places
}

fn wild_readings(record: &Neighbourhoods, hypotheses: &[Hypothesis]) -> BTreeSet<usize> {
    let samples = record.samples;
    let trial = |target: usize| Trial { target, given: record.around(target, |_| true) };
    let usual: Vec<Trial> = record.spread(TRIALS).into_iter().map(trial).collect();
    let hypothesis = most_apt(samples, hypotheses, &usual);
    let scores = |doubted: &BTreeSet<usize>| -> Vec<f64> {
        let sound = usual.iter().filter(|trial| !doubted.contains(&trial.target));
        sound.map(|trial| trial.residual(samples, &hypothesis, |index| !doubted.contains(&index)).1.abs()).collect()
    };
    let at_first = usual_deviation(scores(&BTreeSet::new()).into_iter(), MEDIAN);
    let is_doubtful = |trial: &Trial| {
        let (residual, score) = trial.residual(samples, &hypothesis, |_| true);
        score.abs() > 0.5 * WILD * at_first && trial.stands_alone(samples, residual)
    };
    let mut doubted: BTreeSet<usize> =
        usual.iter().filter(|trial| is_doubtful(trial)).map(|trial| trial.target).collect();
    for batch in jumps(record).chunks(BATCH).take_while(|_| samples.len() > TRIALS) {
        let found: Vec<usize> = batch.iter().copied().filter(|&target| is_doubtful(&trial(target))).collect();
        doubted.extend(&found);
        if 4 * found.len() < 3 * BATCH {
            break;
        }
    }
    if doubted.is_empty() || 8 * doubted.len() > samples.len() {
        return BTreeSet::new();
    }
    // A wild reading spoils its neighbours' residuals, so all are worked out again without the doubted ones.
    let sound = scores(&doubted);
    if sound.is_empty() {
        return BTreeSet::new();
    }
    let least = WILD * usual_deviation(sound.iter().copied(), NINTH_DECILE);
    let score = |target: usize| trial(target).residual(samples, &hypothesis, |index| !doubted.contains(&index)).1.abs();
    let wild: Vec<(usize, f64)> =
        doubted.iter().map(|&target| (target, score(target))).filter(|own| own.1 > least).collect();
    // Real data has long tails. They count as wild only if they would add a half to the squared error of all the rest.
    let rest = samples.len() as f64 * sound.iter().map(|score| score * score).sum::<f64>() / sound.len() as f64;
    let matter = 2.0 * wild.iter().map(|(_, score)| score * score).sum::<f64>() > rest;
    wild.into_iter().filter(|_| matter).map(|(target, _)| target).collect()
}

/// One author's residuals, as the others predict its readings.
#[derive(Default)]
struct Tally {
    /// Each residual, and the same in deviations.
    residuals: Vec<(f64, f64)>,
    cells: BTreeSet<[i64; 2]>,
}

impl Tally {
    fn mean(&self, of: impl Fn(f64, f64) -> f64) -> f64 {
        self.residuals.iter().map(|&(residual, score)| of(residual, score)).sum::<f64>() / self.residuals.len() as f64
    }

    fn misfit(&self) -> f64 {
        self.mean(|_, score| score * score)
    }

    /// How many independent draws the residuals are worth. A station's are one, as its place may simply be odd.
    fn draws(&self) -> f64 {
        self.cells.len() as f64
    }

    /// The variance of the scores about their own mean, and how many draws that rests on.
    fn scatter(&self) -> (f64, f64) {
        let mean = self.mean(|_, score| score);
        (self.mean(|_, score| (score - mean).powi(2)), (self.residuals.len() - 1).min(SCATTER_DRAWS) as f64)
    }

    /// The rise in log likelihood from giving this author a variance of its own: for its whole error, or for the part
    /// of it that does not last.
    fn evidence<'a>(&self, others: impl Iterator<Item = &'a Self> + Clone) -> f64 {
        let whole = |tally: &Self| (tally.misfit(), tally.draws());
        let lasting = own_variance(whole(self), others.clone().map(whole), WORSE);
        lasting.max(own_variance(self.scatter(), others.map(Self::scatter), NOISIER))
    }
}

/// The worst authors are set aside one by one, so that one cannot hide another. All up to the last that stands out
/// from the rest are faulty.
fn faulty_authors(record: &Neighbourhoods, hypotheses: &[Hypothesis], wild: &BTreeSet<usize>) -> Vec<Suspect> {
    let samples = record.samples;
    let authors = record.counts.iter().filter(|&&count| count > 1).count();
    if authors < 3 {
        return Vec::new();
    }
    let trial = |target: usize| {
        let given =
            record.around(target, |index| samples[index].agent != samples[target].agent && !wild.contains(&index));
        // Ground that only one agent has covered may simply be rougher than the rest.
        let is_near = |&index: &usize| distance(samples[index].at, samples[target].at) < 0.1 * record.extent.span();
        (record.is_station(samples[target].agent) || given.iter().any(is_near)).then_some(Trial { target, given })
    };
    let targets = record.spread(TRIALS.max(4 * authors)).into_iter().filter(|target| !wild.contains(target));
    let trials: Vec<Trial> = targets.filter_map(trial).collect();
    let hypothesis = most_apt(samples, hypotheses, &trials);
    let tallies = |aside: &[u32]| {
        let mut tallies = BTreeMap::<u32, Tally>::new();
        for trial in &trials {
            let Sample { at, agent, .. } = samples[trial.target];
            let tally = tallies.entry(agent).or_default();
            tally.residuals.push(trial.residual(samples, &hypothesis, |index| !aside.contains(&samples[index].agent)));
            let start = record.ranges[agent as usize].at([0.0; 2]);
            tally.cells.insert([0, 1].map(|axis| (CELLS * (at[axis] - start[axis]) / record.extent.span()) as i64));
        }
        tallies
    };
    let mut aside = Vec::new();
    let mut faulty = Vec::new();
    let mut now = tallies(&aside);
    for _ in 0..(authors / 3).min(4) {
        let left = now.iter().filter(|(agent, _)| !aside.contains(*agent));
        let Some((&worst, _)) = left.max_by(|a, b| a.1.misfit().total_cmp(&b.1.misfit())) else { break };
        aside.push(worst);
        now = tallies(&aside);
        let others = now.iter().filter(|(agent, _)| !aside.contains(*agent)).map(|(_, tally)| tally);
        let is_faulty = |agent: &&u32| now[*agent].evidence(others.clone()) > EVIDENCE;
        if others.clone().count() >= 2 && is_faulty(&&worst) {
            faulty = aside.iter().filter(is_faulty).map(|&agent| suspect(agent, &now[&agent], record)).collect();
        }
    }
    faulty
}

fn suspect(agent: u32, tally: &Tally, record: &Neighbourhoods) -> Suspect {
    let square = tally.mean(|residual, _| residual * residual);
    let repeats = record.counts[agent as usize] as f64 / tally.draws();
    Suspect { agent, bias: tally.mean(|residual, _| residual), error: square.sqrt(), noise: square * repeats }
}
