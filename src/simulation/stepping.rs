//! One step of a run: messages are delivered, robots move and sample, and each agent makes its next message.

use super::{
    context::RunContext,
    exchange::{Exchange, StepLinks, message_sizes},
    metrics::Scoreboard,
    restart,
    robot::Robot,
};
use crate::{
    agent::Agent,
    error::Result,
    gp::{Local, Model, Prediction, Sample},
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
/// simulation.run()?;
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
    /// The links of the step, while it has exchanges left.
    pub(super) links: Option<StepLinks>,
    /// The weights of each exchange that the latest step has made.
    pub(super) exchanged: Vec<Arc<Weights>>,
    /// The largest distance of any reading from μ₀.
    pub(super) farthest_reading: f64,
    pub(super) scoreboard: Scoreboard,
    /// A moving field at this step, once it has been asked for.
    pub(super) field: OnceLock<Vec<f64>>,
    pub(super) in_parallel: bool,
}

/// What a caller does with each agent, and with that agent's slot, at the end of a step.
type Then<'a, T> = &'a (dyn Fn(&mut Agent, &mut T) + Sync);

/// One agent's part of a step, which no other agent's touches.
struct Part<'a, T> {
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
            links: None,
            exchanged: Vec::new(),
            farthest_reading: 0.0,
            scoreboard: Scoreboard::default(),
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
    /// It needs the `threads` feature, and does nothing without it.
    pub fn in_parallel(mut self) -> Self {
        let agents = self.agents.len();
        self.in_parallel = parallel::cores() > 1 && agents > 1 && agents * self.context.grid().len() >= 4096;
        self
    }

    /// The number of steps taken.
    pub fn step(&self) -> usize {
        self.step
    }

    /// Takes one step. Returns `false`, and does nothing, at the end of the run or once [`Self::check_method`] fails.
    pub fn advance(&mut self) -> bool {
        self.check_method().is_ok() && self.advance_with(&mut vec![(); self.agents.len()], &|_, ()| {})
    }

    /// Takes all the steps that are left. It fails only if a [`CustomMethod`](crate::CustomMethod) does.
    pub fn run(&mut self) -> Result<()> {
        while self.advance() {}
        self.check_method()
    }

    /// Fails if a hook of a [`CustomMethod`](crate::CustomMethod) has, for any agent. A built-in method never fails.
    pub fn check_method(&self) -> Result<()> {
        self.agents.iter().try_for_each(Agent::check_method)
    }

    pub(super) fn is_over(&self) -> bool {
        self.links.is_none() && self.step >= self.context.scenario.steps
    }

    /// Hands each agent with its slot to `then` as soon as it has taken the step, on the thread that took it.
    pub(super) fn advance_with<T: Send>(&mut self, slots: &mut [T], then: Then<T>) -> bool {
        if self.is_over() {
            return false;
        }
        self.exchange_with(&[], slots, then);
        while self.links.is_some() {
            self.exchange_with(&[], slots, then);
        }
        true
    }

    /// Makes one exchange, and returns its weights. A step's first exchange also moves the robots and takes the samples,
    /// and its last calls `then`. `outside` has the numbers that each agent sends beside its method's message, if any.
    pub(super) fn exchange_with<T: Send>(&mut self, outside: &[usize], slots: &mut [T], then: Then<T>) -> Arc<Weights> {
        let context = self.context.clone();
        let is_first = self.links.is_none();
        let tunes = is_first && context.scenario.tuning.online_signal_variance;
        let cycle = tunes.then(|| self.cycle());
        let links = self.links.take().unwrap_or_else(|| self.begin_step(outside));
        let weights = self.deliver(&links, outside);
        let is_last = self.exchanged.len() == context.scenario.rounds;
        self.links = (!is_last).then_some(links);

        let guide = self.guide.take();
        let step = self.step;
        if let Some(cycle) = cycle {
            // All must have their samples before they can agree on σ_f², and must agree before they send.
            self.for_each_agent(slots, &|mut part| take_sample(&context, guide.as_deref(), step, &mut part));
            self.agree_on_signal_variance(&cycle);
        }
        self.for_each_agent(slots, &|mut part| {
            if is_first && !tunes {
                take_sample(&context, guide.as_deref(), step, &mut part);
            }
            if is_first {
                part.agent.close_step();
            } else {
                part.agent.close_round();
            }
            if is_last {
                then(part.agent, part.slot);
            }
        });
        self.guide = guide;
        if is_first {
            self.gather_samples();
        }
        weights
    }

    /// Moves the clock on, and returns the links for the messages that were made before it moved.
    fn begin_step(&mut self, outside: &[usize]) -> StepLinks {
        restart::apply(&self.context, self.step, &mut self.agents);
        let sizes = message_sizes(&self.agents, outside);
        let links = self.exchange.open(&self.context.schedule, self.step, &self.positions, &sizes);
        self.step += 1;
        self.field = OnceLock::new();
        self.exchanged.clear();
        if let Some(guide) = &mut self.guide {
            guide.advance();
        }
        links
    }

    fn for_each_agent<T: Send>(&mut self, slots: &mut [T], work: &(dyn Fn(Part<T>) + Sync)) {
        let parts = self.agents.iter_mut().zip(&mut self.robots).zip(slots).enumerate();
        let turns = parts.map(|(index, ((agent, robot), slot))| Part { index, agent, robot, slot });
        parallel::for_each(self.in_parallel, turns, work);
    }

    /// Has every agent hear its neighbours' messages, and returns the weights that they were heard by.
    fn deliver(&mut self, links: &StepLinks, outside: &[usize]) -> Arc<Weights> {
        let Self { agents, exchange, sent, .. } = self;
        let sizes = message_sizes(agents, outside);
        let weights = exchange.collect(links, agents, &sizes, sent);
        let listeners = agents.iter_mut().enumerate();
        parallel::for_each(self.in_parallel, listeners, |(listener, agent)| {
            exchange.deliver(&weights, listener, agent)
        });
        agents.iter_mut().enumerate().for_each(|(speaker, agent)| exchange.give_back(speaker, agent));
        self.exchanged.push(weights.clone());
        self.weights = Some(weights.clone());
        weights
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
        let distances = self.samples.iter().map(|sample| (sample.value - self.context.config.prior.mean).abs());
        self.farthest_reading = distances.fold(self.farthest_reading, f64::max);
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

    #[doc(hidden)]
    pub fn central_nearest(&mut self) -> Option<&Prediction> {
        self.central.as_mut().map(Model::predict)
    }
}

/// Moves one robot, and has its agent learn what it reads.
fn take_sample<T>(context: &RunContext, guide: Option<&Simulation>, step: usize, part: &mut Part<T>) {
    let scenario = &context.scenario;
    let Part { index, agent, robot, .. } = part;
    let reading = if let Some(guide) = guide {
        guide.robots[*index].sample.map(|sample| (sample.at, sample.value))
    } else {
        let given = robot.goal.take();
        let goal = |from, heading| given.unwrap_or_else(|| agent.goal(from, heading, |point| context.is_scored(point)));
        let value =
            robot.advance(&scenario.agents[*index].path, step, &scenario.domain, context.truth.as_deref(), goal);
        value.map(|value| (robot.position(), value))
    };
    robot.sample = reading.map(|(at, value)| agent.learn(at, value));
}
