//! The Code tab's logic. The engine plays the world here, and a Python program plays the robots in a sandbox.

pub mod comparison;
mod drive;
mod judging;
pub mod keeping;
mod outcome;
#[cfg(test)]
mod tests;
mod wire;

pub use crate::player::trace::Trace;
pub use drive::{Drive, Referee};
pub use outcome::{Cause, Failure, Outcome};
pub use wire::Packet;

/// The paper's algorithm, which the tab opens on.
pub const STARTER: &str = include_str!("../../../code/starter.py");
