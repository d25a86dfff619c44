//! How a check says that it has failed.

use crate::agent::Agent;

pub type Outcome = Result<(), Box<dyn std::error::Error>>;

pub fn ensure(holds: bool, otherwise: &str) -> Outcome {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

/// Makes an agent's fused map, and checks it.
pub fn sound_map(agent: &mut Agent) -> Outcome {
    let maps = agent.predict();
    maps.fused.check(maps.local.mean.len())?;
    Ok(agent.check_method()?)
}
