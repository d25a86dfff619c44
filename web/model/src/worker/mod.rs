//! Slow work that the page hands to a worker: studies, reading data files, and fitting.
//! Requests and replies are JSON.

pub mod import;
mod state;
pub mod study;

pub use state::{WorkerReply, WorkerRequest, WorkerState};
