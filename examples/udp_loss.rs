//! The team of udp_team.rs, with 40% of its packets lost. Nothing is sent again: an agent goes on with what came.
//!
//!     cargo run --example udp_loss

mod udp;

use lidgpr::Simulation;
use serde_json::json;
use std::time::Duration;
use udp::{robot, team};

fn main() -> robot::Outcome {
    if std::env::args().nth(1).as_deref() == Some("robot") {
        return robot::run();
    }
    println!("method  arrived  error alone  together  together with no loss");
    for kind in ["lidgpr", "pool"] {
        let scenario = team::scenario(&json!({"kind": kind}))?;
        let reports = team::run(&scenario, 0.4, Duration::from_millis(20))?;

        let mut simulation = Simulation::new(&scenario);
        while simulation.advance() {}
        let truth = simulation.truth().ok_or("no field")?.to_vec();
        // This agent's part of the mean squared error over all agents and test points.
        let error = |mean: &[f64]| {
            mean.iter().zip(&truth).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / (team::AGENTS * truth.len()) as f64
        };
        let [mut arrived, mut alone, mut together, mut lossless] = [0.0; 4];
        for (agent, report) in reports.iter().enumerate() {
            arrived += 100.0 * report.heard as f64 / (2 * team::AGENTS * team::STEPS) as f64;
            alone += error(&report.local_mean);
            together += error(&report.fused_mean);
            lossless += error(&simulation.beliefs(agent).ok_or("no such agent")?.fused.mean);
        }
        println!("{kind:6} {arrived:7.0}% {alone:12.3} {together:9.3} {lossless:22.3}");
        assert!(arrived < 75.0 && together < 0.5 * alone);
    }
    Ok(())
}
