//! Properties of whole runs, on seeded scenarios of every kind.

mod algorithms;
mod chance;
mod conformance;
mod guarantees;
mod limits;
mod pool;
mod seeking;

use super::Simulation;
use crate::scenario::arbitrary::Dice;
use serde_json::Value;

fn as_drawn(_: &mut Value, _: &mut Dice) {}

/// All that can be seen of a run at its step, with a hash of the bits of each map.
fn picture(simulation: &mut Simulation) -> String {
    let maps: Vec<u64> = (simulation.agents.iter_mut().map(|agent| agent.predict()))
        .flat_map(|maps| [&maps.local.mean, &maps.local.variance, &maps.fused.mean, &maps.fused.variance])
        .map(|map| {
            map.iter()
                .fold(0, |hash: u64, value| (hash.rotate_left(5) ^ value.to_bits()).wrapping_mul(0x9E37_79B9_7F4A_7C15))
        })
        .collect();
    let Simulation { step, positions, samples, sent, .. } = simulation;
    format!("{step} {positions:?} {samples:?} {sent:?} {maps:?}")
}

/// The picture at every step from 0.
fn pictures(mut simulation: Simulation) -> Vec<String> {
    let mut pictures = vec![picture(&mut simulation)];
    while simulation.advance() {
        pictures.push(picture(&mut simulation));
    }
    pictures
}
