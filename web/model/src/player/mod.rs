//! Plays one scenario: its clock, its run at the step shown, and the scheduler that fits the work into frames.

pub mod assumptions;
pub mod clock;
pub mod curves;
pub mod findings;
pub mod maps;
pub mod run;
pub mod scales;
pub mod scheduler;
pub mod state;
#[cfg(test)]
mod tests;
pub mod trace;
pub mod warnings;
