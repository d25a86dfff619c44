//! The studies that the page offers, and their settings.

use lidgpr::{
    Scenario,
    unstable::{
        study::{Axis, Job, compared_methods::ComparedMethods},
        words::rounded,
    },
};

#[derive(Clone, Copy, PartialEq)]
pub enum Study {
    Methods,
    Comparison,
    Sweep(Axis),
    Theory,
    SignalVariance,
    Neighbours,
}

/// Each study, its name and what it does.
pub const STUDIES: [(Study, &str, &str); 8] = [
    (
        Study::Methods,
        "All methods",
        "The paper's Monte Carlo study: its methods, relay and the scenario's own, on the same random fields and noise.",
    ),
    (
        Study::Comparison,
        "Compared methods",
        "The methods and the link budget of Compare methods, at the last step, averaged over fresh fields.",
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

#[derive(Clone, Copy, PartialEq)]
pub struct StudySettings {
    pub study: Study,
    pub fields: usize,
    pub repeats: usize,
    pub samples: usize,
    pub candidates: usize,
    /// The search's step in σ_f. Until it is set, it follows the scenario's.
    pub resolution: Option<f64>,
    pub budget_ms: f64,
    pub weight: f64,
}

impl Default for StudySettings {
    fn default() -> Self {
        let study = Study::Methods;
        Self {
            study,
            fields: 10,
            repeats: 10,
            samples: 20,
            candidates: 40,
            resolution: None,
            budget_ms: 1.0,
            weight: 0.5,
        }
    }
}

impl StudySettings {
    pub fn resolution(&self, scenario: &Scenario) -> f64 {
        self.resolution.unwrap_or(rounded(scenario.kernel.signal_variance.sqrt() / 10.0, 1))
    }

    pub fn job(&self, scenario: &Scenario, compared: &ComparedMethods) -> Job {
        let Self { fields, repeats, samples, candidates, budget_ms, weight, .. } = *self;
        match self.study {
            Study::Methods => Job::Methods { fields, repeats },
            Study::Comparison => Job::Comparison { methods: compared.list(scenario), fields, repeats: 1 },
            Study::Sweep(over) => Job::Sweep { over, fields, repeats },
            Study::Theory => Job::Theory { fields, repeats },
            Study::SignalVariance => Job::SignalVariance { samples, candidates, resolution: self.resolution(scenario) },
            Study::Neighbours => Job::Neighbours { budget_ms, weight },
        }
    }
}
