//! What an import tells its user: counts, notes, questions and a map.

use super::choices::Change;
use crate::{
    error::{Error, Result},
    words::grouped,
    world::Point,
};
use serde::{Deserialize, Serialize};

/// How a refusal ends when a choice would settle it.
pub const DECIMAL_ADVICE: &str = "Say whether the decimal mark is a comma.";
pub const DATE_ADVICE: &str = "Say whether the day comes first.";
/// What marks the question about values that are spikes by their size alone.
pub const FAR_VALUE: &str = "a value far from the others";
/// The most dots of one standing on a preview's map.
pub const DOTS: usize = 4_000;

/// What an import would take, in rows of a table or cells of a grid.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub read: usize,
    pub skipped: usize,
    /// What the scenario holds, in one line.
    pub summary: String,
    /// What was left out, what may be wrong, and where the map is poor.
    pub warnings: Vec<String>,
    /// Warnings that a choice would answer.
    pub questions: Vec<Question>,
    /// How it was read, and how well it is predicted.
    pub notes: Vec<String>,
    /// The grounds of sound guesses, which are shown on request.
    pub reasons: Vec<String>,
    /// The readings that the fit found wild, as x, y and value.
    pub wild: Vec<[f64; 3]>,
    /// In the scenario's x and y.
    pub dots: Vec<Dot>,
    /// The width and height that a dot covers, if the dots are cells of a grid.
    pub cell: Option<Point>,
    /// What x, y and the value are called.
    pub labels: [String; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dot {
    pub at: Point,
    pub value: Option<f64>,
    pub standing: Standing,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Standing {
    Used,
    /// Used, though far from all others.
    Spike,
    Dropped,
}

/// A guess that could be wrong: what was done, and what could be done instead.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub text: String,
    pub answers: Vec<(String, Change)>,
}

impl Question {
    /// The answers that would get past a refusal.
    pub fn answers_to(refusal: &str) -> Vec<(String, Change)> {
        let answers = if refusal.ends_with(DECIMAL_ADVICE) {
            [("A comma: 1,5", Change::DecimalComma(true)), ("A point: 1.5", Change::DecimalComma(false))]
        } else if refusal.ends_with(DATE_ADVICE) {
            [("Day first", Change::DayFirst(true)), ("Month first", Change::DayFirst(false))]
        } else {
            return Vec::new();
        };
        answers.map(|(label, change)| (label.into(), change)).into()
    }
}

impl Preview {
    pub(super) fn ask(&mut self, text: String, answer: impl Into<String>, change: Change) {
        self.questions.push(Question { text, answers: vec![(answer.into(), change)] });
    }
}

pub fn refusal<T>(message: impl Into<String>) -> Result<T> {
    Err(Error::Unreadable(message.into()))
}

/// "1 row", "1,200 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}
