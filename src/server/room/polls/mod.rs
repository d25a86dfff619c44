//! Asking the room. `state` counts the votes, `file` keeps them through a restart, and `table` writes them as CSV.

pub mod file;
mod state;
mod table;

pub use state::Polls;
