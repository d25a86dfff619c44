//! Four processes talk over UDP, and end with the maps that the simulation gives for the same samples.
//!
//!     cargo run --example udp_team

mod udp;

use lidgpr::Simulation;
use serde_json::json;
use std::time::Duration;
use udp::{robot, team};

fn main() -> robot::Outcome {
    if std::env::args().nth(1).as_deref() == Some("robot") {
        return robot::run();
    }
    for method in [
        json!({"kind": "lidgpr"}),
        json!({"kind": "relay"}),
        json!({"kind": "committee", "rule": "rbcm"}),
        json!({"kind": "basis", "side": 6}),
        json!({"kind": "pool"}),
    ] {
        let scenario = team::scenario(&method)?;
        let reports = team::run(&scenario, 0.0, Duration::from_secs(10))?;

        let mut simulation = Simulation::new(&scenario);
        while simulation.advance() {}
        let mut largest = 0.0_f64;
        for (agent, report) in reports.iter().enumerate() {
            let simulated = simulation.beliefs(agent).ok_or("no such agent")?.fused;
            let pairs = report.fused_mean.iter().zip(&simulated.mean);
            let pairs = pairs.chain(report.fused_variance.iter().zip(&simulated.variance));
            largest = pairs.map(|(a, b)| (a - b).abs()).fold(largest, f64::max);
            assert_eq!(report.heard, 2 * team::STEPS);
        }
        println!("{method}: the maps differ from the simulation's by at most {largest:.0e}");
        // Packets arrive in any order, so sums may round differently.
        assert!(largest < 1e-9);
    }
    Ok(())
}
