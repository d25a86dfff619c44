//! What the agents have worked out for themselves, in words: their length scales, and whom they suspect.

use super::{maps::Source, run::ShownRun, state::PlayerState};
use crate::editor::{sensor, view::Mode};
use lidgpr::{
    Scenario, Simulation,
    unstable::{
        words::{listed, shortened, significant},
        world::field::Field,
    },
};

/// A summary names at most this many suspects, and this many accusers of each.
const NAMED_SUSPECTS: usize = 3;
const NAMED_ACCUSERS: usize = 4;
const NAME_LETTERS: usize = 12;

/// What lies behind one agent's map.
#[derive(Debug, Default, PartialEq)]
pub struct MapFindings {
    /// Only where the kernel is in question.
    pub length_scale: Option<f64>,
    pub suspects: Vec<usize>,
}

impl MapFindings {
    pub fn of(state: &mut PlayerState, source: Source) -> Self {
        let shows_length = state.view.offers_learning;
        let found = source.agent().zip(simulation_behind(&mut state.run, source)).and_then(|(agent, simulation)| {
            let length_scale = shows_length.then_some(simulation.kernel(agent)?.length_scale);
            Some(Self { length_scale, suspects: simulation.suspects(agent)?.to_vec() })
        });
        found.unwrap_or_default()
    }

    /// Sentences to follow the map's description.
    pub fn describe(&self, scenario: &Scenario) -> String {
        let mut words = String::new();
        if let Some(length) = self.length_scale {
            words += &format!(" Its length scale is {}.", significant(length, 2));
        }
        if !self.suspects.is_empty() {
            words += &format!(" It suspects {}.", names(scenario, &self.suspects));
        }
        words
    }
}

/// A program's maps have none.
pub fn simulation_behind(run: &mut ShownRun, source: Source) -> Option<&Simulation> {
    match source {
        Source::Comparison(_) => Some(&run.comparison()?.shown),
        Source::Together(_) if run.own.is_some() => None,
        _ => Some(&run.main.shown),
    }
}

/// The ℓ that the field was drawn with, if it was drawn with one.
pub fn true_length(scenario: &Scenario) -> Option<f64> {
    match scenario.field.as_ref()? {
        Field::Prior(own) => Some(own.length_scale.unwrap_or(scenario.kernel.length_scale)),
        Field::ChangingPrior { .. } => Some(scenario.kernel.length_scale),
        _ => None,
    }
}

/// The shortest and the longest ℓ in the team.
pub fn length_range(simulation: &Simulation) -> [f64; 2] {
    let lengths = simulation.agents.iter().map(|agent| agent.kernel().length_scale);
    lengths.fold([f64::INFINITY, 0.0], |[least, most], length| [least.min(length), most.max(length)])
}

pub fn lengths(simulation: &Simulation) -> String {
    let [least, most] = length_range(simulation).map(|length| significant(length, 2));
    let theirs =
        if least == most { format!("They use ℓ = {least}") } else { format!("They use ℓ = {least} to {most}") };
    match true_length(&simulation.context.scenario) {
        Some(length) => format!("{theirs}. The field has {}.", significant(length, 2)),
        None => format!("{theirs}."),
    }
}

/// For each agent, those that suspect it. It may be one of them.
pub fn accusers(simulation: &Simulation) -> Vec<Vec<usize>> {
    let mut accusers = vec![Vec::new(); simulation.agents.len()];
    for (accuser, agent) in simulation.agents.iter().enumerate() {
        agent.suspects().iter().for_each(|&suspect| accusers[suspect].push(accuser));
    }
    accusers
}

pub fn names(scenario: &Scenario, agents: &[usize]) -> String {
    listed(agents.iter().map(|&agent| shortened(&scenario.agent_name(agent), NAME_LETTERS)))
}

/// Who suspects whom. `accusers` is as [`accusers`] gives it.
pub fn suspicions(scenario: &Scenario, accusers: &[Vec<usize>]) -> String {
    let suspects: Vec<usize> = (0..accusers.len()).filter(|&agent| !accusers[agent].is_empty()).collect();
    if suspects.is_empty() {
        return "Nobody is suspected.".into();
    }
    let sentence = |&suspect: &usize| {
        let name = names(scenario, &[suspect]);
        // Nobody knows whether the sensor behind a log was sound.
        let is_sound = scenario.field.is_some() && scenario.agents[suspect].fault.is_none();
        let verdict = if is_sound { ", wrongly" } else { "" };
        match &accusers[suspect][..] {
            [only] if *only == suspect => format!("{name} suspects itself{verdict}."),
            [only] => format!("{} suspects {name}{verdict}.", names(scenario, &[*only])),
            all if all.len() == accusers.len() => format!("All suspect {name}{verdict}, even {name} itself."),
            many if many.len() > NAMED_ACCUSERS => format!("{} robots suspect {name}{verdict}.", many.len()),
            few => format!("{} suspect {name}{verdict}.", names(scenario, few)),
        }
    };
    let mut sentences: Vec<String> = suspects.iter().take(NAMED_SUSPECTS).map(sentence).collect();
    if suspects.len() > NAMED_SUSPECTS {
        sentences.push(format!("In all, {} are suspected.", suspects.len()));
    }
    sentences.join(" ")
}

/// The line that goes with the switch for checking.
pub fn checking(simulation: &Simulation) -> String {
    let scenario = &simulation.context.scenario;
    let agents = 0..scenario.agents.len();
    let broken: Vec<usize> = agents.filter(|&agent| sensor::is_broken(scenario, agent, simulation.step())).collect();
    if scenario.tuning.screen_faults {
        let is_outvoted = 2 * broken.len() >= scenario.agents.len();
        let caveat = if is_outvoted { " Checking needs most sensors to be sound." } else { "" };
        return suspicions(scenario, &accusers(simulation)) + caveat;
    }
    match broken.len() {
        0 => "Every reading is believed.".into(),
        _ => format!("Every reading is believed, even those of {}.", names(scenario, &broken)),
    }
}

/// With talking hidden the maps have only each agent's own samples, but the agents have still talked.
pub fn caveat(state: &PlayerState) -> Option<&'static str> {
    let applies = state.view.mode == Mode::Alone && state.scenario().tuning.reviews().any();
    applies.then_some("Learning and checking still use the links.")
}
