//! The studies that the page offers, the one that is running, and their results.

use super::{crew::Crew, state::Page};
use crate::{
    scenario::Scenario,
    study::{Axis, Job, Report},
    util::chart::Chart,
    util::words::rounded,
    worker::Reply,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Study {
    Methods,
    Sweep(Axis),
    Theory,
    SignalVariance,
    Neighbours,
}

/// Each study, its name and what it does.
pub const STUDIES: [(Study, &str, &str); 7] = [
    (
        Study::Methods,
        "All methods",
        "The paper's Monte Carlo study: every method on the same random fields and noise, with relay beside them.",
    ),
    (
        Study::Sweep(Axis::Shared),
        "Sweep shared points",
        "What accuracy costs in messages, from a few shared points to all of them.",
    ),
    (
        Study::Sweep(Axis::SignalVariance),
        "Sweep signal variance",
        "Final error against the signal variance that the agents assume.",
    ),
    (
        Study::Sweep(Axis::Neighbours),
        "Sweep neighbours",
        "Final error against M, the number of nearest samples that a prediction uses.",
    ),
    (
        Study::Theory,
        "Theory beside practice",
        "The paper's bounds over the measured curves, who is predicted to gain, and how near consensus comes.",
    ),
    (
        Study::SignalVariance,
        "Choose signal variance",
        "The paper's condition, Floodset and maximum consensus over this graph, the offline search and the online estimate.",
    ),
    (
        Study::Neighbours,
        "Choose neighbours",
        "The best M for a time budget, or for a trade between time and error, with step costs measured on this machine.",
    ),
];

pub struct Outcome {
    study: Study,
    pub scenario: Scenario,
    pub report: Report,
}

struct Running {
    study: Study,
    scenario: Scenario,
    crew: Crew,
    /// Whether it has reported yet. Until then, earlier results are kept in case it is refused.
    heard: bool,
}

pub struct Experiment {
    pub study: Study,
    pub fields: usize,
    pub repeats: usize,
    pub samples: usize,
    pub candidates: usize,
    /// The search's step in σ_f. Until it is set, it follows the scenario's.
    pub resolution: Option<f64>,
    pub budget_ms: f64,
    pub weight: f64,
    /// Whose charts are shown. `None` for the mean.
    pub agent: Option<usize>,
    running: Option<Running>,
    outcomes: Vec<Outcome>,
}

impl Default for Experiment {
    fn default() -> Self {
        Self {
            study: Study::Methods,
            fields: 10,
            repeats: 10,
            samples: 20,
            candidates: 40,
            resolution: None,
            budget_ms: 1.0,
            weight: 0.5,
            agent: None,
            running: None,
            outcomes: Vec::new(),
        }
    }
}

impl Experiment {
    pub fn is_running(&self) -> bool {
        self.running.as_ref().is_some_and(|running| running.study == self.study)
    }

    pub fn crew(&mut self) -> Option<&mut Crew> {
        Some(&mut self.running.as_mut()?.crew)
    }

    /// The results of the chosen study, finished or not.
    pub fn outcome(&self) -> Option<&Outcome> {
        let starting = self.running.as_ref().is_some_and(|running| running.study == self.study && !running.heard);
        self.outcomes.iter().find(|outcome| outcome.study == self.study).filter(|_| !starting)
    }

    pub fn chart(&self, index: usize) -> Option<&Chart> {
        Some(&self.outcome()?.report.charts.get(index)?.chart)
    }

    pub fn resolution(&self, scenario: &Scenario) -> f64 {
        self.resolution.unwrap_or(rounded(scenario.kernel.signal_variance.sqrt() / 10.0, 1))
    }

    fn job(&self, scenario: &Scenario) -> Job {
        let Self { fields, repeats, samples, candidates, budget_ms, weight, .. } = *self;
        match self.study {
            Study::Methods => Job::Methods { fields, repeats },
            Study::Sweep(over) => Job::Sweep { over, fields, repeats },
            Study::Theory => Job::Theory { fields, repeats },
            Study::SignalVariance => Job::SignalVariance { samples, candidates, resolution: self.resolution(scenario) },
            Study::Neighbours => Job::Neighbours { budget_ms, weight },
        }
    }

    /// What it has found so far stays.
    pub fn cancel(&mut self) {
        self.running = None;
    }

    fn record(&mut self, outcome: Outcome) {
        self.outcomes.retain(|earlier| earlier.study != outcome.study);
        self.outcomes.push(outcome);
    }
}

impl Page {
    /// Starts the chosen study in place of any that is running.
    pub fn run_study(&mut self) {
        let (scenario, study) = (self.scenario().clone(), self.experiment.study);
        match Crew::start(self.experiment.job(&scenario), &scenario) {
            Ok(crew) => {
                (self.experiment.running, self.notice) = (Some(Running { study, scenario, crew, heard: false }), None)
            }
            Err(reason) => self.warn(format!("The study was not started. {reason}.")),
        }
    }

    pub fn hear_study(&mut self, reply: Reply) {
        let experiment = &mut self.experiment;
        let Some(running) = &mut experiment.running else { return };
        let (study, scenario) = (running.study, running.scenario.clone());
        let begun = std::mem::replace(&mut running.heard, true);
        if !matches!(&reply, Reply::Report(report) if report.done < report.total) {
            experiment.cancel();
        }
        match reply {
            Reply::Report(report) => {
                experiment.agent.take_if(|agent| *agent >= scenario.agents.len());
                experiment.record(Outcome { study, scenario, report });
            }
            Reply::Refusal(reason) => {
                self.warn(format!("The study {}. {reason}.", if begun { "stopped" } else { "was not started" }))
            }
            _ => {}
        }
    }
}
