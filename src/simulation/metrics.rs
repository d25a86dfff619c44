//! How good a map is.

use super::{Simulation, stage::Stage};
use crate::{gp::Prediction, world::path::Path};
use serde::Serialize;
use std::f64::consts::TAU;

/// The half-width of a 95% interval, in standard deviations.
pub const Z_95: f64 = 1.959963984540054;

/// Means over the scored test points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Score {
    /// Squared error. Where there is no true field, that of the samples so far, each scored before it was learned.
    pub error: f64,
    pub variance: f64,
}

impl Score {
    /// The error is NaN where there is no true field.
    pub fn of(prediction: &Prediction, stage: &Stage) -> Self {
        let Some(truth) = &stage.truth else {
            let variance = prediction.variance.iter().sum::<f64>() / prediction.variance.len() as f64;
            return Self { error: f64::NAN, variance };
        };
        let (error, variance) = if truth.scored == truth.values.len() {
            sums(prediction, &truth.values, |_| true)
        } else {
            sums(prediction, &truth.values, |value| !value.is_nan())
        };
        Self { error: error / truth.scored as f64, variance: variance / truth.scored as f64 }
    }

    pub fn mean(scores: impl Iterator<Item = Self>) -> Self {
        let (error, variance, count) =
            scores.fold((0.0, 0.0, 0.0), |(e, v, n), s| (e + s.error, v + s.variance, n + 1.0));
        Self { error: error / count, variance: variance / count }
    }
}

/// Sums in four lanes, which the compiler may keep in SIMD registers without changing the result.
#[inline]
fn sums(prediction: &Prediction, truth: &[f64], counts: impl Fn(f64) -> bool) -> (f64, f64) {
    let (mut errors, mut variances) = ([0.0; 4], [0.0; 4]);
    let mut add = |lane: usize, mean: f64, variance: f64, truth: f64| {
        errors[lane] += if counts(truth) { (mean - truth) * (mean - truth) } else { 0.0 };
        variances[lane] += if counts(truth) { variance } else { 0.0 };
    };
    let [m, v, t] = [&prediction.mean[..], &prediction.variance, truth].map(<[f64]>::as_chunks::<4>);
    for ((mean, variance), truth) in m.0.iter().zip(v.0).zip(t.0) {
        (0..4).for_each(|lane| add(lane, mean[lane], variance[lane], truth[lane]));
    }
    (0..t.1.len()).for_each(|lane| add(lane, m.1[lane], v.1[lane], t.1[lane]));
    (errors.iter().sum(), variances.iter().sum())
}

/// Whether a map's uncertainty is honest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Honesty {
    /// The share of test points whose true value lies in the 95% interval.
    pub coverage: f64,
    /// The mean negative log predictive density of the true field.
    pub nlpd: f64,
}

impl Honesty {
    pub fn of(prediction: &Prediction, stage: &Stage) -> Option<Self> {
        let truth = stage.truth.as_ref()?;
        let (mut covered, mut nlpd) = (0.0, 0.0);
        for ((mean, variance), value) in prediction.mean.iter().zip(&prediction.variance).zip(&truth.values) {
            if !value.is_nan() {
                let surprise = (mean - value) * (mean - value) / variance;
                covered += f64::from(surprise <= Z_95 * Z_95);
                nlpd += 0.5 * (libm::log(TAU * variance) + surprise);
            }
        }
        Some(Self { coverage: covered / truth.scored as f64, nlpd: nlpd / truth.scored as f64 })
    }
}

/// Scores one series of maps. It must be given every step in turn, from step 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scorer {
    /// Without a true field: the squared errors of the logged samples so far, and their count.
    total: f64,
    count: f64,
}

impl Scorer {
    pub fn score(&mut self, prediction: &Prediction, stage: &Stage, step: usize) -> Score {
        let mut score = Score::of(prediction, stage);
        if stage.truth.is_none() {
            score.error = self.total / self.count;
            // Everyone's next samples: an agent's own lie beside its last, where talking cannot help.
            for agent in &stage.scenario.agents {
                if let Path::Log { samples } = &agent.path
                    && let Some(&Some([x, y, value])) = samples.get(step)
                {
                    self.total += (stage.grid().interpolate(&prediction.mean, [x, y]) - value).powi(2);
                    self.count += 1.0;
                }
            }
        }
        score
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct AgentScore {
    pub alone: Score,
    pub fused: Score,
}

/// A [`Scorer`] for both maps of every agent.
#[derive(Clone, Debug, Default)]
pub struct TeamScorer(Vec<[Scorer; 2]>);

impl TeamScorer {
    /// Appends each agent's score at the simulation's step.
    pub fn score(&mut self, simulation: &mut Simulation, scores: &mut Vec<AgentScore>) {
        self.0.resize(simulation.agents.len(), Default::default());
        let (stage, step) = (&simulation.stage, simulation.step);
        scores.extend(simulation.agents.iter_mut().zip(&mut self.0).map(|(agent, [alone, fused])| {
            let beliefs = agent.predict();
            AgentScore {
                alone: alone.score(beliefs.local, stage, step),
                fused: fused.score(beliefs.fused, stage, step),
            }
        }));
    }
}
