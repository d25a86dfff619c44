//! Plays a run and scores its maps. Experiments, studies, sweeps and comparisons all get their figures here.

use crate::{
    error::Result,
    gp::Prediction,
    simulation::{
        Simulation,
        context::RunContext,
        metrics::{AgentScorer, Calibration, FieldNow, Score, Scorer, is_spot_checked},
    },
};
use std::sync::Arc;

/// A clock in milliseconds, which may tick as seldom as once a millisecond.
pub type Clock<'a> = &'a dyn Fn() -> f64;

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// Calibration takes a logarithm at every test point, and so is worked out only on request.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    ErrorAndVariance,
    WithCalibration,
}

/// How good a team's maps are at one step.
pub struct TeamScore {
    /// By agent.
    pub errors: Vec<f64>,
    pub variances: Vec<f64>,
    /// Means over the agents. They are NaN without calibration, or without a true field.
    pub coverage: f64,
    pub nlpd: f64,
}

impl TeamScore {
    fn of(scores: impl Iterator<Item = Score>) -> Self {
        let (errors, variances) = scores.map(|score| (score.error, score.variance)).unzip();
        Self { errors, variances, coverage: f64::NAN, nlpd: f64::NAN }
    }

    pub fn error(&self) -> f64 {
        mean(self.errors.iter().copied())
    }

    pub fn variance(&self) -> f64 {
        mean(self.variances.iter().copied())
    }
}

/// Scores a map for each agent. Without a true field a score builds on those before it, so it needs every step from 0.
#[derive(Default)]
pub struct Judge(Vec<Scorer>);

impl Judge {
    pub fn score(&mut self, maps: &[&Prediction], context: &RunContext, step: usize, detail: Detail) -> TeamScore {
        self.0.resize(maps.len(), Scorer::default());
        let field = FieldNow::of(context, step);
        let scores = maps.iter().zip(&mut self.0);
        let scores = scores.map(|(map, scorer)| scorer.score_against(map, context, step, field.as_ref()));
        let team = TeamScore::of(scores);
        let field = field.filter(|_| detail == Detail::WithCalibration);
        let calibrations: Vec<Calibration> =
            maps.iter().filter_map(|map| Some(Calibration::against(map, field.as_ref()?))).collect();
        let coverage = mean(calibrations.iter().map(|calibration| calibration.coverage));
        let nlpd = mean(calibrations.iter().map(|calibration| calibration.nlpd));
        TeamScore { coverage, nlpd, ..team }
    }
}

pub struct StepScores {
    pub fused: TeamScore,
    /// Of the local maps, for a play that is [`Play::with_alone`].
    pub alone: Option<TeamScore>,
    pub numbers_sent: u64,
}

/// A run that is scored at rising steps.
pub struct Play {
    simulation: Simulation,
    fused: Judge,
    alone: Option<Judge>,
    /// In place of the judges, for a network that is too large for whole maps at every step.
    spot_checks: Vec<AgentScorer>,
    /// The first step that has not been passed or scored.
    next: usize,
    /// Milliseconds for all steps, and for each set of maps.
    stepping: f64,
    predicting: Vec<f64>,
}

impl Play {
    pub fn new(context: Arc<RunContext>) -> Self {
        let simulation = Simulation::on(context);
        Self {
            simulation,
            fused: Judge::default(),
            alone: None,
            spot_checks: Vec::new(),
            next: 0,
            stepping: 0.0,
            predicting: Vec::new(),
        }
    }

    pub fn with_alone(self) -> Self {
        Self { alone: Some(Judge::default()), ..self }
    }

    /// Plays on to `step`, which must be later than any asked for before.
    pub fn score_at(&mut self, step: usize, detail: Detail, now: Clock) -> Result<StepScores> {
        if self.simulation.context.truth.is_none() {
            (self.next..step).for_each(|earlier| _ = self.score_only(earlier, Detail::ErrorAndVariance, now));
        }
        self.next = step + 1;
        let scores = self.score_only(step, detail, now);
        self.simulation.check_method().map(|()| scores)
    }

    /// Those of the step that was scored last. They need whole maps, which spot checks are there to avoid.
    pub fn warnings(&mut self) -> Vec<String> {
        if is_spot_checked(&self.simulation.context) { Vec::new() } else { self.simulation.warnings() }
    }

    /// Many readings of a coarse clock add up to an unbiased total.
    fn score_only(&mut self, step: usize, detail: Detail, now: Clock) -> StepScores {
        let start = now();
        while self.simulation.step() < step && self.simulation.advance() {}
        let stepped = now();
        self.stepping += stepped - start;
        let Simulation { context, agents, sent, .. } = &mut self.simulation;
        let numbers_sent = sent.iter().sum();
        if is_spot_checked(context) {
            self.spot_checks.resize(agents.len(), AgentScorer::default());
            agents
                .iter_mut()
                .zip(&mut self.spot_checks)
                .for_each(|(agent, check)| check.score(agent, context, step, None));
            self.predicting.push(now() - stepped);
            let latest = || self.spot_checks.iter().map(|check| check.latest);
            let alone = self.alone.as_ref().map(|_| TeamScore::of(latest().map(|score| score.alone)));
            return StepScores { fused: TeamScore::of(latest().map(|score| score.fused)), alone, numbers_sent };
        }
        let (locals, fuseds): (Vec<_>, Vec<_>) =
            agents.iter_mut().map(|agent| agent.predict()).map(|maps| (maps.local, maps.fused)).unzip();
        self.predicting.push(now() - stepped);
        StepScores {
            fused: self.fused.score(&fuseds, context, step, detail),
            alone: self.alone.as_mut().map(|alone| alone.score(&locals, context, step, detail)),
            numbers_sent,
        }
    }

    /// For the whole team to take a step and make its maps.
    pub fn milliseconds_a_step(&self) -> f64 {
        // The first maps may have had many steps to catch up with.
        let first = usize::from(self.predicting.len() > 1);
        self.stepping / self.simulation.step() as f64 + mean(self.predicting[first..].iter().copied())
    }
}
