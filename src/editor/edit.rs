//! Every change that can be made to a scenario.

use super::{
    links::{self, Shape},
    team,
    view::shared_by_count,
};
use crate::{
    agent::setting::Method,
    error::Result,
    gp::{Local, kernel::KernelKind},
    network::{
        Network,
        radio::{Event, Radio},
    },
    order::Order,
    scenario::{Draft, Scenario, Tuning, limits},
    world::{
        Point,
        field::Field,
        grid::{Domain, Grid},
        path::Path,
        shared::Shared,
    },
};
use serde::Deserialize;

/// Agents, phases and events are given by their place in the scenario, and must exist.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Edit {
    Name(String),
    SignalVariance(f64),
    LengthScale(f64),
    Kernel(KernelKind),
    PriorMean(f64),
    Local(Local),
    Method(Method),
    Tuning(Tuning),
    SharedCount(usize),
    SharedPoints(Vec<usize>),
    Grid([usize; 2]),
    Domain(Domain),
    Seed(u64),
    Steps(usize),
    Field(Field),
    AddAgent,
    RemoveAgent(usize),
    Rename(usize, String),
    Noise(usize, f64),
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
    AddPhase,
    RemovePhase(usize),
    Range(f64),
    Radio(Radio),
    AddEvent(Event),
    MoveEvent(usize, usize),
    RemoveEvent(usize),
}

impl Edit {
    /// The changed scenario, or why the change makes no sense.
    pub fn apply(self, scenario: &Scenario) -> Result<Scenario> {
        let mut draft = Draft::clone(scenario);
        match self {
            Self::Name(name) => draft.name = name,
            Self::SignalVariance(value) => draft.kernel.signal_variance = value,
            Self::LengthScale(value) => draft.kernel.length_scale = value,
            Self::Kernel(kind) => draft.kernel.kind = kind,
            Self::PriorMean(value) => draft.prior_mean = value,
            Self::Local(local) => draft.local = local,
            Self::Method(method) => draft.method = method,
            Self::Tuning(tuning) => draft.tuning = tuning,
            Self::SharedCount(count) => draft.shared = shared_by_count(count, draft.grid),
            Self::SharedPoints(indices) => draft.shared = Shared::Indices { indices },
            Self::Grid(size) => regrid(&mut draft, size),
            Self::Domain(domain) => draft.domain = domain,
            Self::Seed(seed) => draft.seed = seed,
            Self::Steps(steps) => draft.steps = steps,
            Self::Field(field) => draft.field = Some(field),
            Self::AddAgent => team::add(&mut draft),
            Self::RemoveAgent(agent) => team::remove(&mut draft, agent),
            Self::Rename(agent, name) => draft.agents[agent].name = name,
            // A study would otherwise draw its own noise over the one just chosen.
            Self::Noise(agent, variance) => (draft.agents[agent].noise_variance, draft.study) = (variance, None),
            Self::Path(agent, path) => return team::reroute(scenario, agent, path),
            Self::Shift(agent, by) => draft.agents[agent].path = team::shifted(&draft.agents[agent].path, by)?,
            Self::Shape(shape) => links::reshape(&mut draft, shape),
            Self::Link { phase, link: [speaker, listener], one_way } => links::change(&mut draft, phase, |graph| {
                graph.set(listener, speaker, true);
                graph.set(speaker, listener, !one_way);
            }),
            Self::Cut { phase, link } => links::change(&mut draft, phase, |graph| graph.set_both(link, false)),
            Self::AddPhase => links::add_phase(&mut draft),
            Self::RemovePhase(phase) => links::remove_phase(&mut draft, phase),
            Self::Range(range) => draft.network = Network::Range { range },
            Self::Radio(radio) => draft.radio = radio,
            Self::AddEvent(event) => links::add_event(&mut draft, event),
            Self::MoveEvent(index, step) => *draft.events[index].parts().0 = step,
            Self::RemoveEvent(index) => drop(draft.events.remove(index)),
        }
        draft.check()
    }
}

/// Shared points keep their places on the new grid.
fn regrid(draft: &mut Draft, size: [usize; 2]) {
    let before = Grid::new(draft.domain, std::mem::replace(&mut draft.grid, size));
    if size.iter().all(|side| (2..=limits::GRID_SIDE).contains(side)) {
        let after = Grid::new(draft.domain, size);
        match &mut draft.shared {
            Shared::Stride { .. } => {}
            Shared::Spread { count } => *count = after.len().min(*count),
            Shared::Indices { indices } => {
                indices.iter_mut().for_each(|index| *index = after.nearest(before.point(*index)));
                indices.order_by(Ord::cmp);
                indices.dedup();
            }
        }
    }
}
