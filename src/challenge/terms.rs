//! All that a challenge's file holds beside its scenario.

use super::Mark;
use serde::{Deserialize, Serialize};

/// What a challenge asks, allows and measures. It may not yet make sense.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a challenge object")]
pub struct Terms {
    pub title: String,
    /// Each line is a paragraph, and backticks mark code.
    pub task: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub hint: String,
    /// The classes that the student may write. Empty if the answer is a scenario.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub write: Vec<Part>,
    /// The scenario's keys that the student may change. Empty if the answer is a program.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub change: Vec<String>,
    #[serde(default, skip_serializing_if = "Rules::are_none")]
    pub rules: Rules,
    pub marks: Vec<Mark>,
    pub seeds: Vec<u64>,
    /// The time that a program gets for each seed.
    #[serde(default = "usual_seconds")]
    pub seconds: f64,
    /// Each seed moves the faults on to other robots, so that a program cannot be told whose sensor is faulty.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub rotate_faults: bool,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub starter: String,
}

fn usual_seconds() -> f64 {
    Terms::USUAL_SECONDS
}

impl Terms {
    pub const USUAL_SECONDS: f64 = 20.0;

    pub fn takes_code(&self) -> bool {
        !self.write.is_empty()
    }
}

/// A class that a program defines.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Part {
    Method,
    Planner,
}

impl Part {
    pub fn those_of(has_method: bool, has_planner: bool) -> Vec<Self> {
        [has_method.then_some(Self::Method), has_planner.then_some(Self::Planner)].into_iter().flatten().collect()
    }

    pub fn class(self) -> &'static str {
        match self {
            Self::Method => "lidgpr.Method",
            Self::Planner => "lidgpr.Planner",
        }
    }
}

/// What an answer must keep to while it runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object with longest_message and top_speed")]
pub struct Rules {
    /// The most numbers that a program's robot may send at once.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub longest_message: Option<usize>,
    /// The farthest that a robot may go in a step.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub top_speed: Option<f64>,
}

impl Rules {
    fn are_none(&self) -> bool {
        *self == Self::default()
    }
}
