//! The checks on what an agent is built from, which a scenario shares.

use crate::{
    error::{Error, Result, count_within, each, within},
    gp::{Local, Prior},
    methods::shared::Shared,
    world::{
        VALUES, check_interval,
        grid::{Domain, GRID_SIDE},
    },
};

pub const AGENTS: usize = 256;
pub const STEPS: usize = 1_000_000;
pub const SIGNAL_VARIANCE: [f64; 2] = [1e-30, 1e30];
pub const LENGTH: [f64; 2] = [1e-12, 1e12];
/// In steps. Any shorter, and a sample's step would drown its distance when the two are weighed together.
pub const TIME_SCALE: [f64; 2] = [0.01, 1e12];

pub fn test_points(domain: &Domain, grid: [usize; 2], shared: &Shared) -> Result<()> {
    check_interval("domain.x", domain.x)?;
    check_interval("domain.y", domain.y)?;
    each("grid", &grid, |&side| count_within("", side, [2, GRID_SIDE]))?;
    shared_points(shared, grid[0] * grid[1]).map_err(|error| error.under("shared"))
}

fn shared_points(shared: &Shared, points: usize) -> Result<()> {
    match shared {
        Shared::Stride { every } => count_within("every", *every, [1, GRID_SIDE]),
        Shared::Spread { count } => count_within("count", *count, [0, points]),
        Shared::Indices { indices } => {
            let mut seen = vec![false; points];
            each("indices", indices, |&index| {
                count_within("", index, [0, points - 1])?;
                if std::mem::replace(&mut seen[index], true) {
                    Err(Error::invalid("", format!("repeats {index}")))
                } else {
                    Ok(())
                }
            })
        }
    }
}

pub fn model(Prior { kernel, mean }: &Prior, local: Local) -> Result<()> {
    within("kernel.signal_variance", kernel.signal_variance, SIGNAL_VARIANCE)?;
    within("kernel.length_scale", kernel.length_scale, LENGTH)?;
    kernel.time_scale.map_or(Ok(()), |steps| within("kernel.time_scale", steps, TIME_SCALE))?;
    within("prior_mean", *mean, VALUES)?;
    local.count().map_or(Ok(()), |count| count_within("local.count", count, [1, STEPS]))
}
