//! The paper's ways to choose σ_f², the noise and M, each on the scenario's own run.

mod agreement;
mod leave_one_out;
pub mod neighbours;
mod online;
pub mod signal;
