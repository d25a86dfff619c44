//! The paper's ways to choose σ_f², the noise and M, each on the scenario's own run.

mod agreement;
mod leave_one_out;
pub mod neighbours;
mod online;
pub mod signal;

use crate::util::chart::{Series, Tone};

/// A curve without a band.
fn curve(name: &str, tone: Tone, dashed: bool, x: Vec<f64>, y: Vec<f64>) -> Series {
    Series { name: name.into(), tone, dashed, x, y, spread: Vec::new() }
}
