//! How good a map is.

use super::{
    context::RunContext,
    incremental::{IncrementalScorer, Scratch},
};
use crate::{agent::Agent, gp::Prediction, world::path::Path};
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
    pub fn of(prediction: &Prediction, context: &RunContext) -> Self {
        let Some(truth) = &context.truth else {
            let variance = prediction.variance.iter().sum::<f64>() / prediction.variance.len() as f64;
            return Self { error: f64::NAN, variance };
        };
        let (error, variance) = if truth.scored == truth.values.len() {
            sums(prediction, &truth.values, |term, _| term)
        } else {
            sums(prediction, &truth.values, |term, truth| if truth.is_nan() { 0.0 } else { term })
        };
        Self { error: error / truth.scored as f64, variance: variance / truth.scored as f64 }
    }

    pub fn mean(scores: impl Iterator<Item = Self>) -> Self {
        let (error, variance, count) =
            scores.fold((0.0, 0.0, 0.0), |(e, v, n), s| (e + s.error, v + s.variance, n + 1.0));
        Self { error: error / count, variance: variance / count }
    }
}

/// The sums of squared error and variance. `mask` is given each term with the true value there.
fn sums(prediction: &Prediction, truth: &[f64], mask: impl Fn(f64, f64) -> f64) -> (f64, f64) {
    let errors = lane_sums(&prediction.mean, truth, |mean, truth| mask((mean - truth) * (mean - truth), truth));
    (errors.iter().sum(), lane_sums(&prediction.variance, truth, &mask).iter().sum())
}

/// Eight running sums, which the compiler keeps in SIMD registers without changing the result. It does that well only
/// when it cannot see what becomes of them.
#[inline(never)]
fn lane_sums(map: &[f64], truth: &[f64], term: impl Fn(f64, f64) -> f64) -> [f64; 8] {
    let ((map8, map1), (truth8, truth1)) = (map.as_chunks::<8>(), truth.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (values, truth) in map8.iter().zip(truth8) {
        sums = std::array::from_fn(|lane| sums[lane] + term(values[lane], truth[lane]));
    }
    let rest: f64 = map1.iter().zip(truth1).map(|(&value, &truth)| term(value, truth)).sum();
    sums.map(|sum| sum + rest / 8.0)
}

/// Whether a map's uncertainty is honest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Calibration {
    /// The share of test points whose true value lies in the 95% interval.
    pub coverage: f64,
    /// The mean negative log predictive density of the true field.
    pub nlpd: f64,
}

impl Calibration {
    pub fn of(prediction: &Prediction, context: &RunContext) -> Option<Self> {
        let truth = context.truth.as_ref()?;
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
    pub fn score(&mut self, prediction: &Prediction, context: &RunContext, step: usize) -> Score {
        let mut score = Score::of(prediction, context);
        if context.truth.is_none() {
            score.error = self.total / self.count;
            // Everyone's next samples: an agent's own lie beside its last, where talking cannot help.
            for agent in &context.scenario.agents {
                if let Path::Log { samples } = &agent.path
                    && let Some(&Some([x, y, value])) = samples.get(step)
                {
                    self.total += (context.grid().interpolate(&prediction.mean, [x, y]) - value).powi(2);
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
pub struct TeamScorer {
    scorers: Vec<[Scorer; 2]>,
    /// Room for one fused map.
    map: Prediction,
    scratch: Scratch,
}

impl TeamScorer {
    /// Scores the agent in place `index`.
    pub fn score(
        &mut self,
        context: &RunContext,
        step: usize,
        index: usize,
        agent: &mut Agent,
        scorer: &mut IncrementalScorer,
    ) -> AgentScore {
        if let Some(truth) = &context.truth
            && let Some(parts) = agent.parts()
            && let Some(score) = scorer.score(parts, &context.config, truth, &mut self.scratch)
        {
            return score;
        }
        self.scorers.resize(context.scenario.agents.len(), Default::default());
        let [alone, fused] = &mut self.scorers[index];
        // Reading the local map in order first brings it into the cache for fusion, which jumps about.
        let alone = alone.score(agent.local_map(), context, step);
        AgentScore { alone, fused: fused.score(agent.glance(&mut self.map), context, step) }
    }
}
