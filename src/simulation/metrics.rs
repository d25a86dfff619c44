//! How good a map is.

use super::context::RunContext;
use crate::{
    agent::Agent,
    gp::Prediction,
    scoring::score_sums,
    world::{grid::corners, path::Path},
};
use serde::Serialize;
use std::{borrow::Cow, cell::Cell, f64::consts::TAU};

/// The half-width of a 95% interval, in standard deviations.
pub const Z_95: f64 = 1.959963984540054;

/// Above this many agents, logs of a changing field are scored on a part of each map.
const WHOLE_MAPS: usize = 16;
/// That part: the next samples of this many agents, and four times as many test points.
const SPOT_CHECKS: usize = 4;

/// Whether scores are estimates. Every map changes everywhere at every step, and a whole network's would take seconds.
pub fn is_spot_checked(context: &RunContext) -> bool {
    let scenario = &context.scenario;
    context.truth.is_none() && scenario.kernel.time_scale.is_some() && scenario.agents.len() > WHOLE_MAPS
}

/// The true field at one step. A moving one is costly to work out, so all maps of a step should share this.
pub struct FieldNow<'a> {
    /// NaN where masked.
    pub values: Cow<'a, [f64]>,
    scored: usize,
}

impl<'a> FieldNow<'a> {
    pub fn of(context: &'a RunContext, step: usize) -> Option<Self> {
        Self::reusing(context, step, None)
    }

    /// `known` is its values, if they have been worked out already.
    pub fn reusing(context: &'a RunContext, step: usize, known: Option<Vec<f64>>) -> Option<Self> {
        let truth = context.truth.as_ref()?;
        let values = known.map_or_else(|| truth.values_at(step), Cow::Owned);
        let scored = if truth.moves() { values.iter().filter(|value| !value.is_nan()).count() } else { truth.scored };
        Some(Self { values, scored })
    }
}

/// Means over the scored test points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Score {
    /// Squared error. Where there is no true field, that of the samples so far, each scored before it was learned.
    pub error: f64,
    pub variance: f64,
}

impl Score {
    /// Against the field at `step`. The error is NaN where there is no true field.
    pub fn of(prediction: &Prediction, context: &RunContext, step: usize) -> Self {
        Self::against(prediction, FieldNow::of(context, step).as_ref())
    }

    pub fn against(prediction: &Prediction, field: Option<&FieldNow>) -> Self {
        let Some(FieldNow { values, scored }) = field else {
            let variance = prediction.variance.iter().sum::<f64>() / prediction.variance.len() as f64;
            return Self { error: f64::NAN, variance };
        };
        Self::of_sums(score_sums(&prediction.mean, &prediction.variance, values, *scored < values.len()), *scored)
    }

    fn of_sums([error, variance]: [f64; 2], points: usize) -> Self {
        Self { error: error / points as f64, variance: variance / points as f64 }
    }

    pub fn mean(scores: impl Iterator<Item = Self>) -> Self {
        let (error, variance, count) =
            scores.fold((0.0, 0.0, 0.0), |(e, v, n), s| (e + s.error, v + s.variance, n + 1.0));
        Self { error: error / count, variance: variance / count }
    }
}

/// Whether a map's variance matches its error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Calibration {
    /// The share of test points whose true value lies in the 95% interval.
    pub coverage: f64,
    /// The mean negative log predictive density of the true field.
    pub nlpd: f64,
}

impl Calibration {
    pub fn of(prediction: &Prediction, context: &RunContext, step: usize) -> Option<Self> {
        FieldNow::of(context, step).map(|field| Self::against(prediction, &field))
    }

    pub fn against(prediction: &Prediction, truth: &FieldNow) -> Self {
        let mut nlpd = 0.0;
        for (surprise, variance) in surprises(prediction, truth) {
            nlpd += 0.5 * (libm::log(TAU * variance) + surprise);
        }
        Self { coverage: coverage(prediction, truth), nlpd: nlpd / truth.scored as f64 }
    }
}

/// At each scored test point, the squared error over the variance, and the variance.
fn surprises<'a>(prediction: &'a Prediction, truth: &'a FieldNow) -> impl Iterator<Item = (f64, f64)> + 'a {
    let points = prediction.mean.iter().zip(&prediction.variance).zip(&*truth.values);
    let scored = points.filter(|(_, value)| !value.is_nan());
    scored.map(|((mean, &variance), value)| ((mean - value) * (mean - value) / variance, variance))
}

/// The share of test points whose true value lies in the 95% interval.
pub fn coverage(prediction: &Prediction, truth: &FieldNow) -> f64 {
    surprises(prediction, truth).filter(|&(surprise, _)| surprise <= Z_95 * Z_95).count() as f64 / truth.scored as f64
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
        self.score_against(prediction, context, step, FieldNow::of(context, step).as_ref())
    }

    pub fn score_against(
        &mut self,
        prediction: &Prediction,
        context: &RunContext,
        step: usize,
        field: Option<&FieldNow>,
    ) -> Score {
        let mut score = Score::against(prediction, field);
        if field.is_none() {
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

thread_local! {
    /// Room for one fused map, which agents take turns with.
    static SCRATCH: Cell<Prediction> = Cell::default();
}

/// A [`Scorer`] for both maps of one agent.
#[derive(Clone, Copy, Debug, Default)]
pub struct AgentScorer {
    alone: Scorer,
    fused: Scorer,
    /// The score that it gave last.
    pub latest: AgentScore,
}

impl AgentScorer {
    pub fn score(&mut self, agent: &mut Agent, context: &RunContext, step: usize, field: Option<&FieldNow>) {
        if is_spot_checked(context) {
            return self.spot_check(agent, context, step);
        }
        let fixed = context.truth.as_ref().filter(|truth| !truth.moves());
        if let Some(truth) = fixed
            && let Some(sums) = agent.scoring().both(truth)
        {
            let [alone, fused] = sums.map(|sums| Score::of_sums(sums, truth.scored));
            self.latest = AgentScore { alone, fused };
            return;
        }
        let alone = match fixed {
            Some(truth) => Score::of_sums(agent.scoring().local(truth), truth.scored),
            None => self.alone.score_against(agent.local_map(), context, step, field),
        };
        let mut map = SCRATCH.take();
        let fused = self.fused.score_against(agent.glance(&mut map), context, step, field);
        SCRATCH.set(map);
        self.latest = AgentScore { alone, fused };
    }

    /// Samples and test points are taken in turn, so that the team covers them all at each step.
    fn spot_check(&mut self, agent: &mut Agent, context: &RunContext, step: usize) {
        let members = &context.scenario.agents;
        let grid = context.grid();
        let turn = agent.message().from as usize + step;
        let next = members.iter().filter_map(|member| match &member.path {
            Path::Log { samples } => *samples.get(step)?,
            _ => None,
        });
        let next: Vec<[f64; 3]> = next.collect();
        let stride = next.len().div_ceil(SPOT_CHECKS).max(1);
        let samples: Vec<[f64; 3]> = next.into_iter().skip(turn % stride).step_by(stride).collect();
        let stride = (grid.len() / (4 * SPOT_CHECKS)).max(1);
        let spread: Vec<usize> = (turn % stride..grid.len()).step_by(stride).collect();
        let around =
            |&[x, y, _]: &[f64; 3]| corners(context.scenario.grid, grid.domain.shares([x, y])).map(|corner| corner.0);
        let points: Vec<usize> = samples.iter().flat_map(around).chain(spread.iter().copied()).collect();
        let maps = agent.predict_at(&points);
        let [alone, fused] = [(&mut self.alone, maps.local), (&mut self.fused, maps.fused)].map(|(scorer, map)| {
            let variance = spread.iter().map(|&point| map.variance[point]).sum::<f64>() / spread.len() as f64;
            let error = scorer.total / scorer.count;
            for &[x, y, value] in &samples {
                scorer.total += (grid.interpolate(&map.mean, [x, y]) - value).powi(2);
                scorer.count += 1.0;
            }
            Score { error, variance }
        });
        self.latest = AgentScore { alone, fused };
    }
}

/// How good the maps of an agent or a team are at one step. Errors and variances are means over the test points.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Scores {
    /// The squared error of the fused map.
    pub error: f64,
    /// The variance of the fused map.
    pub variance: f64,
    /// The share of test points whose true value lies in the fused map's 95% interval. NaN where only logs exist.
    pub coverage: f64,
    /// The squared error of the local map.
    pub local_error: f64,
    /// The variance of the local map.
    pub local_variance: f64,
    /// The numbers sent so far, counted once for each listener.
    pub numbers_sent: u64,
}

impl Scores {
    pub(super) fn new(AgentScore { alone, fused }: AgentScore, coverage: f64, numbers_sent: u64) -> Self {
        Self {
            error: fused.error,
            variance: fused.variance,
            coverage,
            local_error: alone.error,
            local_variance: alone.variance,
            numbers_sent,
        }
    }

    pub(super) fn of_team(agents: &[Self]) -> Self {
        let mean = |pick: fn(&Self) -> f64| agents.iter().map(pick).sum::<f64>() / agents.len() as f64;
        Self {
            error: mean(|scores| scores.error),
            variance: mean(|scores| scores.variance),
            coverage: mean(|scores| scores.coverage),
            local_error: mean(|scores| scores.local_error),
            local_variance: mean(|scores| scores.local_variance),
            numbers_sent: agents.iter().map(|scores| scores.numbers_sent).sum(),
        }
    }
}

/// A team's scorers, for a caller who may ask twice in one step. Asking again counts no logged sample twice.
#[derive(Clone, Debug, Default)]
pub struct Scoreboard {
    step: Option<usize>,
    /// As they were before that step was first scored, and as they are.
    before: Vec<AgentScorer>,
    scorers: Vec<AgentScorer>,
}

impl Scoreboard {
    pub fn open(&mut self, step: usize, agents: usize) -> &mut [AgentScorer] {
        self.scorers.resize(agents, AgentScorer::default());
        if self.step.replace(step) == Some(step) {
            self.scorers.clone_from(&self.before);
        } else {
            self.before.clone_from(&self.scorers);
        }
        &mut self.scorers
    }
}
