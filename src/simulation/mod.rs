//! Steps a scenario, scores it, and seeks in time.

pub mod baselines;
mod checkpoint;
pub mod context;
pub mod drift;
mod incremental;
pub mod metrics;
pub mod playback;
pub mod probe;
pub mod record;
mod robot;
#[cfg(test)]
mod tests;
pub mod timeline;

use crate::{
    agent::{Agent, Beliefs, consensus::Distributed},
    gp::{Prediction, Sample, nearest::Nearest},
    network::{flooding, radio::Recent, weights::Weights},
    scenario::Scenario,
    world::{Point, path::Path},
};
use context::RunContext;
use incremental::IncrementalScorer;
use robot::Robot;
use std::sync::Arc;

/// A scenario being played, one step at a time.
///
/// ```
/// # fn main() -> Result<(), lidgpr::Error> {
/// let scenario = lidgpr::Scenario::preset("paper")?;
/// let mut simulation = lidgpr::Simulation::new(&scenario);
/// while simulation.advance() {}
///
/// let beliefs = simulation.beliefs(0).unwrap();
/// let total = |map: &[f64]| map.iter().sum::<f64>();
/// assert!(total(&beliefs.fused.variance) < total(&beliefs.local.variance));
/// # Ok(()) }
/// ```
#[derive(Clone)]
pub struct Simulation {
    pub(crate) context: Arc<RunContext>,
    step: usize,
    robots: Vec<Robot>,
    pub(crate) agents: Vec<Agent>,
    pub(crate) positions: Vec<Point>,
    /// The samples of the latest step.
    pub(crate) samples: Vec<Sample>,
    /// A(t−1): the weights that the latest step used.
    pub(crate) weights: Option<Arc<Weights>>,
    /// The numbers that each agent has sent so far, counted once for each listener.
    pub(crate) sent: Vec<u64>,
    /// The most rounds that maximum consensus on σ_f² has taken, and whether it ever failed to finish.
    pub(crate) tuning_rounds: (usize, bool),
    central: Option<Nearest>,
    /// Another run whose positions and samples this one copies.
    guide: Option<Box<Simulation>>,
    recent: Recent,
    audiences: Vec<usize>,
    scorers: Vec<IncrementalScorer>,
}

impl Simulation {
    /// The run at step 0, where every agent believes the prior.
    pub fn new(scenario: &Scenario) -> Self {
        Self::on(RunContext::new(scenario))
    }

    pub(crate) fn on(context: Arc<RunContext>) -> Self {
        let count = context.scenario.agents.len();
        let robots: Vec<Robot> = (0..count).map(|index| Robot::new(&context.scenario, index)).collect();
        Self {
            step: 0,
            agents: (0..count).map(|index| Agent::new(&context.config, index)).collect(),
            positions: robots.iter().map(Robot::position).collect(),
            samples: Vec::with_capacity(count),
            weights: None,
            sent: vec![0; count],
            tuning_rounds: (0, false),
            central: None,
            guide: None,
            recent: Recent::new(),
            audiences: vec![0; count],
            scorers: vec![IncrementalScorer::default(); count],
            robots,
            context,
        }
    }

    /// Also keeps the central nearest baseline. Call it at step 0.
    pub(crate) fn with_central_nearest(mut self) -> Self {
        self.central = Some(Nearest::new(self.context.grid().clone(), self.context.config.prior));
        self
    }

    /// Takes the same samples as a run on `other`, which has the same agents. Only explorers would differ otherwise.
    pub(crate) fn with_samples_of(mut self, other: &Arc<RunContext>) -> Self {
        let explores = other.scenario.agents.iter().any(|agent| matches!(agent.path, Path::Explorer { .. }));
        self.guide = explores.then(|| Box::new(Self::on(other.clone())));
        self
    }

    /// The number of steps taken.
    pub fn step(&self) -> usize {
        self.step
    }

    /// Takes one step. Returns `false`, and does nothing, at the end of the run.
    pub fn advance(&mut self) -> bool {
        self.advance_with(&mut |_, _, _| {})
    }

    /// Hands each agent, with its place, to `then` as soon as it has taken the step, while its state is in the cache.
    fn advance_with(&mut self, then: &mut dyn FnMut(usize, &mut Agent, &mut IncrementalScorer)) -> bool {
        if self.step >= self.context.scenario.steps {
            return false;
        }
        let weights = self.deliver();
        let cycle = self.context.scenario.tuning.online_signal_variance.then(|| self.cycle());
        self.step += 1;
        self.samples.clear();
        if let Some(guide) = &mut self.guide {
            guide.advance();
        }
        if let Some(cycle) = &cycle {
            (0..self.agents.len()).for_each(|index| self.sample(index));
            let outcome = flooding::maximum(cycle, self.agents.iter().map(Agent::proposed_signal_variance).collect());
            self.agents.iter_mut().zip(outcome.values).for_each(|(agent, unified)| agent.retune(unified));
            self.tuning_rounds = (self.tuning_rounds.0.max(outcome.rounds), self.tuning_rounds.1 || !outcome.finished);
        }
        // The order changes no result. Going back and forth starts each step with the agents that are still in the cache.
        for turn in 0..self.agents.len() {
            let index = if self.step.is_multiple_of(2) { turn } else { self.agents.len() - 1 - turn };
            if cycle.is_none() {
                self.sample(index);
            }
            self.agents[index].close_step();
            then(index, &mut self.agents[index], &mut self.scorers[index]);
        }
        if self.samples.first().map(Sample::rank) > self.samples.last().map(Sample::rank) {
            self.samples.reverse();
        }
        if let Some(central) = &mut self.central {
            self.samples.iter().for_each(|&sample| _ = central.learn(sample));
        }
        self.weights = Some(weights);
        true
    }

    /// Passes on the messages of the step just ended.
    fn deliver(&mut self) -> Arc<Weights> {
        let schedule = &self.context.schedule;
        let weights = schedule.weights(schedule.phase(self.step), self.step, &self.positions, &mut self.recent);
        schedule.audiences(self.step, &self.positions, &weights, &mut self.audiences);
        for (listener, heard) in weights.heard.iter().enumerate() {
            self.sent[listener] += (self.audiences[listener] * self.agents[listener].message().numbers()) as u64;
            let (before, rest) = self.agents.split_at_mut(listener);
            let (agent, after) = rest.split_at_mut(1);
            let speaker = |index: usize| before.get(index).unwrap_or_else(|| &after[index - listener - 1]);
            let messages = heard.iter().map(|&(index, weight)| (speaker(index).message(), weight));
            agent[0].hear(messages, Some(weights.own[listener]));
        }
        weights
    }

    /// Moves one agent, and has it learn what it reads.
    fn sample(&mut self, index: usize) {
        let (context, scenario, agent) = (&self.context, &self.context.scenario, &mut self.agents[index]);
        let (at, value) = if let Some(guide) = &self.guide {
            let taken = guide.samples.iter().find(|taken| taken.agent as usize == index);
            (guide.positions[index], taken.map(|taken| taken.value))
        } else {
            let (robot, path) = (&mut self.robots[index], &scenario.agents[index].path);
            let goal = |from, heading| agent.goal(from, heading, |point| context.is_scored(point));
            let value = robot.advance(path, self.step, &scenario.domain, context.truth.as_deref(), goal);
            (robot.position(), value)
        };
        self.positions[index] = at;
        self.samples.extend(value.map(|value| agent.learn(at, value)));
    }

    /// The weights of every phase under the present conditions, starting with the phase in force.
    pub(crate) fn cycle(&mut self) -> Vec<Arc<Weights>> {
        let mut cycle = self.context.schedule.cycle(self.step, &self.positions, &mut self.recent);
        cycle.rotate_left(self.context.schedule.phase(self.step));
        cycle
    }

    /// An agent's maps at this step, or `None` if there is no such agent.
    pub fn beliefs(&mut self, agent: usize) -> Option<Beliefs<'_>> {
        self.agents.get_mut(agent).map(Agent::predict)
    }

    /// An agent's consensus estimate at the shared points. Relay has none.
    pub fn distributed(&self, agent: usize) -> Option<Distributed> {
        self.agents.get(agent)?.distributed()
    }

    /// The true field at the test points, with NaN where it is masked. `None` where only logs exist.
    pub fn truth(&self) -> Option<&[f64]> {
        self.context.truth.as_ref().map(|truth| &truth.values[..])
    }

    pub(crate) fn central_nearest(&self) -> Option<&Prediction> {
        self.central.as_ref().map(Nearest::prediction)
    }
}
