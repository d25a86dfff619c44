//! A lesson's exercises, which are done in the playground with its real controls.

use super::{
    measure::Measure,
    scene::{Claims, Moves},
};
use crate::editor::edit::Edit;
use serde::Deserialize;

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Practice {
    pub(super) preset: String,
    /// Edits that all its exercises start from.
    #[serde(default)]
    pub(super) edits: Vec<Edit>,
    pub exercises: Vec<Exercise>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exercise {
    pub(super) scene: Moves,
    pub story: String,
    pub question: String,
    pub choices: Vec<String>,
    pub answer: usize,
    pub task: String,
    /// The `data-control` of the control that matters.
    pub control: String,
    /// The task is done when each measure lies in its range.
    pub(super) goal: Vec<(Measure, f64, f64)>,
    pub(super) solution: Moves,
    pub outcome: String,
    #[cfg_attr(not(test), allow(dead_code, reason = "only the tests read them"))]
    pub claims: Claims,
}
