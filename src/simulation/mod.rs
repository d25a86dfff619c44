//! Steps a scenario, scores it, and seeks in time.

pub mod baselines;
mod checkpoint;
pub mod conformance;
pub mod context;
pub mod drift;
pub mod driving;
mod exchange;
pub mod flooding_limit;
pub mod metrics;
pub mod playback;
pub mod probe;
pub mod reading;
pub mod record;
mod restart;
mod robot;
mod stepping;
#[cfg(test)]
mod tests;
pub mod timeline;
pub mod validation;

pub use stepping::Simulation;
