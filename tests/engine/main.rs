//! The engine through its public interface.
// Property tests need a library that is not built for wasm.
#![cfg(not(target_arch = "wasm32"))]

mod agents;
mod api;
mod custom;
mod edges;
mod frozen;
mod hard_inputs;
#[path = "../../benches/heap.rs"]
mod heap;
mod memory;
mod refusals;
mod unknown_world;

use lidgpr::{Prediction, Scenario, Simulation};
use serde_json::{Value, json};

const FROZEN: &str = include_str!("../frozen/scenario-1.json");

/// `json` with the top-level keys of `changes` replaced.
fn changed(mut json: Value, changes: Value) -> Value {
    json.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    json
}

fn paper(changes: Value) -> Value {
    changed(serde_json::from_str(&Scenario::preset("paper").unwrap().to_json()).unwrap(), changes)
}

/// The paper's model, with random walkers linked in a line.
fn walkers(agents: usize, side: usize, steps: usize) -> Value {
    let path = |k: usize| json!({"kind": "random_walk", "start": [k % 10, k / 10 % 10], "speed": 0.2});
    let line: Vec<_> = (1..agents).map(|k| [k - 1, k]).collect();
    paper(json!({
        "grid": [side, side], "steps": steps, "network": {"kind": "links", "phases": [{"two_way": line}]},
        "agents": (0..agents).map(|k| json!({"noise_variance": 0.1, "path": path(k)})).collect::<Vec<_>>(),
    }))
}

#[track_caller]
fn read(json: &Value) -> Scenario {
    Scenario::from_json(&json.to_string()).unwrap()
}

#[track_caller]
fn refusal(json: &Value) -> String {
    Scenario::from_json(&json.to_string()).map(drop).expect_err("a refusal").to_string()
}

/// Each agent's local and fused map at the last step.
fn final_maps(json: &Value) -> Vec<[Prediction; 2]> {
    let mut simulation = Simulation::new(&read(json));
    while simulation.advance() {}
    (0..).map_while(|agent| simulation.beliefs(agent).map(|maps| [maps.local.clone(), maps.fused.clone()])).collect()
}

#[track_caller]
fn assert_within(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected}");
}
