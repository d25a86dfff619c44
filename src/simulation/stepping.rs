//! One step of a run: messages are delivered, robots move and sample, and each agent makes its next message.

use super::{context::RunContext, exchange::Exchange, restart, robot::Robot};
use crate::{
    agent::{Agent, Beliefs},
    gp::{Local, Model, Prediction, Sample},
    methods::fuser::Distributed,
    network::{flooding, weights::Weights},
    parallel,
    scenario::Scenario,
    world::{Point, path::Path},
};
use std::sync::{Arc, OnceLock};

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
    #[doc(hidden)]
    pub context: Arc<RunContext>,
    pub(super) step: usize,
    pub(super) robots: Vec<Robot>,
    #[doc(hidden)]
    pub agents: Vec<Agent>,
    #[doc(hidden)]
    pub positions: Vec<Point>,
    /// The samples of the latest step.
    #[doc(hidden)]
    pub samples: Vec<Sample>,
    /// A(t−1): the weights that the latest exchange used.
    #[doc(hidden)]
    pub weights: Option<Arc<Weights>>,
    /// The numbers that each agent has sent so far, counted once for each listener.
    #[doc(hidden)]
    pub sent: Vec<u64>,
    /// The most rounds that maximum consensus on σ_f² has taken, and whether it ever failed to finish.
    #[doc(hidden)]
    pub tuning_rounds: (usize, bool),
    pub(super) central: Option<Model>,
    /// Another run whose positions and samples this one copies.
    pub(super) guide: Option<Box<Simulation>>,
    pub(super) exchange: Exchange,
    /// A moving field at this step, once it has been asked for.
    pub(super) field: OnceLock<Vec<f64>>,
    pub(super) in_parallel: bool,
}

/// One agent's part of a step, which no other agent's touches.
struct Turn<'a, T> {
    index: usize,
    agent: &'a mut Agent,
    robot: &'a mut Robot,
    slot: &'a mut T,
}

impl Simulation {
    /// The run at step 0, where every agent believes the prior.
    pub fn new(scenario: &Scenario) -> Self {
        Self::on(RunContext::new(scenario))
    }

    pub(crate) fn on(context: Arc<RunContext>) -> Self {
        let scenario = &context.scenario;
        let count = context.scenario.agents.len();
        let robots: Vec<Robot> = (0..count).map(|index| Robot::new(scenario, index)).collect();
        Self {
            step: 0,
            agents: Agent::team(scenario.method, &context.config, 0..count),
            positions: robots.iter().map(Robot::position).collect(),
            samples: Vec::with_capacity(count),
            weights: None,
            sent: vec![0; count],
            tuning_rounds: (0, false),
            central: None,
            guide: None,
            exchange: Exchange::new(count, scenario.radio.budget),
            field: OnceLock::new(),
            in_parallel: false,
            robots,
            context,
        }
    }

    /// Also keeps the central nearest baseline. Call it at step 0.
    pub(crate) fn with_central_nearest(mut self) -> Self {
        self.central = Some(Model::new(Local::Nearest {}, self.context.grid(), self.context.config.prior));
        self
    }

    /// Takes the same samples as a run on `other`, which has the same agents. Only explorers would differ otherwise.
    pub(crate) fn with_samples_of(mut self, other: &Arc<RunContext>) -> Self {
        let explores = other.scenario.agents.iter().any(|agent| matches!(agent.path, Path::Explorer { .. }));
        self.guide = explores.then(|| Box::new(Self::on(other.clone())));
        self
    }

    /// Spreads the agents over the processor's cores, where a step is long enough to gain by it. No result changes.
    pub(crate) fn in_parallel(mut self) -> Self {
        let agents = self.agents.len();
        self.in_parallel = parallel::cores() > 1 && agents > 1 && agents * self.context.grid().len() >= 4096;
        self
    }

    /// The number of steps taken.
    pub fn step(&self) -> usize {
        self.step
    }

    /// Takes one step. Returns `false`, and does nothing, at the end of the run.
    pub fn advance(&mut self) -> bool {
        self.advance_with(&mut vec![(); self.agents.len()], &|_, ()| {})
    }

    /// Hands each agent with its slot to `then` as soon as it has taken the step, while its state is in the cache.
    pub(super) fn advance_with<T: Send>(
        &mut self,
        slots: &mut [T],
        then: &(dyn Fn(&mut Agent, &mut T) + Sync),
    ) -> bool {
        let context = self.context.clone();
        let scenario = &context.scenario;
        let rounds = context.scenario.rounds;
        if self.step >= scenario.steps {
            return false;
        }
        restart::apply(&context, self.step, &mut self.agents);
        let links = self.exchange.open(&context.schedule, self.step, &self.positions, &self.agents);
        let cycle = scenario.tuning.online_signal_variance.then(|| self.cycle());
        self.step = self.step + 1;
        self.field = OnceLock::new();
        let mut guide = self.guide.take();
        guide.iter_mut().for_each(|guide| _ = guide.advance());
        let step = self.step;
        let sample = |turn: &mut Turn<T>| take_sample(&context, guide.as_deref(), step, turn);
        for round in 0..rounds {
            let weights = self.exchange.collect(&links, &mut self.agents, &mut self.sent);
            let finish = |mut turn: Turn<T>| {
                if round == 0 && cycle.is_none() {
                    sample(&mut turn);
                }
                if round == 0 {
                    turn.agent.close_step()
                } else {
                    turn.agent.close_round()
                }
                if round + 1 == rounds {
                    then(turn.agent, turn.slot);
                }
            };
            if let Some(cycle) = cycle.as_ref().filter(|_| round == 0) {
                self.deliver_then(&weights, slots, &|mut turn| sample(&mut turn));
                self.agree_on_signal_variance(cycle);
                self.for_each_agent(slots, &finish);
            } else {
                self.deliver_then(&weights, slots, &finish);
            }
            self.weights = Some(weights);
        }
        self.guide = guide;
        self.gather_samples();
        true
    }

    fn for_each_agent<T: Send>(&mut self, slots: &mut [T], work: &(dyn Fn(Turn<T>) + Sync)) {
        let parts = self.agents.iter_mut().zip(&mut self.robots).zip(slots).enumerate();
        let turns = parts.map(|(index, ((agent, robot), slot))| Turn { index, agent, robot, slot });
        parallel::for_each(self.in_parallel, turns, work);
    }

    /// Delivers the collected messages, and then does each agent's `work`. The order changes no result.
    fn deliver_then<T: Send>(&mut self, weights: &Weights, slots: &mut [T], work: &(dyn Fn(Turn<T>) + Sync)) {
        let Self { agents, robots, exchange, .. } = self;
        if self.in_parallel {
            parallel::for_each(true, agents.iter_mut().enumerate(), |(k, agent)| exchange.deliver(weights, k, agent));
            agents.iter_mut().enumerate().for_each(|(k, agent)| exchange.give_back(k, agent));
            return self.for_each_agent(slots, work);
        }
        // An agent works as soon as its last listener has heard it, while what it heard itself is still in the cache.
        let speakers = |listener: usize| weights.heard[listener].iter().map(|heard| heard.0).chain([listener]);
        let mut listeners_left = vec![0; agents.len()];
        (0..agents.len()).flat_map(speakers).for_each(|speaker| listeners_left[speaker] += 1);
        for place in 0..agents.len() {
            // Going back and forth starts each step with the agents that are still in the cache.
            let listener = if self.step.is_multiple_of(2) { place } else { agents.len() - 1 - place };
            exchange.deliver(weights, listener, &mut agents[listener]);
            for index in speakers(listener) {
                listeners_left[index] -= 1;
                if listeners_left[index] == 0 {
                    exchange.give_back(index, &mut agents[index]);
                    work(Turn { index, agent: &mut agents[index], robot: &mut robots[index], slot: &mut slots[index] });
                }
            }
        }
    }

    fn agree_on_signal_variance(&mut self, cycle: &[Arc<Weights>]) {
        let outcome = flooding::maximum(cycle, self.agents.iter().map(Agent::proposed_signal_variance).collect());
        self.agents.iter_mut().zip(outcome.values).for_each(|(agent, unified)| agent.retune(unified));
        self.tuning_rounds = (self.tuning_rounds.0.max(outcome.rounds), self.tuning_rounds.1 || !outcome.finished);
    }

    fn gather_samples(&mut self) {
        match &self.guide {
            Some(guide) => self.positions.clone_from(&guide.positions),
            None => self.positions.iter_mut().zip(&self.robots).for_each(|(at, robot)| *at = robot.position()),
        }
        self.samples.clear();
        self.samples.extend(self.robots.iter().filter_map(|robot| robot.sample));
        if let Some(central) = &mut self.central {
            central.set_step(self.step as u32);
            self.samples.iter().for_each(|&sample| _ = central.learn(sample));
        }
    }

    /// The weights of every phase under the present conditions, starting with the phase in force.
    #[doc(hidden)]
    pub fn cycle(&mut self) -> Vec<Arc<Weights>> {
        let mut cycle = self.context.schedule.cycle(self.step, &self.positions, &mut self.exchange.recent);
        cycle.rotate_left(self.context.schedule.phase(self.step));
        cycle
    }

    /// An agent's maps at this step, or `None` if there is no such agent.
    pub fn beliefs(&mut self, agent: usize) -> Option<Beliefs<'_>> {
        self.agents.get_mut(agent).map(Agent::predict)
    }

    /// An agent's consensus estimate at the shared points, which only LiDGPR has.
    pub fn distributed(&self, agent: usize) -> Option<Distributed> {
        self.agents.get(agent)?.distributed()
    }

    /// The true field now at the test points, with NaN where it is masked. `None` where only logs exist.
    pub fn truth(&self) -> Option<&[f64]> {
        let truth = self.context.truth.as_ref()?;
        Some(if truth.moves() { self.field.get_or_init(|| truth.values_at(self.step).into()) } else { &truth.values })
    }

    #[doc(hidden)]
    pub fn central_nearest(&mut self) -> Option<&Prediction> {
        self.central.as_mut().map(Model::predict)
    }
}

/// Moves one robot, and has its agent learn what it reads.
fn take_sample<T>(context: &RunContext, guide: Option<&Simulation>, step: usize, turn: &mut Turn<T>) {
    let scenario = &context.scenario;
    let Turn { index, agent, robot, .. } = turn;
    let reading = if let Some(guide) = guide {
        guide.robots[*index].sample.map(|sample| (sample.at, sample.value))
    } else {
        let goal = |from, heading| agent.goal(from, heading, |point| context.is_scored(point));
        let value =
            robot.advance(&scenario.agents[*index].path, step, &scenario.domain, context.truth.as_deref(), goal);
        value.map(|value| (robot.position(), value))
    };
    robot.sample = reading.map(|(at, value)| agent.learn(at, value));
}
