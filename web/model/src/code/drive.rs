//! The engine's side of a program's run. It does for the page what `python/lidgpr/_playthrough.py` does for the package.

use super::{
    outcome::{Cause, Failure},
    wire::{self, Answer, Packet, Reply, Request, garbled},
};
use crate::player::trace::Trace;
use lidgpr::{Error, Method, Scenario, Setup, Simulation, unstable::world::path::Path};

/// Holds a run to a challenge's rules. `()` allows everything.
pub trait Referee {
    fn check_parts(&mut self, _has_method: bool, _has_planner: bool) -> Result<(), Error> {
        Ok(())
    }

    /// Called at step 0 and after each exchange, once the robots' maps are set. `sizes` are those of their messages.
    fn watch(&mut self, _simulation: &mut Simulation, _sizes: &[usize]) -> Result<(), Error> {
        Ok(())
    }
}

impl Referee for () {}

/// Send the packet of [`Self::new`] to the sandbox, and give each answer to [`Self::accept`].
pub struct Drive {
    pub trace: Trace,
    /// It waits until the program has loaded, since that decides its method.
    simulation: Option<Simulation>,
    /// The exchange within the step that comes next.
    round: usize,
}

fn refused(error: Error) -> Failure {
    Failure::new(Cause::Rules, error)
}

impl Drive {
    pub fn new(program: &str, scenario: &Scenario) -> (Self, Packet) {
        let drive = Self { trace: Trace::new(scenario), simulation: None, round: 0 };
        (drive, Packet::of(&Request::Load(program), Vec::new()))
    }

    /// The next request, or `None` at the end of the run.
    pub fn accept(&mut self, packet: &Packet, referee: &mut dyn Referee) -> Result<Option<Packet>, Failure> {
        match (packet.answer()?, &mut self.simulation) {
            (Answer::Loaded { method, planner }, None) => {
                referee.check_parts(method.is_some(), planner.is_some()).map_err(refused)?;
                self.trace.method = method;
                self.trace.planner = planner;
                let simulation = self.simulation.insert(Simulation::new(&played(&self.trace)?));
                Ok(Some(setups(simulation)))
            }
            (Answer::Replies(replies), Some(simulation)) => {
                let has_method = self.trace.method.is_some();
                hand_over(simulation, &replies, packet, has_method)?;
                let sizes: Vec<usize> = replies.iter().map(|reply| reply.numbers).collect();
                referee.watch(simulation, &sizes).map_err(refused)?;
                if simulation.is_between_steps() {
                    self.round = 0;
                    self.trace.note(simulation).map_err(refused)?;
                }
                let Some(turns) = simulation.exchange(&sizes).map_err(refused)? else { return Ok(None) };
                self.round += 1;
                Ok(Some(exchange(simulation, turns, self.round - 1, has_method)))
            }
            _ => Err(garbled()),
        }
    }
}

/// The scenario that the program's classes play.
fn played(trace: &Trace) -> Result<Scenario, Failure> {
    if trace.planner.is_some() && !trace.has_explorers() {
        let advice = "A Planner steers explorers, and this scenario has none. Open a scene that has some, or choose \
                      Explorer for an agent's path in the playground's Settings.";
        return Err(Failure::new(Cause::Rules, advice));
    }
    if trace.method.is_none() {
        return Ok(trace.scenario.clone());
    }
    let external = trace.scenario.with(|spec| {
        spec.method = Method::external();
        spec.restarts.clear();
    });
    external.map_err(refused)
}

fn hand_over(simulation: &mut Simulation, replies: &[Reply], packet: &Packet, has_method: bool) -> Result<(), Failure> {
    let scenario = simulation.scenario().clone();
    if replies.len() != scenario.team_size() {
        return Err(garbled());
    }
    let count = if has_method && simulation.is_between_steps() { replies.len() } else { 0 };
    for (agent, map) in packet.maps(count, scenario.points())?.into_iter().enumerate() {
        simulation.set_map(agent, map).map_err(|_| garbled())?;
    }
    for (agent, reply) in replies.iter().enumerate() {
        reply.goal.map_or(Ok(()), |goal| simulation.steer(agent, goal)).map_err(|_| garbled())?;
    }
    Ok(())
}

fn setups(simulation: &mut Simulation) -> Packet {
    let scenario = simulation.scenario().clone();
    let mut floats = Vec::new();
    let mut setups = Vec::new();
    for (index, agent) in scenario.agents.iter().enumerate() {
        let Some(setup) = simulation.setup(index) else { continue };
        let [x, y] = scenario.axes();
        simulation.beliefs(index).inspect(|beliefs| wire::push_map(&mut floats, beliefs.local));
        setups.push(wire::Setup {
            index,
            team_size: scenario.team_size(),
            steps: scenario.steps,
            rounds: scenario.rounds,
            x,
            y,
            shared: setup.shared().to_vec(),
            noise_variance: setup.noise_variance(),
            prior_mean: setup.prior_mean(),
            kernel: serde_json::to_value(scenario.kernel).unwrap_or_default(),
            budget: setup.budget(),
            speed: if let Path::Explorer { speed, .. } = agent.path { Some(speed) } else { None },
            position: simulation.positions()[index],
        });
    }
    Packet::of(&Request::Start(setups), floats)
}

fn exchange(simulation: &mut Simulation, turns: Vec<lidgpr::Turn>, round: usize, has_method: bool) -> Packet {
    let local = round == 0;
    let fused = !has_method && simulation.is_between_steps();
    let signal_variance = |setup: Setup| setup.kernel([0.0; 2], [0.0; 2]);
    let mut floats = Vec::new();
    let mut plain = Vec::new();
    for (index, turn) in turns.into_iter().enumerate() {
        if let Some(beliefs) = simulation.beliefs(index) {
            let maps = local.then_some(beliefs.local).into_iter().chain(fused.then_some(beliefs.fused));
            maps.for_each(|map| wire::push_map(&mut floats, map));
        }
        plain.push(wire::Turn {
            step: simulation.step(),
            round,
            position: turn.position,
            value: turn.sample.map(|sample| sample.value),
            heard: turn.heard,
            signal_variance: simulation.setup(index).map_or(0.0, signal_variance),
            local,
            fused,
        });
    }
    Packet::of(&Request::Exchange(plain), floats)
}
