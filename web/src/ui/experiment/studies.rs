//! The studies that the page offers, and their settings.

use lidgpr::{
    Error, Scenario,
    unstable::{
        study::{
            Axis, FieldSource, Job, Sampling, Steering, Variable, compared_methods::ComparedMethods,
            comparison::ComparisonPlan, findings::Request,
        },
        words::rounded,
        world::field::Field,
    },
};

/// The most points on a sweep's curves over time.
const CURVE_POINTS: usize = 25;

/// Settings that are often swept: a name, the scenario's key, and values to start from.
pub const SWEEPS: [(&str, &str, &str); 7] = [
    ("Lost messages", "radio.loss", "0, 0.3, 0.6, 0.9"),
    ("Team size", "team_size", "2, 4, 8"),
    ("Link budget", "radio.budget", "20, 200, 2000"),
    ("Exchanges a step", "network.rounds", "1, 2, 4"),
    ("Sensor noise", "agents[*].noise_variance", "0.01, 0.1, 1"),
    ("Length scale", "kernel.length_scale", "0.5, 1, 2"),
    ("Steps", "steps", "10, 30, 100"),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Study {
    Methods,
    Comparison,
    SweepAnything,
    Sweep(Axis),
    Theory,
    SignalVariance,
    Neighbours,
}

impl Study {
    /// In [`STUDIES`].
    pub fn place(self) -> usize {
        STUDIES.iter().position(|(study, ..)| *study == self).unwrap_or(0)
    }

    /// Whether it runs the methods of Compare methods.
    pub fn compares(self) -> bool {
        matches!(self, Self::Comparison | Self::SweepAnything)
    }
}

/// Each study, its name and what it does.
pub const STUDIES: [(Study, &str, &str); 9] = [
    (
        Study::Methods,
        "All methods",
        "The paper's Monte Carlo study: its methods, relay and the scenario's own, on the same random fields and noise.",
    ),
    (
        Study::Comparison,
        "Compared methods",
        "The methods and the link budget of Compare methods, at the last step, averaged over many runs.",
    ),
    (
        Study::SweepAnything,
        "Sweep any setting",
        "The methods of Compare methods at each value of one setting. The key may be any that a scenario file has.",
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

#[derive(Clone, PartialEq)]
pub struct StudySettings {
    pub study: Study,
    pub fields: usize,
    pub repeats: usize,
    /// For a scenario whose field is fixed.
    pub draws_from_prior: bool,
    pub each_steers: bool,
    /// What is swept, as typed.
    pub key: String,
    pub values: String,
    pub samples: usize,
    pub candidates: usize,
    /// The search's step in σ_f. Until it is set, it follows the scenario's.
    pub resolution: Option<f64>,
    pub budget_ms: f64,
    pub weight: f64,
}

impl Default for StudySettings {
    fn default() -> Self {
        let (_, key, values) = SWEEPS[0];
        Self {
            study: Study::Methods,
            fields: 10,
            repeats: 10,
            draws_from_prior: false,
            each_steers: false,
            key: key.into(),
            values: values.into(),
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

    pub fn request(&self, open: &Scenario, compared: &ComparedMethods) -> Result<Request, Error> {
        let Self { study, fields, repeats, samples, candidates, budget_ms, weight, .. } = *self;
        let plan = |variables, curve_points| ComparisonPlan {
            methods: compared.list(open),
            variables,
            sampling: Sampling::Fields { fields, repeats: 1 },
            steering: if self.each_steers { Steering::Each } else { Steering::Scenario },
            curve_points,
        };
        let job = match study {
            Study::Methods => Job::Methods { fields, repeats },
            Study::Comparison => Job::Comparison(plan(Vec::new(), None)),
            Study::SweepAnything => {
                Job::Comparison(plan(vec![Variable::new(&self.key, &self.values)?], Some(CURVE_POINTS)))
            }
            Study::Sweep(over) => Job::Sweep { over, fields, repeats },
            Study::Theory => Job::Theory { fields, repeats },
            Study::SignalVariance => Job::SignalVariance { samples, candidates, resolution: self.resolution(open) },
            Study::Neighbours => Job::Neighbours { budget_ms, weight },
        };
        let has_runs = !matches!(study, Study::SignalVariance | Study::Neighbours);
        let draws_from_prior = has_runs && self.draws_from_prior && FieldSource::of(open) == FieldSource::Fixed;
        let mut scenario = if study.compares() { compared.budgeted(open)? } else { open.clone() };
        if draws_from_prior {
            scenario = scenario.with(|spec| spec.field = Some(Field::prior()))?;
        }
        Ok(Request { scenario, job, draws_from_prior })
    }
}
