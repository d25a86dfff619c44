//! Edits to the network.

use lidgpr::{
    Scenario,
    unstable::{
        network::{Network, graph::Graph, radio::Event, weights::Weights},
        scenario::ScenarioSpec,
    },
};
use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Shape {
    None,
    Line,
    Ring,
    Star,
    Complete,
    /// Two phases: a ring, then opposite pairs.
    Paper,
}

impl Shape {
    pub(super) fn graph(self, agents: usize) -> Graph {
        Graph::from_fn(agents, |i, j| match self {
            Self::None => false,
            Self::Line => i.abs_diff(j) == 1,
            Self::Ring | Self::Paper => [1, agents - 1].contains(&i.abs_diff(j)),
            Self::Star => i == 0 || j == 0,
            Self::Complete => true,
        })
    }
}

fn matrix(weights: &Weights) -> Vec<Vec<f64>> {
    let agents = 0..weights.own.len();
    agents.clone().map(|i| agents.clone().map(|j| weights.get(i, j)).collect()).collect()
}

/// A ready shape stands for the whole cycle, so that "none" really means no links.
pub fn reshape(spec: &mut ScenarioSpec, shape: Shape) {
    let agents = spec.agents.len();
    spec.network = match (shape, Scenario::preset("paper")) {
        (Shape::Paper, Ok(paper)) if paper.agents.len() == agents => paper.network.clone(),
        (Shape::Paper, _) => {
            let opposites = Graph::from_fn(agents, |i, j| i.abs_diff(j) == agents.div_ceil(2));
            Network::from_graphs(&[shape.graph(agents), opposites])
        }
        _ => Network::from_graphs(&[shape.graph(agents)]),
    };
}

/// Changes one phase, whose weights are then derived. Weights given for other phases stay.
pub fn change(spec: &mut ScenarioSpec, phase: usize, change: impl FnOnce(&mut Graph)) {
    let mut graphs = spec.network.graphs(spec.agents.len());
    let before = graphs[phase].clone();
    change(&mut graphs[phase]);
    if graphs[phase] == before {
        return;
    }
    if let Network::Matrices { phases } = &mut spec.network {
        phases[phase] = matrix(&Weights::derive(&graphs[phase]));
        if phases_with_given_weights(spec) > 0 {
            return;
        }
    }
    spec.network = Network::from_graphs(&graphs);
}

/// How many phases have weights that their links alone would not give.
pub fn phases_with_given_weights(spec: &ScenarioSpec) -> usize {
    let Network::Matrices { phases } = &spec.network else { return 0 };
    let graphs = spec.network.graphs(spec.agents.len());
    phases.iter().zip(&graphs).filter(|(given, graph)| **given != matrix(&Weights::derive(graph))).count()
}

pub fn add_phase(spec: &mut ScenarioSpec) {
    match &mut spec.network {
        Network::Matrices { phases } => phases.push(matrix(&Weights::derive(&Graph::empty(spec.agents.len())))),
        Network::Links { phases } => phases.push(Default::default()),
        Network::Range { .. } | Network::Recorded { .. } => {}
    }
}

pub fn remove_phase(spec: &mut ScenarioSpec, phase: usize) {
    match &mut spec.network {
        Network::Matrices { phases } => drop(phases.remove(phase)),
        Network::Links { phases } => drop(phases.remove(phase)),
        Network::Range { .. } | Network::Recorded { .. } => {}
    }
}

/// A second event on the same link or agent at the same step replaces the first.
pub fn add_event(spec: &mut ScenarioSpec, event: Event) {
    let subject = |mut event: Event| {
        let (step, agents) = event.parts();
        agents.sort_by(Ord::cmp);
        (*step, agents.to_vec())
    };
    spec.events.retain(|&earlier| subject(earlier) != subject(event));
    spec.events.push(event);
}

/// An event in words, without its step.
pub fn describe(scenario: &Scenario, event: Event) -> String {
    let pair = |[a, b]: [usize; 2]| format!("{}–{}", scenario.agent_name(a), scenario.agent_name(b));
    match event {
        Event::Cut { link, .. } => format!("Cut {}", pair(link)),
        Event::Mend { link, .. } => format!("Mend {}", pair(link)),
        Event::Link { link, .. } => format!("Link {}", pair(link)),
        Event::Silence { agent, .. } => format!("{} goes silent", scenario.agent_name(agent)),
        Event::Return { agent, .. } => format!("{} returns", scenario.agent_name(agent)),
    }
}
