//! Every change that can be made to a scenario.

use super::{
    links::{self, Shape},
    team,
    view::{set_method, shared_by_count},
};
use lidgpr::{
    Error, KernelKind, Local, Method, Scenario,
    unstable::{
        error::Result,
        methods::shared::Shared,
        network::{
            Network,
            radio::{Event, Radio},
        },
        scenario::{ScenarioSpec, Tuning, limits},
        world::{
            Point,
            fault::Fault,
            field::Field,
            grid::{Domain, Grid},
            path::Path,
        },
    },
};
use serde::Deserialize;

/// Agents, phases and events are given by their place in the scenario.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Edit {
    Name(String),
    SignalVariance(f64),
    LengthScale(f64),
    Kernel(KernelKind),
    TimeScale(Option<f64>),
    Rounds(usize),
    PriorMean(f64),
    Local(Local),
    Method(Method),
    Tuning(Tuning),
    LearnKernel(bool),
    ScreenFaults(bool),
    SharedCount(usize),
    SharedPoints(Vec<usize>),
    SpreadShared,
    Grid([usize; 2]),
    Domain(Domain),
    Seed(u64),
    Steps(usize),
    Field(Field),
    AddAgent,
    RemoveAgent(usize),
    Rename(usize, String),
    Noise(usize, f64),
    Fault(usize, Option<Fault>),
    /// The run grows to fit a drawn path.
    Path(usize, Path),
    Shift(usize, Point),
    Shape(Shape),
    /// `link` is `[speaker, listener]`.
    Link {
        phase: usize,
        link: [usize; 2],
        one_way: bool,
    },
    Cut {
        phase: usize,
        link: [usize; 2],
    },
    /// Cuts a link in every phase.
    Unlink([usize; 2]),
    AddPhase,
    RemovePhase(usize),
    Range(f64),
    Network(Network),
    Radio(Radio),
    AddEvent(Event),
    AddEvents(Vec<Event>),
    MoveEvent(usize, usize),
    RemoveEvent(usize),
}

impl Edit {
    /// Whether all that it names exists. A control can report after its scenario has been swapped for another.
    fn fits(&self, scenario: &Scenario) -> bool {
        let has_agents = |agents: &[usize]| agents.iter().all(|&agent| agent < scenario.agents.len());
        let has_phase = |phase: usize| phase < scenario.network.phase_count();
        match *self {
            Self::RemoveAgent(agent)
            | Self::Rename(agent, _)
            | Self::Noise(agent, _)
            | Self::Fault(agent, _)
            | Self::Path(agent, _)
            | Self::Shift(agent, _) => has_agents(&[agent]),
            Self::Link { phase, link, .. } | Self::Cut { phase, link } => has_phase(phase) && has_agents(&link),
            Self::Unlink(link) => has_agents(&link),
            Self::RemovePhase(phase) => has_phase(phase),
            Self::MoveEvent(index, _) | Self::RemoveEvent(index) => index < scenario.events.len(),
            _ => true,
        }
    }

    /// The changed scenario, or why the change makes no sense.
    pub fn apply(self, scenario: &Scenario) -> Result<Scenario> {
        if !self.fits(scenario) {
            return Err(Error::invalid("edit", "what it would change is gone"));
        }
        let mut spec = ScenarioSpec::clone(scenario);
        match self {
            Self::Name(name) => spec.name = name,
            Self::SignalVariance(value) => spec.kernel.signal_variance = value,
            Self::LengthScale(value) => spec.kernel.length_scale = value,
            Self::Kernel(kind) => spec.kernel.kind = kind,
            Self::TimeScale(steps) => spec.kernel.time_scale = steps,
            Self::Rounds(rounds) => spec.rounds = rounds,
            Self::PriorMean(value) => spec.prior_mean = value,
            Self::Local(local) => spec.local = local,
            Self::Method(method) => set_method(&mut spec, method),
            Self::Tuning(tuning) => spec.tuning = tuning,
            Self::LearnKernel(on) => spec.tuning.learn_kernel = on,
            Self::ScreenFaults(on) => spec.tuning.screen_faults = on,
            Self::SharedCount(count) => spec.shared = shared_by_count(count, spec.grid),
            Self::SharedPoints(indices) => spec.shared = Shared::Indices { indices },
            Self::SpreadShared => spec.shared = Shared::Spread { count: spec.shared.count(spec.grid) },
            Self::Grid(size) => regrid(&mut spec, size),
            Self::Domain(domain) => spec.domain = domain,
            Self::Seed(seed) => spec.seed = seed,
            Self::Steps(steps) => spec.steps = steps,
            Self::Field(field) => spec.field = Some(field),
            Self::AddAgent => spec.add_agent(),
            Self::RemoveAgent(agent) => spec.remove_agent(agent),
            Self::Rename(agent, name) => spec.agents[agent].name = name,
            // A study would otherwise draw its own noise over the one just chosen.
            Self::Noise(agent, variance) => (spec.agents[agent].noise_variance, spec.study) = (variance, None),
            Self::Fault(agent, fault) => spec.agents[agent].fault = fault,
            Self::Path(agent, path) => return team::reroute(scenario, agent, path),
            Self::Shift(agent, by) => spec.agents[agent].path = team::shifted(&spec.agents[agent].path, by)?,
            Self::Shape(shape) => links::reshape(&mut spec, shape),
            Self::Link { phase, link: [speaker, listener], one_way } => links::change(&mut spec, phase, |graph| {
                graph.set(listener, speaker, true);
                graph.set(speaker, listener, !one_way);
            }),
            Self::Cut { phase, link } => links::change(&mut spec, phase, |graph| graph.set_both(link, false)),
            Self::Unlink(link) => {
                for phase in 0..spec.network.phase_count() {
                    links::change(&mut spec, phase, |graph| graph.set_both(link, false));
                }
            }
            Self::AddPhase => links::add_phase(&mut spec),
            Self::RemovePhase(phase) => links::remove_phase(&mut spec, phase),
            Self::Range(range) => spec.network = Network::Range { range },
            Self::Network(network) => spec.network = network,
            Self::Radio(radio) => spec.radio = radio,
            Self::AddEvent(event) => links::add_event(&mut spec, event),
            Self::AddEvents(events) => events.into_iter().for_each(|event| links::add_event(&mut spec, event)),
            Self::MoveEvent(index, step) => *spec.events[index].parts().0 = step,
            Self::RemoveEvent(index) => drop(spec.events.remove(index)),
        }
        spec.check()
    }
}

/// Shared points keep their places on the new grid.
fn regrid(spec: &mut ScenarioSpec, size: [usize; 2]) {
    let before = Grid::new(spec.domain, std::mem::replace(&mut spec.grid, size));
    if size.iter().all(|side| (2..=limits::GRID_SIDE).contains(side)) {
        let after = Grid::new(spec.domain, size);
        match &mut spec.shared {
            Shared::Stride { .. } => {}
            Shared::Spread { count } => *count = after.len().min(*count),
            Shared::Indices { indices } => {
                indices.iter_mut().for_each(|index| *index = after.nearest(before.point(*index)));
                indices.sort_by(Ord::cmp);
                indices.dedup();
            }
        }
    }
}
