//! The form in which a teacher sets a challenge on the open scenario. It keeps what was typed, right or wrong.

use super::seeds;
use lidgpr::{
    Error, Scenario,
    unstable::{
        challenge::{Challenge, Mark, Measure, Part, Rules, Terms},
        error::Result,
        scenario::ScenarioSpec,
        world::path::Path,
    },
};
use serde::{Deserialize, Serialize};
use std::str::FromStr;

/// What `change` holds when students draw the paths.
pub const PATHS: &str = "agents[*].path";

const METHOD: &str = "import lidgpr
import numpy as np


class Mine(lidgpr.Method):  # Each robot has its own.
    def send(self):
        return None  # Or a flat array of numbers.

    def receive(self, sender, message, weight):
        pass

    def predict(self):
        mean, variance = self.local
        return mean, variance
";

const PLANNER: &str = "import lidgpr
import numpy as np


class Mine(lidgpr.Planner):  # Each robot has its own.
    def move(self, position, mean, variance):
        return self.points[np.argmax(variance)]
";

/// What students hand in.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Kind {
    Method,
    Planner,
    Both,
    Paths,
    Settings,
}

impl Kind {
    pub const ALL: [(Self, &str); 5] = [
        (Self::Method, "A method"),
        (Self::Planner, "A planner"),
        (Self::Both, "A method, a planner or both"),
        (Self::Paths, "Drawn paths, with no code"),
        (Self::Settings, "Settings, with no code"),
    ];

    pub fn parts(self) -> Vec<Part> {
        Part::those_of(matches!(self, Self::Method | Self::Both), matches!(self, Self::Planner | Self::Both))
    }

    fn starter(self) -> &'static str {
        if self == Self::Planner { PLANNER } else { METHOD }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MarkRow {
    pub measure: Measure,
    /// A step, a range such as `20-60`, or nothing for the last step.
    pub steps: String,
    /// A method, or nothing.
    pub against: String,
    /// A floor for coverage, and else a ceiling.
    pub bound: String,
    pub bonus: bool,
}

impl Default for MarkRow {
    fn default() -> Self {
        Self {
            measure: Measure::Error,
            steps: String::new(),
            against: "lidgpr".into(),
            bound: "0.9".into(),
            bonus: false,
        }
    }
}

impl MarkRow {
    pub fn is_floor(&self) -> bool {
        self.measure == Measure::Coverage
    }

    fn mark(&self, place: usize) -> Result<Mark> {
        let key = |name: &str| format!("marks[{place}].{name}");
        let refusal = || Error::invalid(key("step"), "type a step, or a range such as 20-60");
        let steps = given(&self.steps).map(|steps| seeds::span(steps).ok_or_else(refusal)).transpose()?;
        let steps = steps.map(|ends| ends.map(|step| usize::try_from(step).unwrap_or(usize::MAX)));
        let bound = number(&key("at_most"), &self.bound)?.ok_or_else(|| Error::invalid(key("at_most"), "is empty"))?;
        let against = given(&self.against).map(str::parse).transpose();
        Ok(Mark {
            measure: self.measure,
            step: steps.map(|[_, last]| last),
            from_step: steps.filter(|[first, last]| first < last).map(|[first, _]| first),
            against: against.map_err(|error: Error| Error::invalid(key("against"), error.to_string()))?,
            at_most: (!self.is_floor()).then_some(bound),
            at_least: self.is_floor().then_some(bound),
            bonus: self.bonus,
        })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Form {
    pub title: String,
    pub task: String,
    pub hint: String,
    pub kind: Kind,
    pub starter: String,
    /// For [`Kind::Settings`], with commas between them.
    pub keys: String,
    pub longest_message: String,
    pub top_speed: String,
    pub marks: Vec<MarkRow>,
    pub seeds: String,
    pub seconds: String,
    /// It counts only where the scenario has a fault.
    pub rotate_faults: bool,
}

impl Default for Form {
    fn default() -> Self {
        Self {
            title: String::new(),
            task: String::new(),
            hint: String::new(),
            kind: Kind::Method,
            starter: METHOD.into(),
            keys: "shared, network".into(),
            longest_message: String::new(),
            top_speed: String::new(),
            marks: vec![MarkRow::default()],
            seeds: "1, 2, 3".into(),
            seconds: Terms::USUAL_SECONDS.to_string(),
            rotate_faults: true,
        }
    }
}

/// Each key that a refusal can start with, and its control.
const CONTROLS: [(&str, &str); 11] = [
    ("title", "Title"),
    ("task", "Task"),
    ("hint", "Hint"),
    ("starter", "Starter"),
    ("write", "Settings to change"),
    ("change", "Settings to change"),
    ("rules.longest_message", "Longest message"),
    ("rules.top_speed", "Top speed"),
    ("seeds", "Seeds"),
    ("seconds", "Seconds a seed"),
    ("scenario", "The open scenario"),
];

impl Form {
    /// A starter that has not been edited follows the kind.
    pub fn set_kind(&mut self, kind: Kind) {
        if [METHOD, PLANNER].contains(&self.starter.as_str()) {
            self.starter = kind.starter().into();
        }
        self.kind = kind;
    }

    /// A refusal names the control at fault.
    pub fn challenge(&self, open: &Scenario) -> Result<Challenge, String> {
        self.checked(open).map_err(in_controls_words)
    }

    fn checked(&self, open: &Scenario) -> Result<Challenge> {
        let write = self.kind.parts();
        let takes_code = !write.is_empty();
        let scenario = if write.contains(&Part::Planner) { open.with(ensure_explorers)? } else { open.clone() };
        let change = match self.kind {
            Kind::Paths => vec![PATHS.into()],
            Kind::Settings => self.keys.split([',', ' ']).filter_map(given).map(String::from).collect(),
            _ => Vec::new(),
        };
        let mut rules = Rules::default();
        if takes_code {
            rules.longest_message = number("rules.longest_message", &self.longest_message)?;
        } else {
            let usual = (self.kind == Kind::Paths).then(|| fastest(open));
            rules.top_speed = number("rules.top_speed", &self.top_speed)?.or(usual);
        }
        let terms = Terms {
            title: self.title.trim().into(),
            task: self.task.trim().into(),
            hint: self.hint.trim().into(),
            write,
            change,
            rules,
            marks: self.marks.iter().enumerate().map(|(place, row)| row.mark(place)).collect::<Result<_>>()?,
            seeds: seeds::read(&self.seeds)?,
            seconds: number("seconds", if takes_code { &self.seconds } else { "" })?.unwrap_or(Terms::USUAL_SECONDS),
            rotate_faults: self.rotate_faults && open.agents.iter().any(|agent| agent.fault.is_some()),
            starter: if takes_code { self.starter.clone() } else { String::new() },
        };
        Challenge::new(terms, scenario)
    }
}

/// The top speed where the teacher gives none. A path that a student draws keeps within it.
pub fn fastest(scenario: &ScenarioSpec) -> f64 {
    let speeds = scenario.agents.iter().filter_map(|agent| match agent.path {
        Path::Drawn { speed, .. }
        | Path::Lawnmower { speed, .. }
        | Path::RandomWalk { speed, .. }
        | Path::Explorer { speed, .. } => Some(speed),
        _ => None,
    });
    speeds.fold(scenario.usual_speed(), f64::max)
}

/// A planner steers only explorers. Where there are none, every robot becomes one.
fn ensure_explorers(spec: &mut ScenarioSpec) {
    if spec.agents.iter().all(|agent| !matches!(agent.path, Path::Explorer { .. })) {
        let speed = fastest(spec);
        let centre = spec.domain.at([0.5, 0.5]);
        for agent in &mut spec.agents {
            agent.path = Path::Explorer { start: agent.path.start().unwrap_or(centre), speed };
        }
    }
}

fn given(text: &str) -> Option<&str> {
    Some(text.trim()).filter(|text| !text.is_empty())
}

fn number<T: FromStr>(key: &str, text: &str) -> Result<Option<T>> {
    let refusal = |_| Error::invalid(key, format!("`{text:.40}` is not a number that fits here"));
    given(text).map(|text| text.parse().map_err(refusal)).transpose()
}

/// A refusal of a challenge's terms, for someone who has used the form.
pub fn in_controls_words(mut error: Error) -> String {
    if let Error::Invalid { key, problem } = &mut error
        && key == "write"
    {
        *problem = "name at least one".into();
    }
    if let Error::Invalid { key, .. } | Error::OutOfRange { key, .. } = &mut error {
        let mark = key.strip_prefix("marks[").and_then(|rest| rest.split(']').next()?.parse::<usize>().ok());
        let control = CONTROLS.iter().find(|(start, _)| key.starts_with(start)).map(|(_, control)| control.to_string());
        *key = mark.map(|place| format!("Mark {}", place + 1)).or(control).unwrap_or_else(|| "Marks".into());
    }
    format!("{error}.").replacen(": is ", " is ", 1)
}
