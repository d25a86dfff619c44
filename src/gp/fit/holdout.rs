//! Tests a fit on whole stations or stretches of track that are left out in turn.
//!
//! Leaving out single samples would not do: a sensor's error lasts, so its own next reading predicts it too well.

use super::{
    conditioning::Group,
    neighbourhood::{Hypothesis, Neighbourhoods},
};
use crate::gp::Sample;

/// How many samples are predicted.
const TRIALS: usize = 400;
/// Fewer samples give no figure worth having.
const FEW: usize = 20;
/// A small team's tracks are cut into at least this many stretches in all.
const STRETCHES: usize = 12;

/// What is left out at a time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Station,
    Track,
    Stretch,
    Point,
}

/// How well a fit predicts what was left out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Check {
    pub part: Part,
    /// The root mean square error.
    pub error: f64,
    /// That of the others' mean, at the same step or over the whole record, whichever is better.
    pub error_of_average: f64,
    /// The share of the predictions that lie below zero.
    pub negative: f64,
}

impl Check {
    /// By more than the few per cent that chance gives.
    pub fn beats_average(&self) -> bool {
        self.error < 0.95 * self.error_of_average
    }
}

pub struct Holdout {
    pub part: Part,
    pub(super) groups: Vec<Group>,
    error_of_average: f64,
}

/// The part that each sample belongs to, counted from 0.
fn parts(record: &Neighbourhoods) -> (Part, Vec<usize>) {
    let samples = record.samples;
    let agents: Vec<u32> = (0..record.counts.len() as u32).filter(|&agent| record.counts[agent as usize] > 0).collect();
    if samples[0].rank() == samples[samples.len() - 1].rank() {
        let places = samples.chunk_by(|a, b| a.at == b.at).enumerate();
        return (Part::Point, places.flat_map(|(part, same)| std::iter::repeat_n(part, same.len())).collect());
    }
    let cuts = STRETCHES.div_ceil(agents.len());
    let mut seen = vec![0; record.counts.len()];
    let part = |sample: &Sample| {
        let agent = sample.agent as usize;
        let stretch = if record.is_station(sample.agent) { 0 } else { cuts * seen[agent] / record.counts[agent] };
        seen[agent] += 1;
        cuts * agent + stretch
    };
    let kind = match cuts {
        _ if agents.iter().all(|&agent| record.is_station(agent)) => Part::Station,
        1 => Part::Track,
        _ => Part::Stretch,
    };
    (kind, samples.iter().map(part).collect())
}

fn root_mean_square(errors: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = errors.len() as f64;
    (errors.map(|error| error * error).sum::<f64>() / count).sqrt()
}

impl Holdout {
    /// `samples` are in order of step. `None` if they are too few, or all of one part.
    pub fn new(samples: &[Sample]) -> Option<Self> {
        let record = (samples.len() >= FEW).then(|| Neighbourhoods::new(samples))?;
        let (part, parts) = parts(&record);
        let mut sums = vec![[0.0; 2]; parts.iter().max()? + 1];
        parts
            .iter()
            .zip(samples)
            .for_each(|(&part, sample)| sums[part] = [sums[part][0] + sample.value, sums[part][1] + 1.0]);
        if sums.iter().filter(|sum| sum[1] > 0.0).count() < 2 {
            return None;
        }
        let total: f64 = sums.iter().map(|sum| sum[0]).sum();
        let overall =
            |target: usize| (total - sums[parts[target]][0]) / (samples.len() as f64 - sums[parts[target]][1]);
        let at_step = |target: usize| {
            let step = samples[target].step;
            let same =
                samples.partition_point(|other| other.step < step)..samples.partition_point(|other| other.step <= step);
            let others = same.take_while(|_| part != Part::Point).filter(|&other| parts[other] != parts[target]);
            let [sum, count] = others.fold([0.0; 2], |[sum, count], other| [sum + samples[other].value, count + 1.0]);
            if count > 0.0 { sum / count } else { overall(target) }
        };
        let targets = record.spread(TRIALS);
        let error = |average: &dyn Fn(usize) -> f64| {
            root_mean_square(targets.iter().map(|&target| samples[target].value - average(target)))
        };
        // A track's error runs on past the ends of a stretch, so the steps next to the target are left out too.
        let duration = samples[samples.len() - 1].step - samples[0].step;
        let margin = duration / (STRETCHES as u32 + 4);
        let group = |&target: &usize| {
            let own = samples[target];
            let is_apart = |other: Sample| {
                part == Part::Point || other.agent != own.agent || other.step.abs_diff(own.step) > margin
            };
            let given = record.around(target, |index| parts[index] != parts[target] && is_apart(samples[index]));
            given.into_iter().chain([target]).map(|index| samples[index]).collect()
        };
        Some(Self {
            part,
            groups: targets.iter().map(group).collect(),
            error_of_average: error(&overall).min(error(&at_step)),
        })
    }

    pub fn check(&self, hypothesis: &Hypothesis) -> Check {
        let outcome = |group: &Group| (group[group.len() - 1].value, hypothesis.residual(group).0);
        let outcomes: Vec<(f64, f64)> = self.groups.iter().map(outcome).collect();
        let negative = outcomes.iter().filter(|(value, residual)| value < residual).count();
        Check {
            part: self.part,
            error: root_mean_square(outcomes.iter().map(|outcome| outcome.1)),
            error_of_average: self.error_of_average,
            negative: negative as f64 / outcomes.len() as f64,
        }
    }
}
