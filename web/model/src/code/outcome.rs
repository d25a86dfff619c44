//! How a program's run ended.

use crate::player::trace::Trace;

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// After a failure, it has the steps before that.
    pub trace: Trace,
    pub printed: String,
    pub failure: Option<Failure>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// A syntax error, an exception, an unsound result, a flood of output, or no class to play.
    Program,
    /// The referee or the scenario refused it.
    Rules,
    TimeLimit,
    Memory,
    Stopped,
    /// Python could not be had, which is no fault of the program's.
    Unavailable,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub cause: Cause,
    pub message: String,
    /// The program's line, from 1.
    pub line: Option<usize>,
    pub traceback: String,
}

impl Failure {
    pub fn new(cause: Cause, message: impl ToString) -> Self {
        Self { cause, message: message.to_string(), line: None, traceback: String::new() }
    }
}
