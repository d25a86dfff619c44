//! A lesson's exercises, which are done in the playground with its real controls.

use super::{
    measure::Measure,
    outcome::Outcome,
    scene::{Claim, Moves, Preset},
};
use crate::editor::edit::Edit;
use serde::Deserialize;

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Practice {
    pub(super) preset: Preset,
    /// Edits that all its exercises start from.
    #[serde(default)]
    pub(super) edits: Vec<Edit>,
    pub exercises: Vec<Exercise>,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Exercise {
    pub(super) scene: Moves,
    pub story: String,
    pub question: String,
    pub choices: Vec<String>,
    pub answer: usize,
    pub task: String,
    /// The `data-control` of the control that matters.
    pub control: String,
    /// The task is done when the run on screen is this one, apart from what `ranges` leaves open.
    pub(super) solution: Moves,
    /// Measures that may lie anywhere from a least to a greatest value. The solution gives one such value.
    #[serde(default)]
    pub(super) ranges: Vec<(Measure, f64, f64)>,
    pub outcome: Outcome,
    /// The numbers in the story and the question.
    #[serde(default)]
    pub claims: Vec<Claim>,
}
